/*
 * One way to list, read and remove objects of all six types. `dirs` says where the POSIX objects
 * are, and is not looked at for a System V object.
 */
#pragma once

#include "ipc/posix_dirs.h"

/* Visits the objects of these types. A type that the kernel or `dirs` lacks has no objects. */
IPCK_CHECKED int ipck_objects_each(const struct ipck_posix_dirs *dirs, ipck_types types,
				   ipck_object_fn *visit, void *context);

/*
 * Reads one object. The record borrows the handle's name. -ENOENT if there is no such object, and
 * -EISDIR if the name is that of something else than a regular file.
 */
IPCK_CHECKED int ipck_object_get(const struct ipck_posix_dirs *dirs, struct ipck_handle handle,
				 struct ipck_object *object);

/* Removes one object, whether it is in use or not. */
IPCK_CHECKED int ipck_object_remove(const struct ipck_posix_dirs *dirs, struct ipck_handle handle);

/* Whether an error of the functions above says that the object does not exist. */
bool ipck_error_means_gone(int error);
