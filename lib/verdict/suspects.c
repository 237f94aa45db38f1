/* Processes that have left no trace on an object, but may know its id all the same. */
#include "verdict/family.h"

/* Times are seconds unless they say otherwise. */
enum {
	SLACK = 2,     /* objects' times are whole seconds */
	START_UP = 10, /* from a program's start to its making objects */
	SLOW_START_UP = 600,
	HEIR_WINDOW = 60,
	PIPELINE_MS = 200, /* processes this close to our own start came with us */
	STAMP_LAG_MS = 30, /* objects are stamped from a clock that moves in ticks */
	RELATIVES_TRIED = 16,
};

/* One family, as a suspect for one object. */
struct inquiry {
	const struct ipck_families *families;
	const struct ipck_snapshot *snapshot;
	size_t index;
	const struct ipck_object *object;
	const struct ipck_ties *ties;
	const struct ipck_ties *group;
	const struct ipck_process *member;
	const struct ipck_process *top;
	const struct ipck_kin *family;
	int64_t start;
};

/* Its code imports this type's functions. */
static bool calls(const struct inquiry *q)
{
	return q->family->image.calls & IPCK_TYPE_BIT(q->object->type);
}

static bool is_able(const struct inquiry *q)
{
	return calls(q) || q->family->image.foreign || !q->family->image.read;
}

static bool is_unable(const struct inquiry *q)
{
	return !is_able(q) && !q->family->image.opaque;
}

static bool is_owner(const struct inquiry *q)
{
	return ipck_process_has_uid(q->member, q->object->uid);
}

static bool is_owner_or_creator(const struct inquiry *q)
{
	return is_owner(q) || ipck_process_has_uid(q->member, q->object->cuid);
}

/* Root's program may have become a user that the mode admits; any may switch users and back. */
static bool is_of_its_users(const struct inquiry *q)
{
	if (is_owner_or_creator(q))
		return true;
	if (q->object->cuid == 0)
		return !is_unable(q) && ipck_process_admitted(q->member, q->object);
	const bool unread = !q->family->image.read && !q->top->forked && !q->ties->maker;

	return (calls(q) || unread) && ipck_process_has_uid(q->member, 0) &&
	       (q->family->reaps || q->top->forked) && q->start >= q->object->ctime - START_UP &&
	       q->start <= q->object->ctime + HEIR_WINDOW;
}

static bool is_above_us(const struct inquiry *q)
{
	return q->family->ancestor || q->top->is_init;
}

static bool has_ended(const struct inquiry *q, int32_t pid)
{
	const struct ipck_process *process = ipck_process_find(q->snapshot, pid);

	return pid > 0 && (!process || process->zombie);
}

/* Whether the family has objects of its own like this one or a relative, made after `after`. */
static const struct ipck_object *own_copy(const struct inquiry *q, int64_t after)
{
	const struct ipck_trial *trial = q->families->trial;
	const struct ipck_object *copy = NULL;
	size_t at = trial->verdicts[q->index].group;

	if (!q->family->holds)
		return NULL;
	for (int tried = 0; !copy && at < trial->survey->count && tried < RELATIVES_TRIED;
	     tried++) {
		copy = ipck_family_holding(q->families, q->top, ipck_trial_object(trial, at),
					   after);
		at = trial->ties[at].next;
	}
	return copy;
}

/* A clock that was set forward makes every process look younger. The order of pids stays. */
static bool is_older_by_pid(const struct inquiry *q)
{
	const int32_t user = ipck_entry_first_pid(&q->families->trial->survey->entries[q->index]);

	return calls(q) && q->family->reaps && q->top->pid < user &&
	       user <= q->snapshot->last_pid && !own_copy(q, q->object->ctime);
}

static bool came_with_us(const struct inquiry *q)
{
	const struct ipck_process *self = ipck_process_find(q->snapshot, q->snapshot->self);

	return self && q->top->start_ms >= self->start_ms - PIPELINE_MS && is_unable(q) &&
	       !q->family->reaps;
}

/* Nothing says who made it, so any older process of its owner may have. */
static bool may_be_unknown_maker(const struct inquiry *q)
{
	const int64_t lead = q->object->ctime - q->start;

	if (lead < 0 && !is_older_by_pid(q))
		return false;
	if (is_above_us(q))
		return calls(q) || (q->family->image.foreign && is_owner(q) && q->object->uid != 0);
	if (came_with_us(q))
		return false;
	/* Root always has older processes: of those count the able, and a script that ran one. */
	if (is_owner(q))
		return q->object->uid != 0 || !is_unable(q) ||
		       (q->family->reaps && lead <= START_UP);
	if (is_unable(q))
		return false;
	return lead <= START_UP || calls(q) || (q->family->reaps && lead <= SLOW_START_UP);
}

/* The supposed maker may only have been a worker or a client of the true one. */
static bool may_be_true_maker(const struct inquiry *q)
{
	const int64_t lead = q->object->ctime - q->start;
	const bool by_relative = q->ties->proof == IPCK_MAKER_OF_RELATIVE;

	if (lead < 0 || is_unable(q) || (is_above_us(q) && !calls(q)))
		return false;
	if (q->family->reaps)
		return (lead <= START_UP || (by_relative && calls(q) && is_owner(q) &&
					     q->object->key == IPCK_KEY_PRIVATE)) &&
		       !own_copy(q, 0);
	const struct ipck_process *zombie = ipck_process_find(q->snapshot, q->ties->maker);

	return by_relative && lead <= START_UP && is_able(q) && !q->family->holds &&
	       !(zombie && zombie->ppid == q->top->pid) &&
	       (q->start < q->group->last_activity || q->top->pid < q->ties->maker);
}

/* A relative's maker may be any process at all, so its pid proves little about this object. */
static bool has_own_maker(const struct inquiry *q)
{
	return q->ties->proof > IPCK_MAKER_OF_RELATIVE;
}

/* Within the same seconds, pids tell the order unless they have wrapped around since. */
static bool precedes_maker(const struct inquiry *q)
{
	return q->start <= q->group->first_change + SLACK && q->top->pid < q->ties->maker &&
	       q->ties->maker <= q->snapshot->last_pid;
}

/* A daemon starts a session of its own. A killed master's worker stays in the old one. */
static bool has_new_session(const struct inquiry *q)
{
	const struct ipck_process *leader = ipck_process_find(q->snapshot, q->top->sid);

	if (leader)
		return leader == q->top || leader->start_ms / 1000 > q->object->ctime;
	return q->top->sid > ipck_entry_first_pid(&q->families->trial->survey->entries[q->index]);
}

/* It has objects of the same shape that fit its own start better. */
static bool is_restart(const struct inquiry *q)
{
	const int64_t made = q->object->ctime;
	const int32_t maker = q->ties->maker;

	/* The maker's very next fork is its own daemon, whatever that has made since. */
	if (maker && (q->top->pid == maker + 1 || q->top->sid == maker + 1))
		return false;
	if (!has_new_session(q) || (!maker && q->start + 1 < q->group->last_activity))
		return false;
	const struct ipck_object *copy = own_copy(q, made);

	return copy && copy->ctime - q->start < q->start - made;
}

/* A fork that is older than the object's time may still be an heir, as a change moves that time. */
static bool is_too_old_to_inherit(const struct inquiry *q)
{
	const int64_t lead = q->group->first_change - q->start;

	if (lead <= SLACK)
		return has_own_maker(q) && precedes_maker(q);
	if (lead <= START_UP && q->ties->proof != IPCK_MAKER_RECORDED)
		return own_copy(q, 0) || (has_own_maker(q) && precedes_maker(q));
	return !is_able(q) || q->top->pid < q->ties->maker || q->family->holds;
}

/* A fork whose parent has gone. */
static bool may_be_heir(const struct inquiry *q)
{
	if (!q->top->forked || (is_above_us(q) && is_unable(q)) || is_too_old_to_inherit(q) ||
	    is_restart(q))
		return false;
	return is_able(q) || has_ended(q, q->top->sid) ||
	       q->start <= q->group->last_activity + HEIR_WINDOW;
}

static bool mentions(const struct inquiry *q, enum ipck_hold_kind kind, uint32_t number)
{
	size_t count;
	const struct ipck_hold *holds = ipck_holds_find(q->snapshot, kind, number, &count);

	for (size_t i = 0; i < count; i++) {
		if (holds[i].pid == q->top->pid)
			return true;
	}
	return false;
}

static bool has_lost_parent(const struct inquiry *q)
{
	const struct ipck_process *parent = ipck_process_find(q->snapshot, q->top->ppid);

	return has_ended(q, q->top->sid) ||
	       (parent && q->top->sid != q->top->pid && q->top->sid != parent->sid);
}

/* A program that was started with the id, or at the right time by a process that has gone. */
static bool may_have_been_told(const struct inquiry *q)
{
	const uint32_t id = (uint32_t)q->object->id;

	if (q->top->forked || q->start < q->group->first_change - SLACK || precedes_maker(q))
		return false;
	if (mentions(q, IPCK_HOLD_VARIABLE, id) ||
	    (q->object->key != IPCK_KEY_PRIVATE && mentions(q, IPCK_HOLD_VARIABLE, q->object->key)))
		return true;
	if (is_unable(q) || q->family->holds || is_above_us(q))
		return false;
	if (mentions(q, IPCK_HOLD_ARGUMENT, id))
		return true;
	return is_able(q) && q->start <= q->group->last_activity + HEIR_WINDOW &&
	       has_lost_parent(q);
}

/* It names the key, or started while the object was in use and had its pid overwritten. */
static bool may_be_client(const struct inquiry *q)
{
	if (q->object->key == IPCK_KEY_PRIVATE || q->family->holds || is_above_us(q) ||
	    !(calls(q) || q->family->image.foreign) || !ipck_may_use(q->member, q->object) ||
	    q->start < q->object->ctime || (has_own_maker(q) && precedes_maker(q)))
		return false;
	return q->start < ipck_object_active(q->object) ||
	       mentions(q, IPCK_HOLD_ARGUMENT, q->object->key);
}

static enum ipck_reason suspicion(const struct inquiry *q)
{
	if (!is_of_its_users(q))
		return may_be_client(q) ? IPCK_MAYBE_CLIENT : IPCK_UNDECIDED;
	if (may_be_heir(q))
		return IPCK_MAYBE_HEIR;
	if (q->ties->proof == IPCK_MAKER_UNKNOWN
		    ? may_be_unknown_maker(q)
		    : q->ties->proof != IPCK_MAKER_RECORDED && may_be_true_maker(q))
		return IPCK_MAYBE_CREATOR;
	if (may_have_been_told(q))
		return IPCK_MAYBE_TOLD;
	return may_be_client(q) ? IPCK_MAYBE_CLIENT : IPCK_UNDECIDED;
}

/* Doubt about one object covers its whole group. */
static void investigate(const struct ipck_families *families, size_t index)
{
	const struct ipck_trial *trial = families->trial;
	const size_t head = trial->verdicts[index].group;
	struct inquiry q = { families,
			     trial->snapshot,
			     index,
			     ipck_trial_object(trial, index),
			     &trial->ties[index],
			     &trial->ties[head] };
	enum ipck_reason reason = IPCK_UNDECIDED;

	for (size_t i = 0; !reason && i < families->suspect_count; i++) {
		q.member = families->suspects[i];
		q.top = ipck_kin_of(families, q.member)->top;
		q.family = ipck_kin_of(families, q.top);
		q.start = (q.top->start_ms - STAMP_LAG_MS) / 1000;
		reason = suspicion(&q);
	}
	for (size_t i = head; reason && i < trial->survey->count; i = trial->ties[i].next) {
		if (ipck_is_open(trial, i))
			ipck_decide(trial, i, IPCK_UNKNOWN, reason)->process = q.top;
	}
}

int ipck_apply_suspects(const struct ipck_trial *trial)
{
	struct ipck_families families;
	const int error = ipck_families_find(trial, &families);

	for (size_t i = 0; !error && i < trial->survey->count; i++) {
		if (ipck_is_open(trial, i))
			investigate(&families, i);
	}
	ipck_families_free(&families);
	return error;
}
