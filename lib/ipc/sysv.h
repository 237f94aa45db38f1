/* Existing System V objects. For objects of any type, use ipc/access.h. */
#pragma once

#include "ipc/object.h"

/* Visits every object of a type, in the kernel's order. -ENOSYS if the kernel lacks the type. */
IPCK_CHECKED int ipck_sysv_each(enum ipck_type type, ipck_object_fn *visit, void *context);

/* Reads one object, in constant time and without read permission. -ENOENT if there is none. */
IPCK_CHECKED int ipck_sysv_get(enum ipck_type type, int32_t id, struct ipck_object *object);

/* The same, but only with read permission: -EACCES without. */
IPCK_CHECKED int ipck_sysv_stat(enum ipck_type type, int32_t id, struct ipck_object *object);

/* Sets `*id` to that of the object with this key. -ENOENT if there is none. */
IPCK_CHECKED int ipck_sysv_find(enum ipck_type type, uint32_t key, int32_t *id);

/* Removes the object, in use or not. The kernel says -EINVAL if there is none. */
IPCK_CHECKED int ipck_sysv_remove(enum ipck_type type, int32_t id);

/* Removes an object that this process has just made. That fails only if it has gone already. */
void ipck_sysv_discard(enum ipck_type type, int32_t id);

/* Whether the kernel would let this process read the object. */
bool ipck_sysv_readable(enum ipck_type type, int32_t id);

/* Fills one element for each semaphore of the set. -ENOENT if the set has gone. */
IPCK_CHECKED int ipck_semaphores_read(const struct ipck_object *set,
				      struct ipck_semaphore *semaphores);

/* Whether the kernel knows the *_STAT_ANY commands of Linux 4.17, as tried on this object. */
bool ipck_sysv_has_stat_any(const struct ipck_object *object);
