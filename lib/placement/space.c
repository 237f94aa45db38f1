#include "placement/space.h"

#include "base/number.h"

enum ipck_obstacle ipck_space_judge(const struct ipck_space *space, const struct ipck_plan *plan,
				    uint64_t base, uint64_t alignment,
				    const struct ipck_region **overlap)
{
	uint64_t total = space->mapped;

	if (base % alignment)
		return IPCK_MISALIGNED;
	if (base < space->lowest)
		return IPCK_TOO_LOW;
	for (size_t s = 0; s < plan->count; s++) {
		const uint64_t start = ipck_add(base, plan->segments[s].offset);
		const uint64_t end = ipck_add(start, plan->segments[s].size);

		if (end > space->end)
			return IPCK_TOO_HIGH;
		for (size_t r = 0; r < space->count; r++) {
			*overlap = &space->regions[r];
			if (start < (*overlap)->end && (*overlap)->start < end)
				return IPCK_OVERLAP;
		}
		total = ipck_add(total, plan->segments[s].size);
	}
	return total > space->mapped_limit ? IPCK_ADDRESS_LIMIT : IPCK_NO_OBSTACLE;
}

static uint64_t distance(uint64_t a, uint64_t b)
{
	return a > b ? a - b : b - a;
}

/* How far from where it is now a region may lie in another run. */
static uint64_t drift(const struct ipck_space *space, const struct ipck_region *region)
{
	if (!space->randomised)
		return 0;
	/* A program at a fixed low address stays; only the start of its heap moves. */
	if (region->end < space->end / 8)
		return region->end == space->heap_end ? ipck_min(IPCK_GIB, space->end / 64) : 0;
	return space->end / 7;
}

bool ipck_space_nearest(const struct ipck_space *space, uint64_t extent, uint64_t alignment,
			uint64_t wish, bool lasting, uint64_t *base)
{
	uint64_t from = ipck_max(space->lowest, alignment);
	bool found = false;

	for (size_t r = 0; r <= space->count; r++) {
		const struct ipck_region *region = r < space->count ? &space->regions[r] : NULL;
		const uint64_t margin = region && lasting ? drift(space, region) : 0;
		/* The stack needs its room below it. */
		const uint64_t below = region && region->start == space->stack_start
					       ? ipck_min(space->stack_limit, IPCK_GIB) + IPCK_MIB
					       : 0;
		const uint64_t to = region ? ipck_subtract(ipck_min(region->start, space->end),
							   ipck_max(margin, below))
					   : space->end;
		const uint64_t first = ipck_round_up(from, alignment);

		if (ipck_add(first, extent) <= to) {
			const uint64_t last = (to - extent) / alignment * alignment;
			const uint64_t near = ipck_min(
				ipck_max(ipck_add(wish, alignment / 2) / alignment * alignment,
					 first),
				last);

			if (!found || distance(near, wish) < distance(*base, wish))
				*base = near;
			found = true;
		}
		if (region)
			from = ipck_max(from, ipck_add(region->end, margin));
	}
	return found;
}

struct ipck_room ipck_space_heap_room(const struct ipck_space *space, uint64_t base,
				      uint64_t extent)
{
	uint64_t wall = space->end;

	for (size_t r = space->count; r-- > 0 && space->regions[r].start >= space->heap_end;)
		wall = ipck_min(wall, space->regions[r].start);
	const bool cut = ipck_add(base, extent) > space->heap_end && base < wall;

	return (struct ipck_room){ space->heap_end, cut,
				   ipck_subtract(cut ? base : wall, space->heap_end) };
}

struct ipck_room ipck_space_stack_room(const struct ipck_space *space, uint64_t base,
				       uint64_t extent)
{
	const uint64_t end = ipck_add(base, extent);
	uint64_t wall = space->lowest;

	for (size_t r = 0; r < space->count && space->regions[r].end <= space->stack_start; r++)
		wall = space->regions[r].end;
	const bool cut = base < space->stack_start && end > wall;

	return (struct ipck_room){ space->stack_start, cut,
				   ipck_subtract(space->stack_start, cut ? end : wall) };
}
