#include "placement/reach.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/shm.h>

#include "base/number.h"
#include "ipc/limits.h"
#include "machine/memory.h"
#include "placement/attempt.h"
#include "placement/scratch.h"

/* The ceilings of the experiments. */
enum {
	MOST_SEGMENTS = 50,
	MOST_SEGMENT_BYTES = 2 * IPCK_MIB,
	SHARE_DIVISOR = 4, /* they take at most a quarter of what is free */
};

uint64_t ipck_shmlba(void)
{
	return (uint64_t)SHMLBA;
}

/*
 * SHM_NORESERVE keeps the test from using memory. The kernel checks SHMMAX first and gives EINVAL,
 * so any other error means that the size has passed.
 */
static bool passes_shmmax(uint64_t size)
{
	sigset_t before;

	if (size > SIZE_MAX)
		return false;
	ipck_signals_block(&before);
	const int id =
		shmget(IPC_PRIVATE, (size_t)size, IPC_CREAT | SHM_NORESERVE | IPCK_SCRATCH_MODE);
	const bool passes = id >= 0 || errno != EINVAL;

	if (id >= 0)
		ipck_scratch_remove(IPCK_SHM, id);
	ipck_signals_restore(&before);
	return passes;
}

uint64_t ipck_find_shmmax(uint64_t ceiling)
{
	uint64_t good = 0;
	uint64_t bad = ceiling;

	if (passes_shmmax(ceiling))
		return ceiling;
	while (bad - good > 1) {
		const uint64_t middle = good + (bad - good) / 2;

		if (passes_shmmax(middle))
			good = middle;
		else
			bad = middle;
	}
	return good;
}

uint64_t ipck_find_default_address(uint64_t extent, uint64_t alignment)
{
	const uint64_t room = ipck_add(extent, alignment);

	if (room > SIZE_MAX)
		return 0;
	void *const found = mmap(NULL, (size_t)room, PROT_NONE,
				 MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);

	if (found == MAP_FAILED)
		return 0;
	munmap(found, (size_t)room);
	return ipck_round_up((uintptr_t)found, alignment);
}

static struct ipck_request request_for(const struct ipck_reach *reach)
{
	return (struct ipck_request){ .type = IPCK_SHM,
				      .size = reach->segment_size,
				      .mode = IPCK_SCRATCH_MODE };
}

/* Attaches up to `count` segments at once, wherever the kernel puts them, and detaches them. */
static int attach_series(uint64_t count, struct ipck_reach *reach)
{
	const struct ipck_request request = request_for(reach);
	uint64_t addresses[MOST_SEGMENTS] = { 0 };
	int error = 0;

	while (!error && reach->attached < count) {
		enum ipck_obstacle obstacle = IPCK_NO_OBSTACLE;

		error = ipck_segment_place(&request, false, &addresses[reach->attached], &obstacle);
		if (obstacle != IPCK_NOT_CREATED)
			reach->gotten++;
		if (!error)
			reach->attached++;
	}
	reach->count_is_ceiling = !error;
	reach->usual = addresses[0];
	reach->ascending = addresses[1] > addresses[0];
	for (uint64_t i = 0; i < reach->attached; i++)
		ipck_segment_detach(addresses[i]);
	return error;
}

static bool attaches_at(uint64_t address, const struct ipck_reach *reach)
{
	const struct ipck_request request = request_for(reach);
	enum ipck_obstacle obstacle;

	if (ipck_segment_place(&request, false, &address, &obstacle) < 0)
		return false;
	ipck_segment_detach(address);
	return true;
}

/* The searches start at an edge of the address space, and double their distance from it. */
static uint64_t next_distance(uint64_t distance)
{
	return distance ? distance * 2 : ipck_shmlba();
}

static uint64_t find_lowest(uint64_t bottom, const struct ipck_reach *reach)
{
	for (uint64_t distance = 0; bottom + distance < reach->usual;
	     distance = next_distance(distance)) {
		if (attaches_at(bottom + distance, reach))
			return bottom + distance;
	}
	return reach->usual;
}

static uint64_t find_highest(uint64_t top, const struct ipck_reach *reach)
{
	for (uint64_t distance = 0; ipck_subtract(top, distance) > reach->usual;
	     distance = next_distance(distance)) {
		if (attaches_at(top - distance, reach))
			return top - distance;
	}
	return reach->usual;
}

/* How much of a limit the experiments may take, in the unit of that limit. */
static uint64_t share_of(const struct ipck_limit_value *limit)
{
	if (!limit->known)
		return UINT64_MAX;
	return ipck_subtract(limit->value, limit->used) / SHARE_DIVISOR;
}

/* How many bytes the experiments may take: whole pages, and at least one. */
static uint64_t memory_ceiling(const struct ipck_limits *limits, uint64_t address_space_end)
{
	struct ipck_memory memory;

	ipck_memory_read(0, NULL, &memory);
	const uint64_t free_bytes = ipck_min(ipck_memory_committable(&memory), address_space_end);
	const uint64_t pages = ipck_min(share_of(&limits->of[IPCK_SHMALL]),
					free_bytes / SHARE_DIVISOR / limits->page_size);

	return ipck_max(pages, 1) * limits->page_size;
}

int ipck_reach_find(uint64_t lowest, uint64_t end, struct ipck_reach *reach)
{
	struct ipck_limits limits;
	sigset_t before;

	ipck_limits_read(IPCK_TYPE_BIT(IPCK_SHM), &limits);
	ipck_limits_count(&limits);
	const uint64_t ceiling = memory_ceiling(&limits, end);
	const uint64_t shmmax = ipck_find_shmmax(ceiling);
	const uint64_t largest =
		shmmax < limits.page_size ? shmmax : ipck_round_down(shmmax, limits.page_size);
	const uint64_t segment_size = ipck_min(ipck_max(largest, 1), MOST_SEGMENT_BYTES);
	uint64_t count = ipck_min(MOST_SEGMENTS, share_of(&limits.of[IPCK_SHMMNI]));

	count = ipck_min(count, ceiling / segment_size);
	*reach = (struct ipck_reach){ .segment_size = segment_size };
	ipck_signals_block(&before);
	const int error = attach_series(ipck_max(count, 1), reach);

	if (reach->attached) {
		reach->largest = largest;
		reach->largest_is_ceiling = shmmax == ceiling;
		reach->lowest = find_lowest(ipck_round_up(lowest, ipck_shmlba()), reach);
		reach->highest =
			find_highest(ipck_round_down(end - segment_size, ipck_shmlba()), reach);
	}
	ipck_signals_restore(&before);
	return error;
}
