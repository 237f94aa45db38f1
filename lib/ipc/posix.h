/* POSIX objects. Names begin with a slash. Functions return 0 or a negative errno. */
#pragma once

#include <sys/stat.h>

#include "ipc/create.h"
#include "ipc/posix_dirs.h"

enum {
	IPCK_NAME_SIZE = 258
};

/* A name as typed, with or without its slash. -EINVAL or -ENAMETOOLONG if the type cannot have it.
 */
int ipck_posix_name(enum ipck_type type, const char *text, char name[IPCK_NAME_SIZE]);

/* In the order of their names. Only regular files are objects. A name lasts for the visit. */
int ipck_posix_each(const struct ipck_posix_dirs *dirs, enum ipck_type type, ipck_object_fn *visit,
		    void *context);

/* The record points to `name`. -EISDIR for a name that is not a regular file's. */
int ipck_posix_get(const struct ipck_posix_dirs *dirs, enum ipck_type type, const char *name,
		   struct ipck_object *object);

int ipck_posix_remove(const struct ipck_posix_dirs *dirs, enum ipck_type type, const char *name);

/* Always makes a new one, in this process's own /dev/shm. `size` is a semaphore's value. */
int ipck_posix_create(const struct ipck_request *request, const char *name,
		      const struct ipck_change *owner);

/*
 * Opens the object for reading and returns the descriptor. If another file has taken its name,
 * this neither blocks on it nor follows it, and returns -ENOENT.
 */
int ipck_posix_open(const struct ipck_posix_dirs *dirs, const struct ipck_object *object,
		    int flags);

/* Returns -EACCES if this process may not read the object. It does not open it. */
int ipck_posix_test_read(const struct ipck_posix_dirs *dirs, const struct ipck_object *object);

/* Fills in what a file's status tells. */
void ipck_posix_describe(const struct stat *status, struct ipck_object *object);

/* The type of a file in /dev/shm, and in `*name` the part of `file` that names it. */
enum ipck_type ipck_posix_classify(const char *file, const char **name);
