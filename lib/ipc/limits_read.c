/* Asking the running kernel for its IPC limits and their use. */
#include "ipc/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>

#include "base/file.h"
#include "base/scan.h"
#include "base/system.h"
#include "ipc/call.h"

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

static int read_sysctl(const struct ipck_limit_info *info, uint64_t *value)
{
	char path[64];
	char text[96];
	struct ipck_scan scan = { .at = text };

	snprintf(path, sizeof(path), "/proc/sys/%s", info->sysctl);
	for (char *dot = path; (dot = strchr(dot, '.'));)
		*dot = '/';
	const ssize_t length = ipck_file_read(AT_FDCWD, path, text, sizeof(text));

	if (length < 0)
		return (int)length;
	if (info->field)
		ipck_scan_skip(&scan, info->field - 1);
	*value = ipck_scan_u64(&scan);
	return scan.failed ? -EINVAL : 0;
}

/* IPC_INFO is the second choice, because it cuts the sizes to 32 bits for a 32-bit process. */
static int read_ipc_info(enum ipck_limit limit, uint64_t *value)
{
	const enum ipck_type type = ipck_limit_info(limit)->type;
	union ipck_buffer got = { 0 };

	if (!(IPCK_TYPE_BIT(type) & IPCK_SYSV_TYPES))
		return -ENOTSUP;
	const int result = ipck_call_control(type, 0, IPCK_LIMITS, &got);

	if (result < 0)
		return result;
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
	return 0;
}

static void read_limit(enum ipck_limit limit, struct ipck_limit_value *slot)
{
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	int error = read_sysctl(info, &slot->value);

	if (error < 0)
		error = read_ipc_info(limit, &slot->value);
	slot->known = error == 0;
	if (info->type == IPCK_SEM && slot->value > INT32_MAX) {
		slot->negative = (int32_t)slot->value;
		slot->value = 0;
	}
}

void ipck_limits_read(ipck_types types, struct ipck_limits *limits)
{
	*limits = (struct ipck_limits){ .page_size = ipck_self_page_size() };
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		if (types & IPCK_TYPE_BIT(ipck_limit_info(limit)->type))
			read_limit(limit, &limits->of[limit]);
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
