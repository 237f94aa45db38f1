/* The databases of users and groups. A static program cannot load NSS, and reads the files. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum database {
	USERS,
	GROUPS,
};

/* Looks up `name` and sets `id`, or `id` if `name` is NULL. Returns the name in libc's buffer. */
const char *account_find(enum database database, const char *name, uint32_t *id);

/* A user's groups, the primary one first; none for an unknown user. The caller frees them. */
uint32_t *account_groups(uint32_t uid, size_t *count);
