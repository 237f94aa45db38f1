#include "ipc/sysv.h"

#include <errno.h>

#include "base/array.h"
#include "ipc/call.h"

static int copy_if_wanted(const struct ipck_object *object, void *context)
{
	struct ipck_object *wanted = context;

	if (object->id != wanted->id)
		return 0;
	*wanted = *object;
	return 1;
}

int ipck_sysv_get(enum ipck_type type, int32_t id, struct ipck_object *object)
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
	result = ipck_sysv_each(type, copy_if_wanted, object);
	return result > 0 ? 0 : -EACCES;
}

int ipck_sysv_stat(enum ipck_type type, int32_t id, struct ipck_object *object)
{
	return ipck_call_stat(type, id, IPCK_STAT, object);
}

int ipck_sysv_find(enum ipck_type type, uint32_t key, int32_t *id)
{
	/* Asking for the private key would make a new object. */
	if (key == IPCK_KEY_PRIVATE)
		return -ENOENT;
	const int result = ipck_call_get(type, key, 0, 0);

	if (result < 0)
		return result;
	*id = result;
	return 0;
}

int ipck_sysv_remove(enum ipck_type type, int32_t id)
{
	union ipck_buffer unused = { 0 };

	return ipck_call_control(type, id, IPCK_REMOVE, &unused);
}

void ipck_sysv_discard(enum ipck_type type, int32_t id)
{
	const int error = ipck_sysv_remove(type, id);

	(void)error;
}

bool ipck_sysv_readable(enum ipck_type type, int32_t id)
{
	struct ipck_object object;

	return ipck_call_stat(type, id, IPCK_STAT, &object) != -EACCES;
}

static int read_semaphore(const struct ipck_object *set, int index,
			  struct ipck_semaphore *semaphore)
{
	/*
	 * Read the waiters before the pid. A waiter that wakes up meanwhile leaves its pid on the
	 * semaphore, so it shows in one of the two.
	 */
	static const int commands[] = { GETNCNT, GETZCNT, GETPID, GETVAL };
	int answers[IPCK_COUNT(commands)];

	for (size_t i = 0; i < IPCK_COUNT(commands); i++) {
		answers[i] = semctl(set->id, index, commands[i]);
		if (answers[i] < 0)
			return -errno;
	}
	*semaphore = (struct ipck_semaphore){ .ncount = (uint32_t)answers[0],
					      .zcount = (uint32_t)answers[1],
					      .pid = answers[2],
					      .value = (uint32_t)answers[3] };
	return 0;
}

int ipck_semaphores_read(const struct ipck_object *set, struct ipck_semaphore *semaphores)
{
	/* Not GETALL: it would overrun the buffer if the id came to name a larger set. */
	for (uint32_t i = 0; i < set->sem.nsems; i++) {
		const int error = read_semaphore(set, (int)i, &semaphores[i]);

		if (error == -EINVAL || error == -EIDRM)
			return -ENOENT;
		if (error)
			return error;
	}
	return 0;
}

bool ipck_sysv_has_stat_any(const struct ipck_object *object)
{
	struct ipck_object copy;

	if (ipck_call_stat(object->type, object->id, IPCK_STAT_ANY, &copy) != -EINVAL)
		return true;
	/* An object that has gone gives that error too, and proves nothing. */
	return ipck_call_stat(object->type, object->id, IPCK_STAT, &copy) != 0;
}
