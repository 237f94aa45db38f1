#include "ipc/limits.h"

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/number.h"
#include "base/scan.h"
#include "base/system.h"
#include "ipc/call.h"

#define NO_LIMIT (UINT64_MAX - (1 << 24))

/* clang-format off */
static const struct ipck_limit_info infos[IPCK_LIMIT_COUNT] = {
	[IPCK_SHMMAX] = { "SHMMAX", "kernel.shmmax", 0, IPCK_SHM, "bytes", "size of one segment", NO_LIMIT, UINT64_MAX },
	[IPCK_SHMALL] = { "SHMALL", "kernel.shmall", 0, IPCK_SHM, "pages", "size of all segments", NO_LIMIT, UINT64_MAX, true },
	[IPCK_SHMMNI] = { "SHMMNI", "kernel.shmmni", 0, IPCK_SHM, "segments", "segments", 4096, IPCK_IPCMNI, true },
	[IPCK_SEMMSL] = { "SEMMSL", "kernel.sem", 1, IPCK_SEM, "semaphores", "semaphores in a set", 32000, INT32_MAX },
	[IPCK_SEMMNS] = { "SEMMNS", "kernel.sem", 2, IPCK_SEM, "semaphores", "all semaphores", 1024000000, INT32_MAX, true },
	[IPCK_SEMOPM] = { "SEMOPM", "kernel.sem", 3, IPCK_SEM, "operations", "operations in a call", 500, INT32_MAX },
	[IPCK_SEMMNI] = { "SEMMNI", "kernel.sem", 4, IPCK_SEM, "sets", "semaphore sets", 32000, IPCK_IPCMNI, true },
	[IPCK_MSGMAX] = { "MSGMAX", "kernel.msgmax", 0, IPCK_MSG, "bytes", "size of one message", 8192, INT32_MAX },
	[IPCK_MSGMNB] = { "MSGMNB", "kernel.msgmnb", 0, IPCK_MSG, "bytes", "size of one queue", 16384, INT32_MAX },
	[IPCK_MSGMNI] = { "MSGMNI", "kernel.msgmni", 0, IPCK_MSG, "queues", "message queues", 32000, IPCK_IPCMNI, true },
	[IPCK_QUEUES_MAX] = { "QUEUES_MAX", "fs.mqueue.queues_max", 0, IPCK_PMSG, "queues", "POSIX queues", 256, INT32_MAX, true },
	[IPCK_MSG_MAX] = { "MSG_MAX", "fs.mqueue.msg_max", 0, IPCK_PMSG, "messages", "messages in a POSIX queue", 10, 65536 },
	[IPCK_MSGSIZE_MAX] = { "MSGSIZE_MAX", "fs.mqueue.msgsize_max", 0, IPCK_PMSG, "bytes", "size of a POSIX message", 8192, 16 << 20 },
	[IPCK_MSG_DEFAULT] = { "MSG_DEFAULT", "fs.mqueue.msg_default", 0, IPCK_PMSG, "messages", "default of MSG_MAX", 10, 65536 },
	[IPCK_MSGSIZE_DEFAULT] = { "MSGSIZE_DEFAULT", "fs.mqueue.msgsize_default", 0, IPCK_PMSG, "bytes", "default of MSGSIZE_MAX", 8192, 16 << 20 },
};
/* clang-format on */

const struct ipck_limit_info *ipck_limit_info(enum ipck_limit limit)
{
	return &infos[limit];
}

struct ipck_word ipck_limit_key(enum ipck_limit limit)
{
	struct ipck_word key = { "" };

	for (size_t i = 0; infos[limit].name[i]; i++)
		key.text[i] = (char)tolower((unsigned char)infos[limit].name[i]);
	return key;
}

int ipck_usage_read(enum ipck_type type, struct ipck_usage *usage)
{
	union ipck_buffer buffer = { 0 };
	const int result = ipck_call_control(type, 0, IPCK_USAGE, &buffer);

	*usage = (struct ipck_usage){ 0 };
	if (result < 0)
		return result;
	if (type == IPCK_SHM) {
		usage->objects = (uint32_t)buffer.shm_usage.used_ids;
		usage->pages = buffer.shm_usage.shm_tot;
		usage->resident_pages = buffer.shm_usage.shm_rss;
		usage->swapped_pages = buffer.shm_usage.shm_swp;
	} else if (type == IPCK_SEM) {
		usage->objects = (uint32_t)buffer.sem_info.semusz;
		usage->semaphores = (uint32_t)buffer.sem_info.semaem;
	} else {
		usage->objects = (uint32_t)buffer.msg_info.msgpool;
		usage->messages = (uint32_t)buffer.msg_info.msgmap;
		usage->bytes = (uint32_t)buffer.msg_info.msgtql;
	}
	return 0;
}

static bool read_sysctl(const struct ipck_limit_info *info, uint64_t *value)
{
	char path[64];
	char text[96];
	struct ipck_scan scan = { .at = text };

	snprintf(path, sizeof(path), "/proc/sys/%s", info->sysctl);
	for (char *dot = path; (dot = strchr(dot, '.'));)
		*dot = '/';
	if (ipck_file_read(AT_FDCWD, path, text, sizeof(text)) < 0)
		return false;
	ipck_scan_skip(&scan, info->field ? info->field - 1 : 0);
	*value = ipck_scan_u64(&scan);
	return !scan.failed;
}

/* Second choice, because a 32-bit process gets the sizes cut to its own word. */
static bool ask_kernel(enum ipck_limit limit, uint64_t *value)
{
	union ipck_buffer got = { 0 };

	if (infos[limit].type > IPCK_MSG ||
	    ipck_call_control(infos[limit].type, 0, IPCK_LIMITS, &got) < 0)
		return false;
	const uint64_t values[IPCK_LIMIT_COUNT] = {
		[IPCK_SHMMAX] = got.shm_limits.shmmax,
		[IPCK_SHMALL] = got.shm_limits.shmall,
		[IPCK_SHMMNI] = got.shm_limits.shmmni,
		[IPCK_SEMMSL] = (uint64_t)got.sem_info.semmsl,
		[IPCK_SEMMNS] = (uint64_t)got.sem_info.semmns,
		[IPCK_SEMOPM] = (uint64_t)got.sem_info.semopm,
		[IPCK_SEMMNI] = (uint64_t)got.sem_info.semmni,
		[IPCK_MSGMAX] = (uint64_t)got.msg_info.msgmax,
		[IPCK_MSGMNB] = (uint64_t)got.msg_info.msgmnb,
		[IPCK_MSGMNI] = (uint64_t)got.msg_info.msgmni,
	};

	*value = values[limit];
	return true;
}

void ipck_limits_read(ipck_types types, struct ipck_limits *limits)
{
	*limits = (struct ipck_limits){ .page_size = ipck_self_page_size() };
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		struct ipck_limit_value *slot = &limits->of[limit];

		if (!(types & IPCK_TYPE_BIT(infos[limit].type)))
			continue;
		slot->known =
			read_sysctl(&infos[limit], &slot->value) || ask_kernel(limit, &slot->value);
		if (infos[limit].type == IPCK_SEM && slot->value > INT32_MAX) {
			slot->negative = (int32_t)slot->value;
			slot->value = 0;
		}
	}
}

static void set_used(struct ipck_limits *limits, enum ipck_limit limit, uint64_t used)
{
	limits->of[limit].counted = true;
	limits->of[limit].used = used;
}

void ipck_limits_count(struct ipck_limits *limits)
{
	struct ipck_usage usage;

	if (limits->of[IPCK_SHMMNI].known && ipck_usage_read(IPCK_SHM, &usage) == 0) {
		set_used(limits, IPCK_SHMMNI, usage.objects);
		set_used(limits, IPCK_SHMALL, usage.pages);
	}
	if (limits->of[IPCK_SEMMNI].known && ipck_usage_read(IPCK_SEM, &usage) == 0) {
		set_used(limits, IPCK_SEMMNI, usage.objects);
		set_used(limits, IPCK_SEMMNS, usage.semaphores);
	}
	if (limits->of[IPCK_MSGMNI].known && ipck_usage_read(IPCK_MSG, &usage) == 0)
		set_used(limits, IPCK_MSGMNI, usage.objects);
}

bool ipck_limit_is_unlimited(const struct ipck_limits *limits, enum ipck_limit limit)
{
	const uint64_t unit = limit == IPCK_SHMALL ? limits->page_size : 1;

	return limits->of[limit].known && ipck_multiply(limits->of[limit].value, unit) >= INT64_MAX;
}

bool ipck_limits_refuse(const struct ipck_limits *limits, enum ipck_type type, uint64_t size,
			enum ipck_limit *limit)
{
	const uint64_t demands[IPCK_LIMIT_COUNT] = {
		[IPCK_SHMMAX] = size, [IPCK_SHMALL] = ipck_divide_up(size, limits->page_size),
		[IPCK_SHMMNI] = 1,    [IPCK_SEMMSL] = size,
		[IPCK_SEMMNS] = size, [IPCK_SEMMNI] = 1,
		[IPCK_MSGMNI] = 1,
	};

	for (enum ipck_limit each = 0; each < IPCK_LIMIT_COUNT; each++) {
		const struct ipck_limit_value *slot = &limits->of[each];

		if (infos[each].type == type && slot->known &&
		    demands[each] > ipck_subtract(slot->value, slot->used)) {
			*limit = each;
			return true;
		}
	}
	return false;
}
