/* POSIX objects, which are files: they are in use exactly when something maps or has them open. */
#include "verdict/rules.h"

static const struct ipck_process *find_unread_process(const struct ipck_snapshot *snapshot,
						      const struct ipck_object *object)
{
	for (size_t i = 0; i < snapshot->process_count; i++) {
		if (snapshot->processes[i].files_hidden &&
		    ipck_may_use(&snapshot->processes[i], object))
			return &snapshot->processes[i];
	}
	return NULL;
}

static void judge_file(const struct ipck_trial *trial, size_t index)
{
	const struct ipck_snapshot *snapshot = trial->snapshot;
	const struct ipck_entry *entry = &trial->survey->entries[index];
	const struct ipck_object *object = &entry->object;
	const bool proven = entry->lease == IPCK_LEASE_FREE;
	const struct ipck_process *unread = proven ? NULL : find_unread_process(snapshot, object);

	if (object->type == IPCK_PMSG && object->posix.count)
		ipck_decide(trial, index, IPCK_UNKNOWN, IPCK_MESSAGES)->number =
			object->posix.count;
	else if (!entry->readable)
		ipck_decide(trial, index, IPCK_UNKNOWN, IPCK_UNREADABLE);
	else if (snapshot->blindness)
		ipck_decide(trial, index, IPCK_UNKNOWN, IPCK_BLIND)->number = snapshot->blindness;
	else if (!proven && snapshot->inner_pids)
		ipck_decide(trial, index, IPCK_UNKNOWN, IPCK_PIDS_HIDDEN);
	else if (unread)
		ipck_decide(trial, index, IPCK_UNKNOWN, IPCK_FILES_HIDDEN)->process = unread;
	else
		ipck_decide(trial, index, IPCK_STALE, IPCK_NOT_HELD);
}

void ipck_apply_file_rules(const struct ipck_trial *trial)
{
	for (size_t i = 0; i < trial->survey->count; i++) {
		if (ipck_is_open(trial, i) && ipck_is_posix(ipck_trial_object(trial, i)->type))
			judge_file(trial, i);
	}
}
