#include "kernel/survey.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"
#include "kernel/call.h"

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
		error = ipck_semaphores_read(object, IPCK_VALUES_THAT_MATTER, entry->semaphores);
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

/* Root is always among the uids: its processes can act as any user. */
static void find_interest(const struct ipck_survey *survey, uint32_t *uids,
			  struct ipck_interest *interest)
{
	size_t count = 1;

	*interest = (struct ipck_interest){ .uids = uids };
	if (survey->types & IPCK_DEV_SHM_TYPES)
		interest->shm_device = ipck_file_device(survey->realm.shm);
	if (survey->types & IPCK_TYPE_BIT(IPCK_PMSG))
		interest->mqueue_device = ipck_file_device(survey->realm.mqueue);
	for (size_t i = 0; i < survey->count; i++) {
		const struct ipck_object *object = &survey->entries[i].object;

		const bool attached = object->type == IPCK_SHM && object->shm.nattch;

		interest->attachments |= attached;
		if (attached || ipck_is_posix(object->type))
			continue;
		interest->waits |= object->type == IPCK_SEM || object->type == IPCK_MSG;
		interest->all_uids |= (object->mode & 0066) != 0;
		if (object->uid != uids[count - 1])
			uids[count++] = object->uid;
		if (object->cuid && object->cuid != object->uid)
			uids[count++] = object->cuid;
		interest->uid_count = count;
	}
	ipck_array_sort(uids, count, sizeof(*uids), ipck_compare_u32);
}

int ipck_survey_examine(struct ipck_survey *survey)
{
	struct ipck_interest interest;
	int error = 0;

	for (size_t i = 0; !error && i < survey->count; i++) {
		if (!survey->entries[i].examined && !ipck_is_posix(survey->entries[i].object.type))
			error = examine_entry(&survey->entries[i]);
	}
	if (error || (!survey->count && !(survey->types & IPCK_POSIX_TYPES)))
		return error;
	uint32_t *uids = calloc(survey->count * 2 + 1, sizeof(*uids));

	if (!uids)
		return -ENOMEM;
	find_interest(survey, uids, &interest);
	ipck_snapshot_free(&survey->snapshot);
	error = ipck_snapshot_take(&interest, &survey->images, &survey->snapshot);
	free(uids);
	return error ? error : ipck_survey_examine_files(survey);
}

int ipck_survey_copy(const struct ipck_survey *survey, struct ipck_survey *copy)
{
	*copy = (struct ipck_survey){ .types = survey->types, .realm = survey->realm };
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
	free(survey->images.files);
	ipck_snapshot_free(&survey->snapshot);
	*survey = (struct ipck_survey){ 0 };
}
