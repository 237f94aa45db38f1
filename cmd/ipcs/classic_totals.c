#include "ipcs/classic_totals.h"

#include <inttypes.h>

#include "base/human.h"
#include "base/number.h"
#include "common/cli/compat.h"
#include "common/output/out.h"
#include "ipc/limits.h"

static void put_count(const char *label, const struct ipck_limit_value *limit)
{
	if (limit->negative)
		out_format("%s = %d\n", label, limit->negative);
	else
		out_format("%s = %" PRIu64 "\n", label, limit->value);
}

static void put_bytes(const char *label, uint64_t bytes, enum classic_unit unit)
{
	if (unit == UNIT_HUMAN)
		out_format("%s = %s\n", label, ipck_human_size(bytes).text);
	else
		out_format("%s (bytes) = %" PRIu64 "\n", label, bytes);
}

/* Multiplies as util-linux does: on overflow it gives the largest multiple of `unit` that fits. */
static uint64_t scale(uint64_t count, uint64_t unit)
{
	return ipck_min(count, UINT64_MAX / unit) * unit;
}

static void segment_limits(const struct ipck_limits *limits, enum classic_unit unit)
{
	const uint64_t largest = limits->of[IPCK_SHMMAX].value;
	const uint64_t pages = limits->of[IPCK_SHMALL].value;

	if (!limits->of[IPCK_SHMMNI].known) {
		out_text("unable to fetch shared memory limits\n");
		return;
	}
	out_text("------ Shared Memory Limits --------\n");
	put_count("max number of segments", &limits->of[IPCK_SHMMNI]);
	if (unit == UNIT_DEFAULT) {
		out_format("max seg size (kbytes) = %" PRIu64 "\n", largest / IPCK_KIB);
		out_format("max total shared memory (kbytes) = %" PRIu64 "\n",
			   scale(pages, limits->page_size / IPCK_KIB));
	} else {
		put_bytes("max seg size", largest, unit);
		put_bytes("max total shared memory", scale(pages, limits->page_size), unit);
	}
	put_bytes("min seg size", IPCK_SHMMIN, unit);
}

static void set_limits(const struct ipck_limits *limits)
{
	if (!limits->of[IPCK_SEMMNI].known) {
		out_text("unable to fetch semaphore limits\n");
		return;
	}
	out_text("------ Semaphore Limits --------\n");
	put_count("max number of arrays", &limits->of[IPCK_SEMMNI]);
	put_count("max semaphores per array", &limits->of[IPCK_SEMMSL]);
	put_count("max semaphores system wide", &limits->of[IPCK_SEMMNS]);
	put_count("max ops per semop call", &limits->of[IPCK_SEMOPM]);
	out_format("semaphore max value = %d\n", IPCK_SEMVMX);
}

static void queue_limits(const struct ipck_limits *limits, enum classic_unit unit)
{
	if (!limits->of[IPCK_MSGMNI].known) {
		out_text("unable to fetch message limits\n");
		return;
	}
	out_text("------ Messages Limits --------\n");
	put_count("max queues system wide", &limits->of[IPCK_MSGMNI]);
	put_bytes("max size of message", limits->of[IPCK_MSGMAX].value, unit);
	put_bytes("default max size of queue", limits->of[IPCK_MSGMNB].value, unit);
}

void classic_limits(enum ipck_type type, enum classic_unit unit)
{
	struct ipck_limits limits;

	ipck_limits_read(IPCK_TYPE_BIT(type), &limits);
	if (type == IPCK_SHM)
		segment_limits(&limits, unit);
	else if (type == IPCK_SEM)
		set_limits(&limits);
	else
		queue_limits(&limits, unit);
}

void classic_summary(enum ipck_type type, enum classic_unit unit)
{
	struct ipck_usage usage;

	if (ipck_usage_read(type, &usage) < 0) {
		out_format("%s\n", compat_not_configured(type));
	} else if (type == IPCK_SHM) {
		/* The kernel has reported 0 for both swap counters since Linux 2.4. */
		out_format("------ Shared Memory Status --------\n"
			   "segments allocated %" PRIu64 "\npages allocated %" PRIu64 "\n"
			   "pages resident  %" PRIu64 "\npages swapped   %" PRIu64 "\n"
			   "Swap performance: 0 attempts\t 0 successes\n",
			   usage.objects, usage.pages, usage.resident_pages, usage.swapped_pages);
	} else if (type == IPCK_SEM) {
		out_format("------ Semaphore Status --------\n"
			   "used arrays = %" PRIu64 "\nallocated semaphores = %" PRIu64 "\n",
			   usage.objects, usage.semaphores);
	} else {
		out_format("------ Messages Status --------\n"
			   "allocated queues = %" PRIu64 "\nused headers = %" PRIu64 "\n",
			   usage.objects, usage.messages);
		if (unit == UNIT_DEFAULT)
			out_format("used space = %" PRIu64 " bytes\n", usage.bytes);
		else
			put_bytes("used space", usage.bytes, unit);
	}
}
