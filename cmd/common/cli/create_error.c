#include "common/cli/create_error.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/human.h"
#include "base/number.h"

#define SAY(sentence, ...) snprintf((sentence).text, sizeof((sentence).text), __VA_ARGS__)

struct sentence limit_setting(enum ipck_limit limit)
{
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	struct sentence setting;

	if (info->field)
		SAY(setting, "%s, field %u", info->sysctl, info->field);
	else
		SAY(setting, "%s", info->sysctl);
	return setting;
}

static struct sentence limit_cause(const struct ipck_limits *limits, enum ipck_limit limit,
				   uint64_t size)
{
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const struct ipck_limit_value *slot = &limits->of[limit];
	struct sentence cause;
	char wanted[48] = "";

	if (!slot->counted) {
		SAY(cause,
		    "%s exceeded: %" PRIu64 " %s asked for, %" PRIu64
		    " allowed (%.40s); raise it with sysctl",
		    info->name, size, info->unit, slot->value, limit_setting(limit).text);
		return cause;
	}
	if (limit == IPCK_SHMALL || limit == IPCK_SEMMNS)
		snprintf(wanted, sizeof(wanted), ", %" PRIu64 " more asked for",
			 limit == IPCK_SHMALL ? ipck_divide_up(size, limits->page_size) : size);
	SAY(cause,
	    "%s reached: %" PRIu64 " of %" PRIu64
	    " %s in use%s (%.40s); see 'ipcs --orphans', or raise it with sysctl",
	    info->name, slot->used, slot->value, info->unit, wanted, limit_setting(limit).text);
	return cause;
}

struct sentence create_error_explain(const struct ipck_request *request, int error)
{
	struct ipck_limits limits;
	enum ipck_limit limit;
	struct sentence cause;

	ipck_limits_read(IPCK_TYPE_BIT(request->type), &limits);
	ipck_limits_count(&limits);
	if (request->type == IPCK_PMSG && (error == -ENOSPC || error == -EMFILE))
		SAY(cause, "%s",
		    error == -ENOSPC
			    ? "QUEUES_MAX reached (fs.mqueue.queues_max); raise it with sysctl"
			    : "this user's queues have reached RLIMIT_MSGQUEUE (ulimit -q)");
	else if (ipck_is_posix(request->type))
		SAY(cause, "cannot make the %s: %s", ipck_type_noun(request->type),
		    error == -EPERM ? "only root may give it to another owner" : strerror(-error));
	else if (error == -EINVAL && request->size == 0)
		SAY(cause, "%s",
		    request->type == IPCK_SHM ? "a segment needs at least 1 byte (SHMMIN)"
					      : "a set needs at least 1 semaphore");
	else if ((error == -EINVAL || error == -ENOSPC) &&
		 ipck_limits_refuse(&limits, request->type, request->size, &limit))
		cause = limit_cause(&limits, limit, request->size);
	else if (request->huge_pages && error == -ENOMEM)
		SAY(cause, "there are too few free huge pages for %s (vm.nr_hugepages)",
		    ipck_human_size(request->size).text);
	else if (request->huge_pages && error == -EPERM)
		SAY(cause, "huge pages need CAP_IPC_LOCK, or the group in vm.hugetlb_shm_group");
	else if (error == -ENOMEM && request->type == IPCK_SHM)
		SAY(cause,
		    "the kernel will not commit %s of memory (vm.overcommit_memory); add memory or swap",
		    ipck_human_size(request->size).text);
	else if (error == -EINVAL && request->type == IPCK_SHM)
		SAY(cause, "%s is more than a segment can hold on this architecture",
		    ipck_human_size(request->size).text);
	else if (error == -ENOSYS)
		SAY(cause,
		    "this kernel has no System V IPC (CONFIG_SYSVIPC), or a filter forbids it");
	else
		SAY(cause, "cannot make the %s: %s", ipck_type_noun(request->type),
		    strerror(-error));
	return cause;
}
