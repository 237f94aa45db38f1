/* Reading the evidence again. */
#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
#include "evidence/evidence.h"

struct place {
	uint64_t name;
	size_t index;
};

struct refresh {
	struct ipck_evidence *evidence;
	struct place *places;
	size_t count;
};

static uint64_t name_of(const struct ipck_object *object)
{
	uint64_t name = (uint32_t)object->id;

	/* FNV-1a. If two names should collide, both objects look changed and are spared. */
	for (const char *c = ipck_is_posix(object->type) ? object->posix.name : ""; *c; c++)
		name = (name ^ (unsigned char)*c) * UINT64_C(0x100000001b3);
	return name * IPCK_TYPE_COUNT + object->type;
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
		return ipck_evidence_add(object, refresh->evidence);
	struct ipck_entry *entry = &refresh->evidence->entries[place->index];

	entry->gone = false;
	if (ipck_object_same(&entry->object, object))
		return 0;
	free(entry->semaphores);
	ipck_object_free_name(&entry->object);
	*entry = (struct ipck_entry){ .object = *object };
	return ipck_object_own_name(&entry->object) ? 0 : -ENOMEM;
}

int ipck_evidence_refresh(struct ipck_evidence *evidence)
{
	struct refresh refresh = { evidence, calloc(evidence->count + 1, sizeof(struct place)),
				   evidence->count };

	if (!refresh.places)
		return -ENOMEM;
	for (size_t i = 0; i < evidence->count; i++) {
		refresh.places[i] = (struct place){ name_of(&evidence->entries[i].object), i };
		evidence->entries[i].gone = true;
	}
	ipck_array_sort(refresh.places, refresh.count, sizeof(*refresh.places), by_name);
	const int error =
		ipck_objects_each(&evidence->dirs, evidence->types, refresh_entry, &refresh);

	free(refresh.places);
	return error;
}

static int confirm_semaphores(const struct ipck_entry *entry)
{
	const uint32_t count = entry->object.sem.nsems;
	struct ipck_semaphore *now = calloc(count, sizeof(*now));
	int error = now ? ipck_semaphores_read(&entry->object, now) : -ENOMEM;

	for (uint32_t i = 0; !error && i < count; i++) {
		if (now[i].pid != entry->semaphores[i].pid || now[i].ncount || now[i].zcount ||
		    now[i].value != entry->semaphores[i].value)
			error = -EBUSY;
	}
	free(now);
	return error;
}

int ipck_entry_confirm(const struct ipck_posix_dirs *dirs, const struct ipck_entry *entry)
{
	const struct ipck_object *then = &entry->object;
	enum ipck_lease lease = IPCK_LEASE_UNTRIED;
	struct ipck_object now;
	int error = entry->semaphores ? confirm_semaphores(entry) : 0;

	if (!error)
		error = ipck_is_posix(then->type)
				? ipck_posix_get(dirs, then->type, then->posix.name, &now)
				: ipck_object_get(then->type, then->id, &now);
	if (error)
		return error;
	/* /proc hides a descriptor that is on its way through a socket, or was opened just now. */
	if (ipck_is_posix(then->type))
		error = ipck_lease_try(dirs, then, &lease);
	if (error && entry->readable)
		return error;
	return ipck_object_same(then, &now) && lease != IPCK_LEASE_REFUSED ? 0 : -EBUSY;
}
