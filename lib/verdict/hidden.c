/* Evidence that cannot be read, or cannot be trusted. */
#include "base/system.h"
#include "verdict/judge.h"
#include "verdict/windows.h"

/*
 * The kernel shows pid 0 for a process outside our pid namespace. So a time of use without a pid,
 * or a segment without a creator's pid, means that such a process has used the object.
 */
static bool has_hidden_pid(const struct ipck_entry *entry)
{
	const struct ipck_object *object = &entry->object;

	if (object->type == IPCK_SHM)
		return !object->shm.cpid || (object->shm.atime && !object->shm.lpid);
	if (object->type == IPCK_SEM)
		return entry->semaphores && object->sem.otime && !ipck_entry_first_pid(entry);
	const bool hides_sender = object->msg.stime && !object->msg.lspid;
	const bool hides_receiver = object->msg.rtime && !object->msg.lrpid;

	return hides_sender || hides_receiver;
}

static bool is_older_than_init(const struct ipck_snapshot *snapshot,
			       const struct ipck_object *object)
{
	const struct ipck_process *init = ipck_process_find(snapshot, 1);

	return init && object->ctime < (init->start_ms - IPCK_TICKS_MS) / 1000;
}

static bool shows_outsider(const struct ipck_judge *judge, const struct ipck_entry *entry)
{
	if (ipck_is_posix(entry->object.type))
		return false;
	return has_hidden_pid(entry) || is_older_than_init(judge->snapshot, &entry->object);
}

/* Whether processes outside our pid namespace are known to share this IPC namespace. */
static bool has_outsiders(const struct ipck_judge *judge)
{
	for (size_t i = 0; i < judge->evidence->count; i++) {
		if (shows_outsider(judge, &judge->evidence->entries[i]))
			return true;
	}
	return judge->evidence->ipc_namespace == IPCK_FIRST_IPC_NAMESPACE;
}

static bool may_have_outside_users(const struct ipck_judge *judge, size_t index, bool outsiders)
{
	const struct ipck_entry *entry = &judge->evidence->entries[index];
	const bool has_maker = judge->members[index].proof != IPCK_MAKER_UNKNOWN;
	const bool has_key = entry->object.key != IPCK_KEY_PRIVATE;

	if (shows_outsider(judge, entry))
		return true;
	/*
	 * The object has no pid on it. It counts as ours only if no outsider is known, it has a
	 * key, and a relative shows who made it. The objects of fakeroot are like that.
	 */
	if (!ipck_entry_first_pid(entry))
		return outsiders || !has_maker || !has_key;
	if (!outsiders)
		return false;
	/* An old kernel shows an outsider's pid as if it were one of ours. */
	if (judge->evidence->has_raw_pids)
		return true;
	/* An outsider can find a key, but cannot inherit from a maker that was in here. */
	return has_key || !has_maker;
}

/*
 * The kernel does not count the processes that wait on a queue, so a hidden call may be such a
 * wait. Init does not count, and neither do root's processes for another user's queue: they are
 * always hidden from that user, who could then never clean up a queue.
 */
static const struct ipck_process *find_hidden_waiter(const struct ipck_judge *judge,
						     const struct ipck_object *queue)
{
	const bool is_roots = queue->cuid == 0 || queue->uid == 0;

	for (size_t i = 0; i < judge->present_count; i++) {
		const struct ipck_process *process = judge->present[i];

		if (!process->calls_hidden || process->pid == 1)
			continue;
		if ((is_roots || process->uids[1] != 0) && ipck_process_admitted(process, queue))
			return process;
	}
	return NULL;
}

/*
 * Finds a process in another pid namespace that may use the object. Before Linux 4.17, the kernel
 * does not translate the pid that such a process leaves on an object.
 */
static const struct ipck_process *find_user_with_other_pids(const struct ipck_judge *judge,
							    const struct ipck_object *object)
{
	if (!judge->evidence->has_raw_pids)
		return NULL;
	for (size_t i = 0; i < judge->present_count; i++) {
		const struct ipck_process *process = judge->present[i];

		if (process->has_other_pids && ipck_process_may_use(process, object))
			return process;
	}
	return NULL;
}

static void check_processes(const struct ipck_judge *judge, size_t index)
{
	const struct ipck_object *object = ipck_object_at(judge, index);
	const struct ipck_process *process = find_user_with_other_pids(judge, object);

	if (process) {
		ipck_decide(judge, index, IPCK_UNKNOWN, IPCK_PIDS_RAW)->process = process;
		return;
	}
	process = object->type == IPCK_MSG ? find_hidden_waiter(judge, object) : NULL;
	if (process)
		ipck_decide(judge, index, IPCK_UNKNOWN, IPCK_CALLS_HIDDEN)->process = process;
}

void ipck_apply_hidden(const struct ipck_judge *judge)
{
	const struct ipck_snapshot *snapshot = judge->snapshot;
	const bool outsiders = snapshot->inner_pids && has_outsiders(judge);

	for (size_t i = 0; i < judge->evidence->count; i++) {
		const struct ipck_object *object = ipck_object_at(judge, i);

		if (!ipck_is_undecided(judge, i))
			continue;
		if (object->type == IPCK_MSG && object->msg.qnum)
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_MESSAGES)->number =
				(int64_t)object->msg.qnum;
		else if (!judge->evidence->entries[i].readable)
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_UNREADABLE);
		else if (snapshot->blindness)
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_BLIND)->number =
				snapshot->blindness;
		else if (snapshot->inner_pids && may_have_outside_users(judge, i, outsiders))
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_PIDS_HIDDEN);
		else if (ipck_object_active(object) > snapshot->now + IPCK_SAME_MOMENT_SECONDS)
			ipck_decide(judge, i, IPCK_UNKNOWN, IPCK_FUTURE);
		else
			check_processes(judge, i);
	}
}
