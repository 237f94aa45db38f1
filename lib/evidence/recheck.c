/* Reading the evidence again. */
#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
#include "evidence/evidence.h"
#include "ipc/access.h"
#include "ipc/sysv.h"

/* Where the entry of an object is, so that a new listing can find it quickly. */
struct slot {
	uint64_t identity;
	size_t index;
};

struct refresh {
	struct ipck_evidence *evidence;
	struct slot *slots; /* by identity */
	size_t count;
};

/* A hash of the type and the id or name. If two should collide, both look changed and stay. */
static uint64_t identity_of(const struct ipck_object *object)
{
	const uint64_t fnv_prime = UINT64_C(0x100000001b3);
	const char *name = ipck_is_posix(object->type) ? object->posix.name : "";
	uint64_t hash = (uint32_t)object->id;

	for (; *name; name++)
		hash = (hash ^ (unsigned char)*name) * fnv_prime;
	return hash * IPCK_TYPE_COUNT + object->type;
}

static int by_identity(const void *left, const void *right)
{
	const struct slot *a = left, *b = right;

	return IPCK_COMPARE(a->identity, b->identity);
}

static int refresh_entry(const struct ipck_object *object, void *context)
{
	const struct refresh *refresh = context;
	const struct slot key = { .identity = identity_of(object) };
	const struct slot *slot =
		bsearch(&key, refresh->slots, refresh->count, sizeof(key), by_identity);

	if (!slot)
		return ipck_evidence_add(refresh->evidence, object);
	struct ipck_entry *entry = &refresh->evidence->entries[slot->index];

	entry->gone = false;
	if (ipck_object_same(&entry->object, object))
		return 0;
	free(entry->semaphores);
	ipck_object_free_name(&entry->object);
	*entry = (struct ipck_entry){ .object = *object };
	return ipck_object_copy_name(&entry->object);
}

int ipck_evidence_refresh(struct ipck_evidence *evidence)
{
	struct refresh refresh = { .evidence = evidence,
				   .slots = calloc(evidence->count + 1, sizeof(*refresh.slots)),
				   .count = evidence->count };

	if (!refresh.slots)
		return -ENOMEM;
	for (size_t i = 0; i < evidence->count; i++) {
		refresh.slots[i].identity = identity_of(&evidence->entries[i].object);
		refresh.slots[i].index = i;
		evidence->entries[i].gone = true; /* until the listing shows it */
	}
	ipck_array_sort(refresh.slots, refresh.count, sizeof(*refresh.slots), by_identity);
	const int error =
		ipck_objects_each(&evidence->dirs, evidence->types, refresh_entry, &refresh);

	free(refresh.slots);
	return error;
}

static bool is_untouched(const struct ipck_semaphore *then, const struct ipck_semaphore *now)
{
	if (now->ncount || now->zcount)
		return false;
	return now->pid == then->pid && now->value == then->value;
}

static int confirm_semaphores(const struct ipck_entry *entry)
{
	const uint32_t count = entry->object.sem.nsems;
	struct ipck_semaphore *now = calloc(count, sizeof(*now));
	int error = now ? ipck_semaphores_read(&entry->object, now) : -ENOMEM;

	for (uint32_t i = 0; !error && i < count; i++) {
		if (!is_untouched(&entry->semaphores[i], &now[i]))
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
		error = ipck_object_get(dirs, ipck_object_handle(then), &now);
	if (error)
		return error;
	/*
	 * A lease finds holders that the snapshot missed: a descriptor that is being passed through
	 * a socket, or one that was opened after the snapshot.
	 */
	if (ipck_is_posix(then->type))
		error = ipck_lease_try(dirs, then, &lease);
	if (error && entry->readable)
		return error;
	return ipck_object_same(then, &now) && lease != IPCK_LEASE_REFUSED ? 0 : -EBUSY;
}
