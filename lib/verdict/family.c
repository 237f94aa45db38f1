#include "verdict/family.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

struct ipck_holding {
	const struct ipck_process *top;
	const struct ipck_object *object;
};

/* False for a parent that has only adopted it. */
static bool is_fork_of(const struct ipck_process *child, const struct ipck_process *parent)
{
	if (!child->forked || !parent || parent->zombie || parent->start_ms > child->start_ms)
		return false;
	if (child->sid != parent->sid && child->sid != child->pid)
		return false;
	/* Init adopts its own descendants too. That matters only if it can make objects. */
	if (parent->is_init && (!parent->image.read || parent->image.calls ||
				parent->image.foreign || parent->image.opaque))
		return false;
	if (child->layout && parent->layout)
		return child->layout == parent->layout;
	return strcmp(child->command, parent->command) == 0;
}

static const struct ipck_process *find_top(const struct ipck_families *families,
					   const struct ipck_process *process)
{
	const struct ipck_snapshot *snapshot = families->trial->snapshot;

	/* Bounded, as a snapshot is not atomic and might hold a loop. */
	for (size_t step = 0; step < snapshot->process_count; step++) {
		const struct ipck_process *parent = ipck_process_find(snapshot, process->ppid);

		if (!is_fork_of(process, parent) || !ipck_is_present(snapshot, parent))
			break;
		if (ipck_kin_of(families, parent)->top)
			return ipck_kin_of(families, parent)->top;
		process = parent;
	}
	return process;
}

static void find_kin(const struct ipck_families *families)
{
	const struct ipck_snapshot *snapshot = families->trial->snapshot;
	const struct ipck_process *process = ipck_process_find(snapshot, snapshot->self);

	for (; process && !ipck_kin_of(families, process)->ancestor;
	     process = ipck_process_find(snapshot, process->ppid))
		ipck_kin_of(families, process)->ancestor = true;
	for (size_t i = 0; i < snapshot->process_count; i++) {
		process = &snapshot->processes[i];
		families->kin[i].top = find_top(families, process);
		struct ipck_kin *family = ipck_kin_of(families, families->kin[i].top);

		family->image.calls |= process->image.calls;
		family->image.foreign |= process->image.foreign;
		family->image.opaque |= process->image.opaque;
		family->image.read |= process->image.read;
		family->reaps |= process->reaps;
	}
}

static uint64_t shape_of(const struct ipck_object *object)
{
	const uint64_t nsems = object->type == IPCK_SEM ? object->sem.nsems : 0;

	return nsems << 16 | (uint64_t)object->type << 10 |
	       (uint64_t)(object->key == IPCK_KEY_PRIVATE) << 9 | (object->mode & IPCK_MODE_ACCESS);
}

static int by_kind(const struct ipck_holding *a, const struct ipck_holding *b)
{
	if (a->top != b->top)
		return IPCK_COMPARE(a->top, b->top);
	if (a->object->uid != b->object->uid)
		return IPCK_COMPARE(a->object->uid, b->object->uid);
	return IPCK_COMPARE(shape_of(a->object), shape_of(b->object));
}

static int by_kind_and_time(const void *left, const void *right)
{
	const struct ipck_holding *a = left, *b = right;
	const int order = by_kind(a, b);

	return order ? order : IPCK_COMPARE(a->object->ctime, b->object->ctime);
}

static int add_holdings(struct ipck_families *families, const struct ipck_verdict *verdict,
			const struct ipck_object *object)
{
	const struct ipck_process *previous = NULL;

	for (size_t u = 0; u < verdict->user_count; u++) {
		const struct ipck_user *user =
			&families->trial->judgement->users[verdict->first_user + u];
		const struct ipck_process *top = ipck_kin_of(families, user->process)->top;

		if (top == previous)
			continue;
		if (!IPCK_APPEND(families->holdings, families->holding_count))
			return -ENOMEM;
		families->holdings[families->holding_count - 1] =
			(struct ipck_holding){ top, object };
		ipck_kin_of(families, top)->holds = true;
		previous = top;
	}
	return 0;
}

/* An object that lives through a relative is held by that relative's users. */
static int find_holdings(struct ipck_families *families)
{
	const struct ipck_trial *trial = families->trial;
	int error = 0;

	for (size_t i = 0; !error && i < trial->survey->count; i++) {
		const struct ipck_verdict *verdict = &trial->verdicts[i];

		/* Each step leads to an object that was decided earlier, so this ends. */
		while (verdict->reason == IPCK_RELATIVE_LIVE) {
			const struct ipck_entry *relative =
				(const struct ipck_entry *)verdict->other;

			verdict = &trial->verdicts[relative - trial->survey->entries];
		}
		if (!ipck_is_posix(ipck_trial_object(trial, i)->type))
			error = add_holdings(families, verdict, ipck_trial_object(trial, i));
	}
	ipck_array_sort(families->holdings, families->holding_count, sizeof(*families->holdings),
			by_kind_and_time);
	return error;
}

/* A master's thousand workers say no more than one of them does. */
static void list_suspects(struct ipck_families *families, const struct ipck_process **last_listed)
{
	const struct ipck_snapshot *snapshot = families->trial->snapshot;

	for (size_t i = 0; i < snapshot->process_count; i++) {
		const struct ipck_process *process = &snapshot->processes[i];
		const struct ipck_process **last =
			&last_listed[families->kin[i].top - snapshot->processes];

		if (!ipck_is_present(snapshot, process) ||
		    (*last && memcmp((*last)->uids, process->uids, sizeof(process->uids)) == 0))
			continue;
		*last = process;
		families->suspects[families->suspect_count++] = process;
	}
}

int ipck_families_find(const struct ipck_trial *trial, struct ipck_families *families)
{
	const size_t room = trial->snapshot->process_count + 1;
	const struct ipck_process **last_listed = calloc(room, sizeof(*last_listed));
	int error = -ENOMEM;

	*families = (struct ipck_families){ .trial = trial,
					    .kin = calloc(room, sizeof(*families->kin)),
					    .suspects = calloc(room, sizeof(*families->suspects)) };
	if (last_listed && families->kin && families->suspects) {
		find_kin(families);
		list_suspects(families, last_listed);
		error = find_holdings(families);
	}
	free(last_listed);
	return error;
}

void ipck_families_free(struct ipck_families *families)
{
	free(families->kin);
	free(families->suspects);
	free(families->holdings);
}

const struct ipck_object *ipck_family_holding(const struct ipck_families *families,
					      const struct ipck_process *top,
					      const struct ipck_object *like, int64_t after)
{
	struct ipck_object sample = *like;
	const struct ipck_holding key = { top, &sample };

	sample.ctime = after + 1;
	const size_t at = ipck_array_lower_bound(&key, families->holdings, families->holding_count,
						 sizeof(key), by_kind_and_time);

	return at < families->holding_count && by_kind(&families->holdings[at], &key) == 0
		       ? families->holdings[at].object
		       : NULL;
}
