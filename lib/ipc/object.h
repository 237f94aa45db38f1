/* IPC objects as plain records. Functions return 0 or a negative errno. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/system.h"

enum ipck_type {
	IPCK_SHM,
	IPCK_SEM,
	IPCK_MSG,
	IPCK_PSHM,
	IPCK_PSEM,
	IPCK_PMSG,
	IPCK_TYPE_COUNT,
};

/* A set of types, one bit each. */
typedef uint32_t ipck_types;
#define IPCK_TYPE_BIT(type) ((ipck_types)1 << (type))
#define IPCK_SYSV_TYPES \
	(IPCK_TYPE_BIT(IPCK_SHM) | IPCK_TYPE_BIT(IPCK_SEM) | IPCK_TYPE_BIT(IPCK_MSG))

#define IPCK_POSIX_TYPES \
	(IPCK_TYPE_BIT(IPCK_PSHM) | IPCK_TYPE_BIT(IPCK_PSEM) | IPCK_TYPE_BIT(IPCK_PMSG))

#define IPCK_DEV_SHM_TYPES (IPCK_TYPE_BIT(IPCK_PSHM) | IPCK_TYPE_BIT(IPCK_PSEM))

static inline bool ipck_is_posix(enum ipck_type type)
{
	return type >= IPCK_PSHM;
}

enum {
	IPCK_KEY_PRIVATE = 0,
	IPCK_MODE_ACCESS = 0777,
	IPCK_MODE_DEST = 01000, /* a removed segment or file that is still held */
	IPCK_MODE_LOCKED = 02000,
};

/*
 * Times are Unix seconds, 0 when never set. Pids are as this process sees them: 0 when never set
 * and also when the process is in a pid namespace that we cannot see. Sizes are bytes.
 */
struct ipck_object {
	enum ipck_type type;
	int32_t id;
	uint32_t key;
	uint32_t mode;
	uint32_t uid, gid;   /* the owner */
	uint32_t cuid, cgid; /* the creator */
	int64_t ctime;	     /* creation, or the last IPC_SET, SETVAL or SETALL */
	union {
		struct {
			uint64_t size, nattch;
			uint64_t rss, swap; /* only from /proc/sysvipc */
			bool has_rss;
			int32_t cpid, lpid;
			int64_t atime, dtime;
		} shm;
		struct {
			uint32_t nsems;
			int64_t otime;
		} sem;
		struct {
			uint64_t cbytes, qnum;
			uint64_t qbytes; /* only from msgctl */
			bool has_qbytes;
			int32_t lspid, lrpid;
			int64_t stime, rtime;
		} msg;
		/* It has no id or key, and its owner stands in for its creator. */
		struct {
			const char *name;
			uint64_t device, inode;
			uint64_t size, rss;
			int64_t atime;
			uint32_t count; /* a semaphore's value, or the messages in a queue */
			bool has_count;
			uint32_t maxmsg, msgsize; /* of a queue that has its count */
		} posix;
	};
};

struct ipck_semaphore {
	uint32_t value;
	uint32_t ncount; /* waiting for it to rise */
	uint32_t zcount; /* waiting for zero */
	int32_t pid;	 /* the last to change it */
};

/* "shm", and "segment". */
const char *ipck_type_name(enum ipck_type type);
const char *ipck_type_noun(enum ipck_type type);
bool ipck_type_parse(const char *name, enum ipck_type *type);

/* Returns 0 to go on; anything else ends the walk and becomes its result. */
typedef int ipck_object_fn(const struct ipck_object *object, void *context);

/* Visits every object of a System V type in the kernel's order. -ENOSYS if the kernel lacks the
 * facility. */
int ipck_object_each(enum ipck_type type, ipck_object_fn *visit, void *context);

/* One object, in constant time and without read permission. -ENOENT if there is none. */
int ipck_object_get(enum ipck_type type, int32_t id, struct ipck_object *object);

/* The id that a key stands for. -ENOENT if there is none. */
int ipck_object_find(enum ipck_type type, uint32_t key, int32_t *id);

int ipck_object_remove(enum ipck_type type, int32_t id);

/* Whether the kernel would let this process read the object. */
bool ipck_object_readable(enum ipck_type type, int32_t id);

/* Fills one element for each semaphore of the set. */
int ipck_semaphores_read(const struct ipck_object *set, struct ipck_semaphore *semaphores);

/* The latest of an object's times. The first leaves out a detach, which a crash also causes. */
int64_t ipck_object_changed(const struct ipck_object *object);
int64_t ipck_object_active(const struct ipck_object *object);

/* The size of a segment or file, or what a System V queue holds. */
uint64_t ipck_object_bytes(const struct ipck_object *object);

/* Whether two readings show the same object with nothing moved. */
bool ipck_object_same(const struct ipck_object *a, const struct ipck_object *b);

/* For a record that outlives its visit: gives it a name of its own, or NULL without memory. */
bool ipck_object_own_name(struct ipck_object *object);
void ipck_object_free_name(struct ipck_object *object);
