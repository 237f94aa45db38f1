/*
 * System V objects that belong together. A common pid or neighbouring keys tie an owner's objects
 * into a group. Being made at the same time is weaker: it reaches one step and is never chained, or
 * a crash loop would protect all of its leaks.
 */
#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
#include "verdict/rules.h"

enum {
	KEY_REACH = 2,
	TIME_REACH = 2,
};

/* An object's place on one scale: pids, keys or times. */
struct mark {
	uint64_t scope; /* marks of different scopes are never near */
	int64_t value;
	size_t index;
};

struct marks {
	struct mark *items;
	size_t count;
	bool failed;
};

static int by_place(const void *left, const void *right)
{
	const struct mark *a = left, *b = right;

	if (a->scope != b->scope)
		return IPCK_COMPARE(a->scope, b->scope);
	return a->value != b->value ? IPCK_COMPARE(a->value, b->value)
				    : IPCK_COMPARE(a->index, b->index);
}

static void add_mark(struct marks *marks, struct mark mark)
{
	if (IPCK_APPEND(marks->items, marks->count))
		marks->items[marks->count - 1] = mark;
	else
		marks->failed = true;
}

static void sort_marks(struct marks *marks)
{
	ipck_array_sort(marks->items, marks->count, sizeof(struct mark), by_place);
}

static size_t find_group(struct ipck_verdict *verdicts, size_t index)
{
	while (verdicts[index].group != index) {
		verdicts[index].group = verdicts[verdicts[index].group].group;
		index = verdicts[index].group;
	}
	return index;
}

/* Joins the groups of neighbouring marks, and empties the list. */
static void join_near(const struct ipck_trial *trial, struct marks *marks, int64_t reach)
{
	sort_marks(marks);
	for (size_t i = 1; i < marks->count; i++) {
		const struct mark *a = &marks->items[i - 1], *b = &marks->items[i];

		if (a->scope != b->scope || b->value - a->value > reach)
			continue;
		const size_t x = find_group(trial->verdicts, a->index);
		const size_t y = find_group(trial->verdicts, b->index);

		trial->verdicts[x > y ? x : y].group = x > y ? y : x;
	}
	marks->count = 0;
}

static void form_groups(const struct ipck_trial *trial, struct marks *marks)
{
	const size_t count = trial->survey->count;

	for (size_t i = 0; i < count; i++) {
		const struct ipck_entry *entry = &trial->survey->entries[i];

		trial->verdicts[i].group = i;
		for (size_t p = 0; p < ipck_entry_pid_count(entry); p++) {
			const int32_t pid = ipck_entry_pid(entry, p);

			if (pid && (!p || pid != ipck_entry_pid(entry, p - 1)))
				add_mark(marks, (struct mark){ entry->object.uid, pid, i });
		}
	}
	join_near(trial, marks, 0);
	/* The very same key ties objects of different owners too, as in ALSA. */
	for (int by_owner = 0; by_owner <= 1; by_owner++) {
		for (size_t i = 0; i < count; i++) {
			const struct ipck_object *object = ipck_trial_object(trial, i);

			if (object->key != IPCK_KEY_PRIVATE)
				add_mark(marks, (struct mark){ by_owner ? object->uid : 0,
							       object->key, i });
		}
		join_near(trial, marks, by_owner ? KEY_REACH : 0);
	}
}

static void find_own_maker(const struct ipck_entry *entry, struct ipck_ties *ties)
{
	if (entry->object.type == IPCK_SHM && entry->object.shm.cpid) {
		ties->proof = IPCK_MAKER_RECORDED;
		ties->maker = entry->object.shm.cpid;
	}
	if (entry->object.type == IPCK_SEM && !entry->object.sem.otime &&
	    ipck_entry_first_pid(entry)) {
		ties->proof = IPCK_MAKER_INITIALISED;
		ties->maker = ipck_entry_first_pid(entry);
	}
}

/* Links each group's members in order, and gathers its times. */
static void link_groups(const struct ipck_trial *trial)
{
	const size_t count = trial->survey->count;

	for (size_t i = 0; i < count; i++) {
		const struct ipck_object *object = ipck_trial_object(trial, i);

		trial->verdicts[i].group = find_group(trial->verdicts, i);
		trial->ties[i] = (struct ipck_ties){ .next = count,
						     .first_change = object->ctime,
						     .last_activity = ipck_object_active(object) };
		find_own_maker(&trial->survey->entries[i], &trial->ties[i]);
	}
	for (size_t i = count; i-- > 0;) {
		struct ipck_ties *member = &trial->ties[i];
		struct ipck_ties *head = &trial->ties[trial->verdicts[i].group];

		if (member == head)
			continue;
		member->next = head->next;
		head->next = i;
		if (member->first_change < head->first_change)
			head->first_change = member->first_change;
		if (member->last_activity > head->last_activity)
			head->last_activity = member->last_activity;
	}
}

/* Gives a group's other members the life of one, and the maker of one. */
static void share_in_group(const struct ipck_trial *trial, size_t head)
{
	const size_t count = trial->survey->count;
	const struct ipck_object *live = NULL;
	const struct ipck_object *twin = NULL;
	int32_t maker = 0;

	for (size_t i = head; i < count; i = trial->ties[i].next) {
		const struct ipck_verdict *verdict = &trial->verdicts[i];

		if (!live && verdict->state == IPCK_LIVE)
			live = verdict->other ? verdict->other : ipck_trial_object(trial, i);
		if (verdict->reason == IPCK_TWIN_LIVE)
			twin = verdict->other;
		maker = maker ? maker : trial->ties[i].maker;
	}
	for (size_t i = head; i < count; i = trial->ties[i].next) {
		if (live && trial->verdicts[i].state != IPCK_LIVE)
			ipck_decide(trial, i, IPCK_LIVE, IPCK_RELATIVE_LIVE)->other = live;
		else if (twin && ipck_is_open(trial, i))
			ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_TWIN_LIVE)->other = twin;
		if (maker && !trial->ties[i].maker) {
			trial->ties[i].maker = maker;
			trial->ties[i].proof = IPCK_MAKER_OF_RELATIVE;
		}
	}
}

static void share_in_groups(const struct ipck_trial *trial)
{
	for (size_t i = 0; i < trial->survey->count; i++) {
		if (trial->verdicts[i].group == i)
			share_in_group(trial, i);
	}
}

static struct mark time_mark(const struct ipck_trial *trial, size_t index)
{
	const struct ipck_object *object = ipck_trial_object(trial, index);

	return (struct mark){ (uint64_t)object->uid << 32 | object->cuid, object->ctime, index };
}

/* One of the marks that were made at about the same time as an object, or NULL. */
static const struct mark *made_with(const struct ipck_trial *trial, const struct marks *marks,
				    size_t index)
{
	struct mark key = time_mark(trial, index);

	key.value -= TIME_REACH;
	key.index = 0;
	const size_t at =
		ipck_array_lower_bound(&key, marks->items, marks->count, sizeof(key), by_place);

	if (at == marks->count || marks->items[at].scope != key.scope ||
	    marks->items[at].value - key.value > TIME_REACH + TIME_REACH)
		return NULL;
	return &marks->items[at];
}

static void share_life_by_time(const struct ipck_trial *trial, struct marks *marks)
{
	for (size_t i = 0; i < trial->survey->count; i++) {
		if (trial->verdicts[i].state == IPCK_LIVE &&
		    !ipck_is_posix(ipck_trial_object(trial, i)->type))
			add_mark(marks, time_mark(trial, i));
	}
	sort_marks(marks);
	for (size_t i = 0; i < trial->survey->count; i++) {
		const struct mark *mark =
			ipck_is_open(trial, i) && !ipck_is_posix(ipck_trial_object(trial, i)->type)
				? made_with(trial, marks, i)
				: NULL;

		if (!mark)
			continue;
		const int32_t own = trial->ties[i].maker, theirs = trial->ties[mark->index].maker;
		/* Two makers: a quick restart, or two processes of one program. */
		const bool doubt = own && theirs && own != theirs;

		ipck_decide(trial, i, doubt ? IPCK_UNKNOWN : IPCK_LIVE,
			    doubt ? IPCK_TWIN_LIVE : IPCK_RELATIVE_LIVE)
			->other = ipck_trial_object(trial, mark->index);
	}
	marks->count = 0;
}

/* Not to an object without a pid: a restart may have made that and not touched it yet. */
static void share_maker_by_time(const struct ipck_trial *trial, struct marks *marks)
{
	for (size_t i = 0; i < trial->survey->count; i++) {
		if (trial->ties[i].proof > IPCK_MAKER_OF_RELATIVE)
			add_mark(marks, time_mark(trial, i));
	}
	sort_marks(marks);
	for (size_t i = 0; i < trial->survey->count; i++) {
		const struct mark *mark =
			trial->ties[i].maker || !ipck_entry_first_pid(&trial->survey->entries[i])
				? NULL
				: made_with(trial, marks, i);

		if (mark) {
			trial->ties[i].maker = trial->ties[mark->index].maker;
			trial->ties[i].proof = IPCK_MAKER_OF_RELATIVE;
		}
	}
}

int ipck_apply_relations(const struct ipck_trial *trial)
{
	struct marks marks = { 0 };

	form_groups(trial, &marks);
	link_groups(trial);
	share_in_groups(trial);
	share_life_by_time(trial, &marks);
	share_maker_by_time(trial, &marks);
	share_in_groups(trial);
	free(marks.items);
	return marks.failed ? -ENOMEM : 0;
}
