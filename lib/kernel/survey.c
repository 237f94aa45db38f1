#include "kernel/survey.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "kernel/call.h"

static int add_entry(const struct ipck_object *object, void *context)
{
	struct ipck_survey *survey = context;
	struct ipck_entry *entry = IPCK_APPEND(survey->entries, survey->count);

	if (!entry)
		return -ENOMEM;
	entry->object = *object;
	return 0;
}

int ipck_survey_list(struct ipck_survey *survey, ipck_types types)
{
	return ipck_objects_each(types, add_entry, survey);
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

static int by_number(const void *left, const void *right)
{
	return IPCK_COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}

/* Root is always among the uids: its processes can act as any user. */
static void find_interest(const struct ipck_survey *survey, uint32_t *uids,
			  struct ipck_interest *interest)
{
	size_t count = 1;

	*interest = (struct ipck_interest){ .uids = uids };
	for (size_t i = 0; i < survey->count; i++) {
		const struct ipck_object *object = &survey->entries[i].object;

		if (object->type == IPCK_SHM && object->shm.nattch) {
			interest->attachments = true;
			continue;
		}
		interest->waits |= object->type == IPCK_SEM || object->type == IPCK_MSG;
		interest->all_uids |= (object->mode & 0066) != 0;
		if (object->uid != uids[count - 1])
			uids[count++] = object->uid;
		if (object->cuid && object->cuid != object->uid)
			uids[count++] = object->cuid;
		interest->uid_count = count;
	}
	ipck_array_sort(uids, count, sizeof(*uids), by_number);
}

int ipck_survey_examine(struct ipck_survey *survey)
{
	struct ipck_interest interest;
	int error = 0;

	for (size_t i = 0; !error && i < survey->count; i++) {
		if (!survey->entries[i].examined)
			error = examine_entry(&survey->entries[i]);
	}
	if (error || !survey->count)
		return error;
	uint32_t *uids = calloc(survey->count * 2 + 1, sizeof(*uids));

	if (!uids)
		return -ENOMEM;
	find_interest(survey, uids, &interest);
	ipck_snapshot_free(&survey->snapshot);
	error = ipck_snapshot_take(&interest, &survey->images, &survey->snapshot);
	free(uids);
	return error;
}

struct place {
	uint64_t name;
	size_t index;
};

struct refresh {
	struct ipck_survey *survey;
	struct place *places;
	size_t count;
};

static uint64_t name_of(const struct ipck_object *object)
{
	return (uint64_t)object->type << 32 | (uint32_t)object->id;
}

static int by_name(const void *left, const void *right)
{
	return IPCK_COMPARE(((const struct place *)left)->name,
			    ((const struct place *)right)->name);
}

static int refresh_entry(const struct ipck_object *object, void *context)
{
	const struct refresh *refresh = context;
	const struct place key = { .name = name_of(object) };
	const struct place *place =
		bsearch(&key, refresh->places, refresh->count, sizeof(key), by_name);

	if (!place)
		return add_entry(object, refresh->survey);
	struct ipck_entry *entry = &refresh->survey->entries[place->index];

	entry->gone = false;
	if (!ipck_object_same(&entry->object, object)) {
		free(entry->semaphores);
		*entry = (struct ipck_entry){ .object = *object };
	}
	return 0;
}

int ipck_survey_refresh(struct ipck_survey *survey, ipck_types types)
{
	struct refresh refresh = { survey, calloc(survey->count + 1, sizeof(struct place)),
				   survey->count };

	if (!refresh.places)
		return -ENOMEM;
	for (size_t i = 0; i < survey->count; i++) {
		refresh.places[i] = (struct place){ name_of(&survey->entries[i].object), i };
		survey->entries[i].gone = true;
	}
	ipck_array_sort(refresh.places, refresh.count, sizeof(*refresh.places), by_name);
	const int error = ipck_objects_each(types, refresh_entry, &refresh);

	free(refresh.places);
	return error ? error : ipck_survey_examine(survey);
}

int ipck_survey_copy(const struct ipck_survey *survey, struct ipck_survey *copy)
{
	*copy = (struct ipck_survey){ 0 };
	for (const struct ipck_entry *from = survey->entries; copy->count < survey->count; from++) {
		struct ipck_entry *to = IPCK_APPEND(copy->entries, copy->count);

		if (!to)
			return -ENOMEM;
		*to = *from;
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
	for (size_t i = 0; i < survey->count; i++)
		free(survey->entries[i].semaphores);
	free(survey->entries);
	free(survey->images.files);
	ipck_snapshot_free(&survey->snapshot);
	*survey = (struct ipck_survey){ 0 };
}

static int confirm_semaphores(const struct ipck_entry *entry)
{
	const uint32_t count = entry->object.sem.nsems;
	struct ipck_semaphore *now = calloc(count, sizeof(*now));
	int error =
		now ? ipck_semaphores_read(&entry->object, IPCK_VALUES_THAT_MATTER, now) : -ENOMEM;

	for (uint32_t i = 0; !error && i < count; i++) {
		if (now[i].pid != entry->semaphores[i].pid || now[i].ncount || now[i].zcount ||
		    now[i].value != entry->semaphores[i].value)
			error = -EBUSY;
	}
	free(now);
	return error;
}

int ipck_entry_confirm(const struct ipck_entry *entry)
{
	struct ipck_object now;
	int error = entry->semaphores ? confirm_semaphores(entry) : 0;

	if (!error)
		error = ipck_object_get(entry->object.type, entry->object.id, &now);
	if (error)
		return error;
	return ipck_object_same(&entry->object, &now) ? 0 : -EBUSY;
}
