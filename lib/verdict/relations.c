/*
 * System V objects that belong together. A common pid or neighbouring keys tie an owner's objects
 * into a group. Being made at the same time is weaker: it reaches one step and is never chained, or
 * a crash loop would protect all of its leaks.
 */
#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
#include "verdict/fork_tree.h"
#include "verdict/windows.h"

enum {
	KEY_REACH = 2 /* fakeroot takes three keys in a row */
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
static void join_near(const struct ipck_judge *judge, struct marks *marks, int64_t reach)
{
	sort_marks(marks);
	for (size_t i = 1; i < marks->count; i++) {
		const struct mark *a = &marks->items[i - 1], *b = &marks->items[i];

		if (a->scope != b->scope || b->value - a->value > reach)
			continue;
		const size_t x = find_group(judge->verdicts, a->index);
		const size_t y = find_group(judge->verdicts, b->index);

		judge->verdicts[x > y ? x : y].group = x > y ? y : x;
	}
	marks->count = 0;
}

static void form_groups(const struct ipck_judge *judge, struct marks *marks)
{
	const size_t count = judge->evidence->count;

	for (size_t i = 0; i < count; i++) {
		const struct ipck_entry *entry = &judge->evidence->entries[i];

		judge->verdicts[i].group = i;
		for (size_t p = 0; p < ipck_entry_pid_count(entry); p++) {
			const int32_t pid = ipck_entry_pid(entry, p);

			if (pid && (!p || pid != ipck_entry_pid(entry, p - 1)))
				add_mark(marks, (struct mark){ entry->object.uid, pid, i });
		}
	}
	join_near(judge, marks, 0);
	/* The very same key ties objects of different owners too, as in ALSA. */
	for (int by_owner = 0; by_owner <= 1; by_owner++) {
		for (size_t i = 0; i < count; i++) {
			const struct ipck_object *object = ipck_object_at(judge, i);

			if (object->key != IPCK_KEY_PRIVATE)
				add_mark(marks, (struct mark){ by_owner ? object->uid : 0,
							       object->key, i });
		}
		join_near(judge, marks, by_owner ? KEY_REACH : 0);
	}
}

static void find_own_maker(const struct ipck_entry *entry, struct ipck_group_member *member)
{
	if (entry->object.type == IPCK_SHM && entry->object.shm.cpid) {
		member->proof = IPCK_MAKER_RECORDED;
		member->maker = entry->object.shm.cpid;
	}
	if (entry->object.type == IPCK_SEM && !entry->object.sem.otime &&
	    ipck_entry_first_pid(entry)) {
		member->proof = IPCK_MAKER_INITIALISED;
		member->maker = ipck_entry_first_pid(entry);
	}
}

/* Links each group's members in order. */
static void link_groups(const struct ipck_judge *judge)
{
	const size_t count = judge->evidence->count;

	for (size_t i = 0; i < count; i++) {
		judge->verdicts[i].group = find_group(judge->verdicts, i);
		judge->members[i].next = count;
		find_own_maker(&judge->evidence->entries[i], &judge->members[i]);
	}
	for (size_t i = count; i-- > 0;) {
		struct ipck_group_member *head = &judge->members[judge->verdicts[i].group];

		if (judge->verdicts[i].group == i)
			continue;
		judge->members[i].next = head->next;
		head->next = i;
	}
}

/* Gives a group's other members the life of one, and the maker of one. */
static void share_in_group(const struct ipck_judge *judge, size_t head)
{
	const size_t count = judge->evidence->count;
	const struct ipck_object *live = NULL;
	const struct ipck_object *twin = NULL;
	int32_t maker = 0;

	for (size_t i = head; i < count; i = judge->members[i].next) {
		const struct ipck_verdict *verdict = &judge->verdicts[i];

		if (!live && verdict->state == IPCK_LIVE)
			live = verdict->other ? verdict->other : ipck_object_at(judge, i);
		if (verdict->reason == IPCK_TWIN_LIVE)
			twin = verdict->other;
		maker = maker ? maker : judge->members[i].maker;
	}
	for (size_t i = head; i < count; i = judge->members[i].next) {
		if (live && judge->verdicts[i].state != IPCK_LIVE)
			ipck_decide(judge, i, IPCK_LIVE, IPCK_RELATIVE_LIVE)->other = live;
		else if (twin && ipck_is_undecided(judge, i))
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_TWIN_LIVE)->other = twin;
		if (maker && !judge->members[i].maker) {
			judge->members[i].maker = maker;
			judge->members[i].proof = IPCK_MAKER_OF_RELATIVE;
		}
	}
}

static void share_in_groups(const struct ipck_judge *judge)
{
	for (size_t i = 0; i < judge->evidence->count; i++) {
		if (judge->verdicts[i].group == i)
			share_in_group(judge, i);
	}
}

static struct mark time_mark(const struct ipck_judge *judge, size_t index)
{
	const struct ipck_object *object = ipck_object_at(judge, index);

	return (struct mark){ (uint64_t)object->uid << 32 | object->cuid, object->ctime, index };
}

/* One of the marks that were made at about the same time as an object, or NULL. */
static const struct mark *made_with(const struct ipck_judge *judge, const struct marks *marks,
				    size_t index)
{
	struct mark key = time_mark(judge, index);

	key.value -= IPCK_SAME_MOMENT_SECONDS;
	key.index = 0;
	const size_t at =
		ipck_array_lower_bound(&key, marks->items, marks->count, sizeof(key), by_place);

	if (at == marks->count || marks->items[at].scope != key.scope ||
	    marks->items[at].value - key.value > (int64_t)2 * IPCK_SAME_MOMENT_SECONDS)
		return NULL;
	return &marks->items[at];
}

/*
 * Whether the program that uses a live object may also have left the pid on one that was made at
 * the same moment. If not, they may be from before and after a quick restart.
 */
static bool is_of_same_run(const struct ipck_judge *judge, size_t index, size_t live)
{
	const int32_t pid = ipck_entry_first_pid(&judge->evidence->entries[index]);
	const struct ipck_verdict *source = ipck_source_of_life(judge, live);
	const bool has_two_makers = judge->members[index].maker && judge->members[live].maker;

	if (!pid || has_two_makers || !source->user_count)
		return false;
	const struct ipck_user *user = &judge->judgement->users[source->first_user];
	const struct ipck_fork_tree *tree = ipck_node_of(judge, user->process)->tree;

	return ipck_pid_precedes(judge->snapshot, tree->root->pid, pid) ||
	       ipck_tree_follows_pid(tree, pid);
}

static void share_life_by_time(const struct ipck_judge *judge, struct marks *marks)
{
	for (size_t i = 0; i < judge->evidence->count; i++) {
		if (judge->verdicts[i].state == IPCK_LIVE &&
		    !ipck_is_posix(ipck_object_at(judge, i)->type))
			add_mark(marks, time_mark(judge, i));
	}
	sort_marks(marks);
	for (size_t i = 0; i < judge->evidence->count; i++) {
		if (!ipck_is_undecided(judge, i) || ipck_is_posix(ipck_object_at(judge, i)->type))
			continue;
		const struct mark *mark = made_with(judge, marks, i);

		if (!mark)
			continue;
		if (is_of_same_run(judge, i, mark->index))
			ipck_decide(judge, i, IPCK_LIVE, IPCK_RELATIVE_LIVE);
		else
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_TWIN_LIVE);
		judge->verdicts[i].other = ipck_object_at(judge, mark->index);
	}
	marks->count = 0;
}

/* Not to an object without a pid: a restart may have made that and not touched it yet. */
static void share_maker_by_time(const struct ipck_judge *judge, struct marks *marks)
{
	for (size_t i = 0; i < judge->evidence->count; i++) {
		if (judge->members[i].proof > IPCK_MAKER_OF_RELATIVE)
			add_mark(marks, time_mark(judge, i));
	}
	sort_marks(marks);
	for (size_t i = 0; i < judge->evidence->count; i++) {
		const struct mark *mark =
			judge->members[i].maker ||
					!ipck_entry_first_pid(&judge->evidence->entries[i])
				? NULL
				: made_with(judge, marks, i);

		if (mark) {
			judge->members[i].maker = judge->members[mark->index].maker;
			judge->members[i].proof = IPCK_MAKER_OF_RELATIVE;
		}
	}
}

int ipck_apply_relations(const struct ipck_judge *judge)
{
	struct marks marks = { 0 };

	form_groups(judge, &marks);
	link_groups(judge);
	share_in_groups(judge);
	share_life_by_time(judge, &marks);
	share_maker_by_time(judge, &marks);
	share_in_groups(judge);
	free(marks.items);
	return marks.failed ? -ENOMEM : 0;
}

int ipck_share_note(const struct ipck_judge *judge, const char *note)
{
	const size_t count = judge->evidence->count;
	bool *const has_note = calloc(count + 1, sizeof(*has_note)); /* for each group */
	struct marks marks = { .failed = !has_note };

	for (size_t i = 0; !marks.failed && i < count; i++) {
		if (judge->verdicts[i].note != note)
			continue;
		has_note[judge->verdicts[i].group] = true;
		add_mark(&marks, time_mark(judge, i));
	}
	sort_marks(&marks);
	for (size_t i = 0; !marks.failed && i < count; i++) {
		if (!ipck_is_undecided(judge, i) || ipck_is_posix(ipck_object_at(judge, i)->type))
			continue;
		if (has_note[judge->verdicts[i].group] || made_with(judge, &marks, i))
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_VENDOR)->note = note;
	}
	free(has_note);
	free(marks.items);
	return marks.failed ? -ENOMEM : 0;
}
