/* Making System V objects, and changing their owner, mode and size. */
#pragma once

#include "ipc/object.h"

/* An object to make. */
struct ipck_request {
	enum ipck_type type;
	uint64_t size; /* bytes of a segment, semaphores of a set */
	uint32_t mode;
	bool random_key; /* else `key`, which may be the private one */
	uint32_t key;
	bool huge_pages;
};

/* So many objects of one size. */
struct ipck_batch {
	enum ipck_type type;
	uint64_t size; /* bytes of a segment, semaphores of a set */
	uint64_t count;
	bool huge_pages;
	bool anonymous; /* a shared mapping in place of a segment */
};

/* Settings to change; each counts only if its flag is set. */
struct ipck_change {
	bool set_mode, set_uid, set_gid, set_queue_bytes;
	uint32_t mode, uid, gid;
	uint64_t queue_bytes;
};

/* Always makes a new object: -EEXIST if the key is taken. */
IPCK_CHECKED int ipck_object_create(const struct ipck_request *request, int32_t *id);

/* Keeps a segment out of swap, or lets it go again. */
IPCK_CHECKED int ipck_segment_lock(int32_t id, bool locked);

/* Whether RLIMIT_MEMLOCK is the cause of that failure to lock. */
bool ipck_error_means_memlock(int error);

/* Applies all of the change in one call, or none of it. */
IPCK_CHECKED int ipck_object_change(const struct ipck_object *object,
				    const struct ipck_change *change);
