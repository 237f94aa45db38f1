/*
 * The kernel's IPC limits, and how much of each is in use. limits.c has the table and the
 * arithmetic, and makes no system calls. limits_read.c asks the kernel, at a cost that does not
 * grow with the number of objects.
 */
#pragma once

#include "base/human.h"
#include "base/result.h"
#include "ipc/object.h"

/* Reports list the limits in this order, and ipck_limits_refuse() tests them in it. */
enum ipck_limit {
	IPCK_SHMMAX,
	IPCK_SHMALL,
	IPCK_SHMMNI,
	IPCK_SEMMSL,
	IPCK_SEMMNS,
	IPCK_SEMOPM,
	IPCK_SEMMNI,
	IPCK_MSGMAX,
	IPCK_MSGMNB,
	IPCK_MSGMNI,
	IPCK_QUEUES_MAX,
	IPCK_MSG_MAX,
	IPCK_MSGSIZE_MAX,
	IPCK_MSG_DEFAULT,
	IPCK_MSGSIZE_DEFAULT,
	IPCK_LIMIT_COUNT,
};

/* Fixed on Linux. */
enum {
	IPCK_SHMMIN = 1,
	IPCK_SEMVMX = 32767,
	IPCK_IPCMNI = 32768, /* objects of one type, without the boot option ipcmni_extend */
};

struct ipck_limit_info {
	const char *name;   /* "SEMMNI" */
	const char *sysctl; /* "kernel.sem" */
	unsigned int field; /* counted from 1 where the sysctl has several values; otherwise 0 */
	enum ipck_type type;
	const char *unit; /* what the values of this limit count: "bytes", "sets" */
	const char *meaning;
	uint64_t initial; /* the value in a new namespace, since Linux 3.19 */
	uint64_t most;	  /* the highest value that the kernel accepts */
	bool total;	  /* it limits a sum over all objects */
};

/* The figures are in the unit of the limit. */
struct ipck_limit_value {
	bool known;
	bool counted; /* the limit is on a total, and `used` is that total */
	uint64_t value;
	uint64_t used;
	int32_t negative; /* a value below 0 in kernel.sem, or 0; `value` is then 0 */
};

struct ipck_limits {
	struct ipck_limit_value of[IPCK_LIMIT_COUNT];
	uint64_t page_size; /* bytes in the pages of SHMALL */
};

struct ipck_usage {
	uint64_t objects;
	uint64_t pages, resident_pages, swapped_pages; /* in all segments */
	uint64_t semaphores;			       /* in all sets */
	uint64_t messages, bytes;		       /* in all queues */
};

/* The fixed facts about a limit. Never NULL. */
const struct ipck_limit_info *ipck_limit_info(enum ipck_limit limit);

/* The name of a limit in lower case: "semmni". */
struct ipck_word ipck_limit_key(enum ipck_limit limit);

/* Whether the limit is known, and so high that nothing could ever reach it. */
bool ipck_limit_is_unlimited(const struct ipck_limits *limits, enum ipck_limit limit);

/*
 * Whether a limit refuses one more object of `size` bytes or semaphores. If so, `*limit` is the
 * first that the kernel would run into.
 */
bool ipck_limits_refuse(const struct ipck_limits *limits, enum ipck_type type, uint64_t size,
			enum ipck_limit *limit);

/* Reads the totals of a System V type. Returns -ENOSYS if the kernel lacks the facility. */
IPCK_CHECKED int ipck_usage_read(enum ipck_type type, struct ipck_usage *usage);

/* Reads the limits of those types, from /proc/sys or else IPC_INFO. The rest stay unknown. */
void ipck_limits_read(ipck_types types, struct ipck_limits *limits);

/* Adds what is in use to the known System V limits, as far as the kernel tells it. */
void ipck_limits_count(struct ipck_limits *limits);
