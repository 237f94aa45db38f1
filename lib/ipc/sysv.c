/* Calls on one existing object. */
#include "ipc/object.h"

#include <errno.h>

#include "ipc/call.h"

static int copy_if_wanted(const struct ipck_object *object, void *context)
{
	struct ipck_object *wanted = context;

	if (object->id != wanted->id)
		return 0;
	*wanted = *object;
	return 1;
}

int ipck_object_get(enum ipck_type type, int32_t id, struct ipck_object *object)
{
	/* The kernel reduces an id to its index, so the slot may hold a later object. */
	if (ipck_call_stat(type, id, IPCK_STAT_ANY, object) == 0)
		return object->id == id ? 0 : -ENOENT;
	int result = ipck_call_stat(type, id, IPCK_STAT, object);

	if (result == -EINVAL || result == -EIDRM)
		return -ENOENT;
	if (result != -EACCES)
		return result;
	/* Before Linux 4.17 only the table shows an object that we may not read. */
	object->id = id;
	result = ipck_object_each(type, copy_if_wanted, object);
	return result > 0 ? 0 : -EACCES;
}

int ipck_object_find(enum ipck_type type, uint32_t key, int32_t *id)
{
	/* The private key would make a new object. */
	const int result = key == IPCK_KEY_PRIVATE ? -ENOENT : ipck_call_get(type, key, 0, 0);

	if (result < 0)
		return result;
	*id = result;
	return 0;
}

int ipck_object_remove(enum ipck_type type, int32_t id)
{
	union ipck_buffer unused = { 0 };

	return ipck_call_control(type, id, IPCK_REMOVE, &unused);
}

bool ipck_object_readable(enum ipck_type type, int32_t id)
{
	struct ipck_object object;

	return ipck_call_stat(type, id, IPCK_STAT, &object) != -EACCES;
}

static int read_semaphore(const struct ipck_object *set, int index,
			  struct ipck_semaphore *semaphore)
{
	int ncount, zcount, pid, value;

	/* Waiters first: one that is let through before the pid is read leaves its pid. */
	if ((ncount = semctl(set->id, index, GETNCNT)) < 0 ||
	    (zcount = semctl(set->id, index, GETZCNT)) < 0 ||
	    (pid = semctl(set->id, index, GETPID)) < 0 ||
	    (value = semctl(set->id, index, GETVAL)) < 0)
		return -errno;
	*semaphore =
		(struct ipck_semaphore){ (uint32_t)value, (uint32_t)ncount, (uint32_t)zcount, pid };
	return 0;
}

int ipck_semaphores_read(const struct ipck_object *set, struct ipck_semaphore *semaphores)
{
	/* Not GETALL: it would overrun the buffer if the id came to name a larger set. */
	for (uint32_t i = 0; i < set->sem.nsems; i++) {
		const int error = read_semaphore(set, (int)i, &semaphores[i]);

		if (error)
			return error == -EINVAL || error == -EIDRM ? -ENOENT : error;
	}
	return 0;
}
