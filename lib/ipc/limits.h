/* The kernel's IPC limits and what is in use, at a cost that is the same for any number of sets. */
#pragma once

#include "base/human.h"
#include "ipc/object.h"

enum ipck_limit {
	IPCK_SHMMAX,
	IPCK_SHMALL,
	IPCK_SHMMNI,
	IPCK_SEMMSL, /* these four in the order of kernel.sem */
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
	unsigned int field; /* counted from 1 where the sysctl has several */
	enum ipck_type type;
	const char *unit;
	const char *meaning;
	uint64_t initial; /* in a new namespace, since Linux 3.19 */
	uint64_t most;	  /* the highest that the kernel accepts */
	bool total;	  /* it limits a sum over all objects */
};

struct ipck_limit_value {
	bool known;
	bool counted; /* the limit is on a total, and `used` is that total */
	uint64_t value;
	uint64_t used;
	int32_t negative; /* kernel.sem accepts a value below 0, which acts as the 0 in `value` */
};

struct ipck_limits {
	struct ipck_limit_value of[IPCK_LIMIT_COUNT];
	uint64_t page_size; /* bytes in the pages of SHMALL */
};

struct ipck_usage {
	uint64_t objects;
	uint64_t pages, resident_pages, swapped_pages; /* segments */
	uint64_t semaphores;			       /* sets */
	uint64_t messages, bytes;		       /* queues */
};

const struct ipck_limit_info *ipck_limit_info(enum ipck_limit limit);

/* "semmni". */
struct ipck_word ipck_limit_key(enum ipck_limit limit);

/* -ENOSYS if the kernel lacks the facility. */
IPCK_CHECKED int ipck_usage_read(enum ipck_type type, struct ipck_usage *usage);

/* Reads the limits of those types, from /proc/sys or else IPC_INFO. The rest stay unknown. */
void ipck_limits_read(ipck_types types, struct ipck_limits *limits);

/* Adds what is in use to the known limits. */
void ipck_limits_count(struct ipck_limits *limits);

/* So high that nothing could ever reach it. */
bool ipck_limit_is_unlimited(const struct ipck_limits *limits, enum ipck_limit limit);

/* The limit that refuses one more object of this size, tested in the kernel's order. */
bool ipck_limits_refuse(const struct ipck_limits *limits, enum ipck_type type, uint64_t size,
			enum ipck_limit *limit);
