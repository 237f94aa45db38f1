/* Evidence that cannot be read, or cannot be trusted. */
#include "verdict/rules.h"

enum {
	CLOCK_SLACK = 2
};

/* A time without its pid: the process is outside our pid namespace. */
static bool has_hidden_pid(const struct ipck_entry *entry)
{
	const struct ipck_object *object = &entry->object;

	if (object->type == IPCK_SHM)
		return !object->shm.cpid || (object->shm.atime && !object->shm.lpid);
	if (object->type == IPCK_SEM)
		return entry->semaphores && object->sem.otime && !ipck_entry_first_pid(entry);
	return (object->msg.stime && !object->msg.lspid) ||
	       (object->msg.rtime && !object->msg.lrpid);
}

static bool is_older_than_init(const struct ipck_snapshot *snapshot,
			       const struct ipck_object *object)
{
	const struct ipck_process *init = ipck_process_find(snapshot, 1);

	/* Objects are stamped from a clock that lags by up to a tick. */
	return init && object->ctime < (init->start_ms - 50) / 1000;
}

/* Whether processes that we cannot see are known to share this IPC namespace. */
static bool has_outsiders(const struct ipck_trial *trial)
{
	for (size_t i = 0; i < trial->survey->count; i++) {
		const struct ipck_entry *entry = &trial->survey->entries[i];

		if (!ipck_is_posix(entry->object.type) &&
		    (has_hidden_pid(entry) || is_older_than_init(trial->snapshot, &entry->object)))
			return true;
	}
	return trial->snapshot->machine_ipc;
}

static bool may_have_outside_users(const struct ipck_trial *trial, size_t index, bool outsiders)
{
	const struct ipck_entry *entry = &trial->survey->entries[index];
	const bool has_maker = trial->ties[index].proof != IPCK_MAKER_UNKNOWN;
	bool visible = ipck_entry_first_pid(entry);

	if (has_hidden_pid(entry) || is_older_than_init(trial->snapshot, &entry->object))
		return true;
	/* An unused queue with its key beside that of a known maker's set, as fakeroot has. */
	if (!visible && !outsiders && has_maker && entry->object.key != IPCK_KEY_PRIVATE)
		visible = trial->verdicts[index].group != index ||
			  trial->ties[index].next < trial->survey->count;
	/* An outsider can find a key, but cannot inherit from a maker that was in here. */
	return !visible || (outsiders && !(has_maker && entry->object.key == IPCK_KEY_PRIVATE));
}

/* Init is left out, and root's processes for a user's queue, or none could ever be cleaned up. */
static const struct ipck_process *find_hidden_waiter(const struct ipck_snapshot *snapshot,
						     const struct ipck_object *queue)
{
	for (size_t i = 0; i < snapshot->process_count; i++) {
		const struct ipck_process *process = &snapshot->processes[i];

		if (process->calls_hidden && process->pid != 1 &&
		    ipck_is_present(snapshot, process) &&
		    (process->uids[1] != 0 || queue->cuid == 0 || queue->uid == 0) &&
		    ipck_process_admitted(process, queue))
			return process;
	}
	return NULL;
}

static bool has_hidden_calls(const struct ipck_snapshot *snapshot)
{
	for (size_t i = 0; i < snapshot->process_count; i++) {
		if (snapshot->processes[i].calls_hidden)
			return true;
	}
	return false;
}

void ipck_apply_hidden(const struct ipck_trial *trial)
{
	const struct ipck_snapshot *snapshot = trial->snapshot;
	const bool outsiders = snapshot->inner_pids && has_outsiders(trial);
	const bool hidden_calls = has_hidden_calls(snapshot);

	for (size_t i = 0; i < trial->survey->count; i++) {
		const struct ipck_object *object = ipck_trial_object(trial, i);
		const struct ipck_process *waiter;

		if (!ipck_is_open(trial, i))
			continue;
		if (object->type == IPCK_MSG && object->msg.qnum)
			ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_MESSAGES)->number =
				(int64_t)object->msg.qnum;
		else if (!trial->survey->entries[i].readable)
			ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_UNREADABLE);
		else if (snapshot->blindness)
			ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_BLIND)->number =
				snapshot->blindness;
		else if (snapshot->inner_pids && may_have_outside_users(trial, i, outsiders))
			ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_PIDS_HIDDEN);
		else if (ipck_object_active(object) > snapshot->now + CLOCK_SLACK)
			ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_FUTURE);
		else if (object->type == IPCK_MSG && hidden_calls &&
			 (waiter = find_hidden_waiter(snapshot, object)))
			ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_CALLS_HIDDEN)->process = waiter;
	}
}
