/* User namespaces, which give the same user different numbers. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/result.h"

/* No user or group has this number. */
#define IPCK_NO_ID UINT32_MAX

enum {
	IPCK_ID_RANGES = 340 /* the most that the kernel allows */
};

struct ipck_id_range {
	uint32_t inside, outside; /* the first number on each side */
	uint32_t count;
};

/* A uid_map or a gid_map. */
struct ipck_id_map {
	size_t count;
	struct ipck_id_range ranges[IPCK_ID_RANGES];
};

/* The calling process's user namespace. */
struct ipck_user_namespace {
	uint64_t inode;
	struct ipck_id_map uids; /* compared instead if a process's ns/user cannot be read */
};

/* Without /proc, it leaves the inode 0 and the map empty. */
void ipck_user_namespace_read(struct ipck_user_namespace *own);

/*
 * Reads how the users of a process translate to ours. `dir` is its folder in /proc. Fails only
 * when memory or descriptors run out.
 */
IPCK_CHECKED int ipck_uid_map_read(int dir, const struct ipck_user_namespace *own,
				   struct ipck_id_map *map);

/* Our number for a user of that process, or IPCK_NO_ID. */
uint32_t ipck_id_map_outside(const struct ipck_id_map *map, uint32_t inside);

/*
 * The number that the kernel shows us for a user, or a group, that our namespace cannot name:
 * mostly 65534. IPCK_NO_ID if it can name all.
 */
uint32_t ipck_unnamed_uid(void);
uint32_t ipck_unnamed_gid(void);
