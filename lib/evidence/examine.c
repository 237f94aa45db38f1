/* Reading what the objects themselves show, and working out what matters of the processes. */
#include <errno.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/system.h"
#include "evidence/parts.h"
#include "ipc/access.h"
#include "ipc/namespace.h"
#include "ipc/permission.h"
#include "ipc/sysv.h"

static void note_answer(struct ipck_entry *entry, int error)
{
	entry->examined = true;
	entry->readable = !error;
	entry->gone = ipck_error_means_gone(error);
}

static int examine_set(struct ipck_entry *entry)
{
	entry->semaphores = calloc(entry->object.sem.nsems, sizeof(*entry->semaphores));
	if (!entry->semaphores)
		return -ENOMEM;
	note_answer(entry, ipck_semaphores_read(&entry->object, entry->semaphores));
	if (!entry->readable) {
		free(entry->semaphores);
		entry->semaphores = NULL;
	}
	return 0;
}

static int examine_entry(struct ipck_entry *entry)
{
	struct ipck_object *object = &entry->object;
	struct ipck_object fresh;

	if (object->type == IPCK_SEM)
		return examine_set(entry);
	note_answer(entry, ipck_sysv_stat(object->type, object->id, &fresh));
	/* Only this call tells a queue's capacity. */
	if (entry->readable && object->type == IPCK_MSG)
		*object = fresh;
	return 0;
}

/* Linux 4.17 brought both the *_STAT_ANY commands and the translation of pids. */
static bool has_raw_pids(const struct ipck_evidence *evidence)
{
	if (!ipck_kernel_is_at_least(4, 17))
		return true;
	if (!evidence->count || ipck_is_posix(evidence->entries[0].object.type))
		return false;
	return !ipck_sysv_has_stat_any(&evidence->entries[0].object);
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
	/* If its mode admits the group or others, any user's program may want it. */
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
