#include "evidence/evidence.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"
#include "ipc/call.h"
#include "ipc/permission.h"

int ipck_survey_add(const struct ipck_object *object, void *survey)
{
	struct ipck_survey *to = survey;
	struct ipck_entry *entry = IPCK_APPEND(to->entries, to->count);

	if (!entry)
		return -ENOMEM;
	entry->object = *object;
	return ipck_object_own_name(&entry->object) ? 0 : -ENOMEM;
}

int ipck_survey_list(struct ipck_survey *survey)
{
	return ipck_objects_each(&survey->realm, survey->types, ipck_survey_add, survey);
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
static bool has_raw_pids(const struct ipck_survey *survey)
{
	struct ipck_object copy;

	if (!ipck_kernel_is_at_least(4, 17))
		return true;
	if (!survey->count || ipck_is_posix(survey->entries[0].object.type))
		return false;
	const struct ipck_object *object = &survey->entries[0].object;

	return ipck_call_stat(object->type, object->id, IPCK_STAT_ANY, &copy) == -EINVAL &&
	       ipck_call_stat(object->type, object->id, IPCK_STAT, &copy) == 0;
}

static int add_object_interest(const struct ipck_survey *survey, const struct ipck_object *object,
			       struct ipck_interest *interest)
{
	int error = ipck_numbers_add(&interest->namespaces, survey->ipc_namespace);

	/* An attached segment is live, whatever its users' code is. */
	if (object->type == IPCK_SHM && object->shm.nattch) {
		interest->attachments = true;
		return error;
	}
	interest->waits |= object->type != IPCK_SHM;
	interest->all_uids |= (object->mode & 0066) != 0;
	interest->pid_namespaces |= survey->has_raw_pids;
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

int ipck_survey_examine(struct ipck_survey *survey, struct ipck_interest *interest)
{
	const struct ipck_caller caller = ipck_caller_read();
	int error = 0;

	survey->ipc_namespace = ipck_namespace_current();
	survey->has_raw_pids = has_raw_pids(survey);
	for (size_t i = 0; !error && i < survey->count; i++) {
		struct ipck_entry *entry = &survey->entries[i];

		entry->removable = ipck_may_remove(&caller, &survey->realm, &entry->object);
		if (ipck_is_posix(entry->object.type))
			continue;
		if (!entry->examined)
			error = examine_entry(entry);
		if (!error)
			error = add_object_interest(survey, &entry->object, interest);
	}
	if (!error && survey->types & IPCK_DEV_SHM_TYPES)
		error = add_folder_interest(survey->realm.shm, interest);
	if (!error && survey->types & IPCK_TYPE_BIT(IPCK_PMSG))
		error = add_folder_interest(survey->realm.mqueue, interest);
	return error;
}

int ipck_survey_complete(struct ipck_survey *survey, const struct ipck_snapshot *snapshot)
{
	survey->snapshot = snapshot;
	const int error = ipck_survey_examine_files(survey);

	return error ? error : ipck_survey_read_accounts(survey);
}

int ipck_survey_copy(const struct ipck_survey *survey, struct ipck_survey *copy)
{
	*copy = (struct ipck_survey){ .types = survey->types,
				      .realm = survey->realm,
				      .container = survey->container,
				      .may_lease = survey->may_lease };
	for (const struct ipck_entry *from = survey->entries; copy->count < survey->count; from++) {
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

void ipck_survey_free(struct ipck_survey *survey)
{
	for (size_t i = 0; i < survey->count; i++) {
		free(survey->entries[i].semaphores);
		ipck_object_free_name(&survey->entries[i].object);
	}
	free(survey->entries);
	free(survey->accounts);
	*survey = (struct ipck_survey){ 0 };
}
