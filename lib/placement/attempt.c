#include "placement/attempt.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/shm.h>

#include "base/number.h"
#include "ipc/limits.h"
#include "ipc/sysv.h"
#include "machine/memory.h"

enum {
	SURVEY_SEGMENTS = 50,
	SURVEY_SEGMENT_SIZE = 2 << 20,
	SURVEY_SHARE = 4, /* it takes one part in so many of what is free */
};

uint64_t ipck_shmlba(void)
{
	return (uint64_t)SHMLBA;
}

static void *pointer(uint64_t address)
{
	return (void *)(uintptr_t)address;
}

/* Attaches at `*address`, or anywhere for 0. Without SHM_REMAP the kernel refuses an overlap. */
static struct ipck_outcome place(const struct ipck_request *request, uint64_t *address,
				 const struct ipck_attempt *attempt)
{
	int32_t id;
	int error = ipck_object_create(request, &id);

	if (error) {
		if (attempt && attempt->refused)
			attempt->refused(request, error, attempt->context);
		return (struct ipck_outcome){ IPCK_NOT_CREATED, error };
	}
	const void *const attached = shmat(id, pointer(*address), 0);

	error = (intptr_t)attached == -1 ? -errno : 0;
	ipck_sysv_discard(IPCK_SHM, id);
	if (error)
		return (struct ipck_outcome){ IPCK_NOT_ATTACHED, error };
	*address = (uintptr_t)attached;
	/* SHM_LOCK checks the privilege and the limit; mlock brings the pages in. */
	if (attempt && attempt->lock &&
	    (shmctl(id, SHM_LOCK, NULL) < 0 || mlock(attached, (size_t)request->size) < 0)) {
		error = -errno;
		shmdt(attached);
		return (struct ipck_outcome){ IPCK_NOT_LOCKED, error };
	}
	return (struct ipck_outcome){ IPCK_NO_OBSTACLE };
}

struct ipck_outcome ipck_plan_try(const struct ipck_attempt *attempt)
{
	const struct ipck_plan *plan = attempt->plan;
	struct ipck_outcome outcome = { IPCK_NO_OBSTACLE };
	sigset_t before;
	size_t placed = 0;

	ipck_signals_block(&before);
	while (!outcome.obstacle && placed < plan->count) {
		const struct ipck_request request = { .type = IPCK_SHM,
						      .size = plan->segments[placed].size,
						      .mode = 0600,
						      .huge_pages = attempt->huge_pages };
		uint64_t address = attempt->base + plan->segments[placed].offset;

		outcome = place(&request, &address, attempt);
		outcome.segment = placed;
		placed += !outcome.obstacle;
	}
	while (placed-- > 0)
		shmdt(pointer(attempt->base + plan->segments[placed].offset));
	ipck_signals_restore(&before);
	return outcome;
}

/* It reserves no memory. Any error but EINVAL comes from a later check than that of SHMMAX. */
static bool passes_shmmax(uint64_t size)
{
	sigset_t before;

	if (size > SIZE_MAX)
		return false;
	ipck_signals_block(&before);
	const int id = shmget(IPC_PRIVATE, (size_t)size, IPC_CREAT | SHM_NORESERVE | 0600);
	const bool passes = id >= 0 || errno != EINVAL;

	if (id >= 0)
		ipck_sysv_discard(IPCK_SHM, id);
	ipck_signals_restore(&before);
	return passes;
}

uint64_t ipck_find_shmmax(uint64_t ceiling)
{
	uint64_t good = 0;

	if (passes_shmmax(ceiling))
		return ceiling;
	for (uint64_t bad = ceiling; bad - good > 1;) {
		const uint64_t middle = good + (bad - good) / 2;

		*(passes_shmmax(middle) ? &good : &bad) = middle;
	}
	return good;
}

uint64_t ipck_find_default_address(uint64_t extent, uint64_t alignment)
{
	const uint64_t room = ipck_add(extent, alignment);
	void *const found = room > SIZE_MAX
				    ? MAP_FAILED
				    : mmap(NULL, (size_t)room, PROT_NONE,
					   MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

	if (found == MAP_FAILED)
		return 0;
	munmap(found, (size_t)room);
	return ipck_round_up((uintptr_t)found, alignment);
}

static void survey_segments(uint64_t count, struct ipck_reach *reach)
{
	const struct ipck_request request = { .type = IPCK_SHM,
					      .size = reach->segment_size,
					      .mode = 0600 };
	uint64_t addresses[SURVEY_SEGMENTS] = { 0 };

	while (!reach->error && reach->attached < count) {
		const struct ipck_outcome outcome =
			place(&request, &addresses[reach->attached], NULL);

		reach->error = outcome.error;
		reach->gotten += outcome.obstacle != IPCK_NOT_CREATED;
		reach->attached += !outcome.obstacle;
	}
	reach->count_is_ceiling = !reach->error;
	reach->usual = addresses[0];
	reach->ascending = addresses[1] > addresses[0];
	for (uint64_t i = 0; i < reach->attached; i++)
		shmdt(pointer(addresses[i]));
}

/* The first address from `from` on, in steps up or down, at which a segment attaches. */
static uint64_t survey_edge(uint64_t from, bool upwards, const struct ipck_reach *reach)
{
	const struct ipck_request request = { .type = IPCK_SHM,
					      .size = reach->segment_size,
					      .mode = 0600 };

	for (uint64_t step = 0; step < from || upwards; step = step ? step * 2 : ipck_shmlba()) {
		uint64_t address = upwards ? from + step : from - step;

		if (upwards ? address >= reach->usual : address <= reach->usual)
			break;
		if (!place(&request, &address, NULL).obstacle) {
			shmdt(pointer(address));
			return address;
		}
	}
	return reach->usual;
}

static uint64_t share_of(const struct ipck_limit_value *slot)
{
	return slot->known ? ipck_subtract(slot->value, slot->used) / SURVEY_SHARE : UINT64_MAX;
}

void ipck_reach_survey(uint64_t lowest, uint64_t end, struct ipck_reach *reach)
{
	const uint64_t boundary = ipck_shmlba();
	struct ipck_limits limits;
	struct ipck_memory memory;
	sigset_t before;

	ipck_limits_read(IPCK_TYPE_BIT(IPCK_SHM), &limits);
	ipck_limits_count(&limits);
	ipck_memory_read(0, NULL, &memory);
	const uint64_t page = limits.page_size;
	const uint64_t pages =
		ipck_min(share_of(&limits.of[IPCK_SHMALL]),
			 ipck_min(ipck_memory_committable(&memory), end) / SURVEY_SHARE / page);
	const uint64_t ceiling = ipck_max(pages, 1) * page;
	const uint64_t shmmax = ipck_find_shmmax(ceiling);

	*reach = (struct ipck_reach){ .largest = shmmax >= page ? shmmax / page * page : shmmax,
				      .largest_is_ceiling = shmmax == ceiling };
	reach->segment_size = ipck_min(ipck_max(reach->largest, 1), SURVEY_SEGMENT_SIZE);
	const uint64_t count =
		ipck_min(ipck_min(SURVEY_SEGMENTS, share_of(&limits.of[IPCK_SHMMNI])),
			 ceiling / reach->segment_size);

	ipck_signals_block(&before);
	survey_segments(ipck_max(count, 1), reach);
	if (!reach->attached) {
		reach->largest = 0;
		reach->largest_is_ceiling = false;
	} else {
		reach->lowest = survey_edge(ipck_round_up(lowest, boundary), true, reach);
		reach->highest = survey_edge((end - reach->segment_size) / boundary * boundary,
					     false, reach);
	}
	ipck_signals_restore(&before);
}
