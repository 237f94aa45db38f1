#include "evidence/evidence.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"
#include "ipc/call.h"
#include "ipc/permission.h"

int ipck_evidence_add(const struct ipck_object *object, void *evidence)
{
	struct ipck_evidence *to = evidence;
	struct ipck_entry *entry = IPCK_APPEND(to->entries, to->count);

	if (!entry)
		return -ENOMEM;
	entry->object = *object;
	return ipck_object_own_name(&entry->object) ? 0 : -ENOMEM;
}

int ipck_evidence_list(struct ipck_evidence *evidence)
{
	return ipck_objects_each(&evidence->dirs, evidence->types, ipck_evidence_add, evidence);
}

static int examine_entry(struct ipck_entry *entry)
{
	struct ipck_object *object = &entry->object;
	struct ipck_object fresh;
	int error;

	if (object->type == IPCK_SEM) {
		entry->semaphores = calloc(object->sem.nsems, sizeof(*entry->semaphores));
		if (!entry->semaphores)
			return -ENOMEM;
		error = ipck_semaphores_read(object, entry->semaphores);
		if (error) {
			free(entry->semaphores);
			entry->semaphores = NULL;
		}
	} else {
		error = ipck_call_stat(object->type, object->id, IPCK_STAT, &fresh);
		if (!error && object->type == IPCK_MSG)
			*object = fresh;
	}
	entry->examined = true;
	entry->readable = !error;
	entry->gone = error == -ENOENT || error == -EINVAL || error == -EIDRM;
	return 0;
}

/* Linux 4.17 brought both the *_STAT_ANY commands and the translation of pids. */
static bool has_raw_pids(const struct ipck_evidence *evidence)
{
	struct ipck_object copy;

	if (!ipck_kernel_is_at_least(4, 17))
		return true;
	if (!evidence->count || ipck_is_posix(evidence->entries[0].object.type))
		return false;
	const struct ipck_object *object = &evidence->entries[0].object;

	return ipck_call_stat(object->type, object->id, IPCK_STAT_ANY, &copy) == -EINVAL &&
	       ipck_call_stat(object->type, object->id, IPCK_STAT, &copy) == 0;
}

static int add_object_interest(const struct ipck_evidence *evidence,
			       const struct ipck_object *object, struct ipck_interest *interest)
{
	int error = ipck_numbers_add(&interest->namespaces, evidence->ipc_namespace);

	/* An attached segment is live, whatever its users' code is. */
	if (object->type == IPCK_SHM && object->shm.nattch) {
		interest->attachments = true;
		return error;
	}
	interest->waits |= object->type != IPCK_SHM;
	interest->all_uids |= (object->mode & 0066) != 0;
	interest->pid_namespaces |= evidence->has_raw_pids;
	if (!error)
		error = ipck_numbers_add(&interest->uids, object->uid);
	if (!error)
		error = ipck_numbers_add(&interest->uids, object->cuid);
	return error;
}

static int add_folder_interest(int folder, struct ipck_interest *interest)
{
	return folder < 0 ? 0 : ipck_numbers_add(&interest->devices, ipck_file_device(folder));
}

int ipck_evidence_examine(struct ipck_evidence *evidence, struct ipck_interest *interest)
{
	const struct ipck_caller caller = ipck_caller_read();
	int error = 0;

	evidence->ipc_namespace = ipck_namespace_current();
	evidence->has_raw_pids = has_raw_pids(evidence);
	for (size_t i = 0; !error && i < evidence->count; i++) {
		struct ipck_entry *entry = &evidence->entries[i];

		entry->removable = ipck_may_remove(&caller, &evidence->dirs, &entry->object);
		if (ipck_is_posix(entry->object.type))
			continue;
		if (!entry->examined)
			error = examine_entry(entry);
		if (!error)
			error = add_object_interest(evidence, &entry->object, interest);
	}
	if (!error && evidence->types & IPCK_DEV_SHM_TYPES)
		error = add_folder_interest(evidence->dirs.shm, interest);
	if (!error && evidence->types & IPCK_TYPE_BIT(IPCK_PMSG))
		error = add_folder_interest(evidence->dirs.mqueue, interest);
	return error;
}

int ipck_evidence_complete(struct ipck_evidence *evidence, const struct ipck_snapshot *snapshot)
{
	evidence->snapshot = snapshot;
	const int error = ipck_evidence_examine_files(evidence);

	return error ? error : ipck_evidence_read_accounts(evidence);
}

int ipck_evidence_copy(const struct ipck_evidence *evidence, struct ipck_evidence *copy)
{
	*copy = (struct ipck_evidence){ .types = evidence->types,
					.dirs = evidence->dirs,
					.container = evidence->container,
					.may_lease = evidence->may_lease };
	for (const struct ipck_entry *from = evidence->entries; copy->count < evidence->count;
	     from++) {
		struct ipck_entry *to = IPCK_APPEND(copy->entries, copy->count);

		if (!to)
			return -ENOMEM;
		*to = *from;
		to->semaphores = NULL;
		if (!ipck_object_own_name(&to->object))
			return -ENOMEM;
		if (!from->semaphores)
			continue;
		const size_t size = from->object.sem.nsems * sizeof(*to->semaphores);

		to->semaphores = malloc(size);
		if (!to->semaphores)
			return -ENOMEM;
		memcpy(to->semaphores, from->semaphores, size);
	}
	return 0;
}

void ipck_evidence_free(struct ipck_evidence *evidence)
{
	for (size_t i = 0; i < evidence->count; i++) {
		free(evidence->entries[i].semaphores);
		ipck_object_free_name(&evidence->entries[i].object);
	}
	free(evidence->entries);
	free(evidence->accounts);
	*evidence = (struct ipck_evidence){ 0 };
}
