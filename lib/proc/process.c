/* Look-ups in a snapshot. No system calls. */
#include "proc/process.h"

#include <errno.h>
#include <stdlib.h>

#include "base/array.h"

static int by_pid(const void *left, const void *right)
{
	const struct ipck_process *a = left, *b = right;

	return IPCK_COMPARE(a->pid, b->pid);
}

static int by_target(const void *left, const void *right)
{
	const struct ipck_ref *a = left, *b = right;

	if (a->kind != b->kind)
		return IPCK_COMPARE(a->kind, b->kind);
	if (a->number != b->number)
		return IPCK_COMPARE(a->number, b->number);
	if (a->pid != b->pid)
		return IPCK_COMPARE(a->pid, b->pid);
	return IPCK_COMPARE(a->semaphore, b->semaphore);
}

const struct ipck_process *ipck_process_find(const struct ipck_snapshot *snapshot, int32_t pid)
{
	const struct ipck_process key = { .pid = pid };

	if (!snapshot->process_count)
		return NULL;
	return bsearch(&key, snapshot->processes, snapshot->process_count, sizeof(key), by_pid);
}

const struct ipck_ref *ipck_refs_find(const struct ipck_snapshot *snapshot, enum ipck_ref_kind kind,
				      uint64_t number, size_t *count)
{
	const struct ipck_ref key = { .kind = kind, .number = number };
	const size_t first = ipck_array_lower_bound(&key, snapshot->refs, snapshot->ref_count,
						    sizeof(key), by_target);
	size_t end = first;

	while (end < snapshot->ref_count && snapshot->refs[end].kind == kind &&
	       snapshot->refs[end].number == number)
		end++;
	*count = end - first;
	return *count ? &snapshot->refs[first] : NULL;
}

int ipck_snapshot_add_ref(struct ipck_snapshot *snapshot, struct ipck_ref ref)
{
	struct ipck_ref *slot = IPCK_APPEND(snapshot->refs, snapshot->ref_count);

	if (!slot)
		return -ENOMEM;
	*slot = ref;
	return 0;
}

void ipck_snapshot_sort(struct ipck_snapshot *snapshot)
{
	ipck_array_sort(snapshot->processes, snapshot->process_count, sizeof(*snapshot->processes),
			by_pid);
	ipck_array_sort(snapshot->refs, snapshot->ref_count, sizeof(*snapshot->refs), by_target);
}

const struct ipck_process *ipck_find_hidden_holder(const struct ipck_snapshot *snapshot,
						   const struct ipck_object *file)
{
	if (!snapshot->has_hidden_files)
		return NULL;
	for (size_t i = 0; i < snapshot->process_count; i++) {
		const struct ipck_process *process = &snapshot->processes[i];

		if (process->files_hidden && ipck_process_may_use(process, file))
			return process;
	}
	return NULL;
}

void ipck_snapshot_clear(struct ipck_snapshot *snapshot)
{
	for (size_t i = 0; i < snapshot->process_count; i++)
		free(snapshot->processes[i].groups);
	for (size_t i = 0; i < snapshot->unlinked_count; i++) {
		ipck_object_free_name(&snapshot->unlinked[i].object);
		free(snapshot->unlinked[i].folder);
	}
	for (size_t i = 0; i < snapshot->image_count; i++) {
		free(snapshot->images[i]->files);
		free(snapshot->images[i]);
	}
	for (size_t i = 0; i < snapshot->unit_count; i++) {
		free(snapshot->units[i]->cgroup);
		free(snapshot->units[i]);
	}
	free(snapshot->processes);
	free(snapshot->refs);
	free(snapshot->unlinked);
	free(snapshot->images);
	free(snapshot->units);
	*snapshot = (struct ipck_snapshot){ .code_files = snapshot->code_files,
					    .code_file_count = snapshot->code_file_count };
}

void ipck_snapshot_free(struct ipck_snapshot *snapshot)
{
	ipck_snapshot_clear(snapshot);
	for (size_t i = 0; i < snapshot->code_file_count; i++)
		free(snapshot->code_files[i]);
	free(snapshot->code_files);
	*snapshot = (struct ipck_snapshot){ 0 };
}

bool ipck_process_may_be_in(const struct ipck_process *process, uint64_t ipc_namespace)
{
	if (!process->ipc_namespace || !ipc_namespace)
		return true;
	return process->ipc_namespace == ipc_namespace ||
	       process->thread_namespace == ipc_namespace;
}

static bool contains(const uint32_t *ids, size_t count, uint32_t id)
{
	for (size_t i = 0; i < count; i++) {
		if (ids[i] == id)
			return true;
	}
	return false;
}

bool ipck_process_has_uid(const struct ipck_process *process, uint32_t uid)
{
	return contains(process->uids, IPCK_ID_KINDS, uid);
}

bool ipck_process_is_root(const struct ipck_process *process)
{
	return ipck_process_has_uid(process, 0) || ipck_process_has_uid(process, process->root_uid);
}

static bool in_group(const struct ipck_process *process, uint32_t gid)
{
	return contains(process->gids, IPCK_ID_KINDS, gid) ||
	       contains(process->groups, process->group_count, gid);
}

bool ipck_process_admitted(const struct ipck_process *process, const struct ipck_object *object)
{
	/* An owner can always change the mode. */
	if (ipck_process_has_uid(process, object->uid) ||
	    ipck_process_has_uid(process, object->cuid) || object->mode & 0006)
		return true;
	return object->mode & 0060 &&
	       (in_group(process, object->gid) || in_group(process, object->cgid));
}

bool ipck_process_may_use(const struct ipck_process *process, const struct ipck_object *object)
{
	return process->privileged || ipck_process_is_root(process) ||
	       ipck_process_admitted(process, object);
}
