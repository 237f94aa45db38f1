/*
 * Looks up users and groups. A static program cannot load the modules of NSS, so it reads
 * /etc/passwd and /etc/group itself. To show names, use names.h, which remembers the answers.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum database {
	USERS,
	GROUPS,
	DATABASE_COUNT,
};

/* The name that belongs to an id, which the caller frees. NULL if there is none. */
char *account_name(enum database database, uint32_t id);

/* Whether the name exists. If it does, `*id` is set. */
bool account_id(enum database database, const char *name, uint32_t *id);

/* A user's groups, with the primary one first. An unknown user has none. The caller frees them. */
uint32_t *account_groups(uint32_t uid, size_t *count);
