/* The pids that the kernel records on an object, and their order. */
#include "verdict/judge.h"

size_t ipck_entry_pid_count(const struct ipck_entry *entry)
{
	if (entry->object.type == IPCK_SEM)
		return entry->semaphores ? entry->object.sem.nsems : 0;
	return ipck_is_posix(entry->object.type) ? 0 : 2;
}

int32_t ipck_entry_pid(const struct ipck_entry *entry, size_t index)
{
	const struct ipck_object *object = &entry->object;

	if (object->type == IPCK_SEM)
		return entry->semaphores[index].pid;
	if (object->type == IPCK_SHM)
		return index ? object->shm.lpid : object->shm.cpid;
	return index ? object->msg.lrpid : object->msg.lspid;
}

int32_t ipck_entry_first_pid(const struct ipck_entry *entry)
{
	for (size_t i = 0; i < ipck_entry_pid_count(entry); i++) {
		if (ipck_entry_pid(entry, i))
			return ipck_entry_pid(entry, i);
	}
	return 0;
}

bool ipck_pid_precedes(const struct ipck_snapshot *snapshot, int32_t first, int32_t second)
{
	/* A pid above the latest one is from before the kernel started again at the bottom. */
	const bool first_is_before_wrap = first > snapshot->last_pid;
	const bool second_is_before_wrap = second > snapshot->last_pid;

	if (first_is_before_wrap != second_is_before_wrap)
		return first_is_before_wrap;
	return first < second;
}
