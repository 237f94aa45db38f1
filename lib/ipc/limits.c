#include "ipc/limits.h"

#include <ctype.h>

#include "base/number.h"

/* The kernel's default for SHMMAX and SHMALL. */
#define NO_LIMIT (UINT64_MAX - (1 << 24))

/* Columns: name, sysctl, field, type, unit, meaning, initial, most, total. */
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

		if (infos[each].type != type || !slot->known)
			continue;
		if (demands[each] > ipck_subtract(slot->value, slot->used)) {
			*limit = each;
			return true;
		}
	}
	return false;
}
