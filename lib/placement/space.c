#include "placement/space.h"

#include "base/number.h"

/* Generous bounds on address randomisation, each as a divisor of the size of the address space. */
enum {
	LOW_ZONE_DIVISOR = 8, /* only a program that is linked to a fixed address lies this low */
	HEAP_DRIFT_DIVISOR = 64, /* how far the heap of such a program moves */
	DRIFT_DIVISOR = 7,	 /* how far anything else moves */
};

#define MOST_HEAP_DRIFT IPCK_GIB
#define MOST_STACK_ROOM IPCK_GIB /* what is left free for a stack without a limit */
#define STACK_GUARD_GAP IPCK_MIB /* what the kernel keeps free below the stack */

/* A range of addresses. It is empty if `end` is not above `start`. */
struct gap {
	uint64_t start, end;
};

static const struct ipck_region *find_overlap(const struct ipck_space *space, uint64_t start,
					      uint64_t end)
{
	for (size_t i = 0; i < space->count; i++) {
		const struct ipck_region *region = &space->regions[i];

		if (start < region->end && region->start < end)
			return region;
	}
	return NULL;
}

enum ipck_obstacle ipck_space_judge(const struct ipck_space *space, const struct ipck_plan *plan,
				    uint64_t base, uint64_t alignment,
				    const struct ipck_region **overlap)
{
	uint64_t total = space->mapped;

	if (base % alignment)
		return IPCK_MISALIGNED;
	if (base < space->lowest)
		return IPCK_TOO_LOW;
	for (size_t i = 0; i < plan->count; i++) {
		const struct ipck_segment *segment = &plan->segments[i];
		const uint64_t start = ipck_add(base, segment->offset);
		const uint64_t end = ipck_add(start, segment->size);

		if (end > space->end)
			return IPCK_TOO_HIGH;
		*overlap = find_overlap(space, start, end);
		if (*overlap)
			return IPCK_OVERLAP;
		total = ipck_add(total, segment->size);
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
	if (region->end >= space->end / LOW_ZONE_DIVISOR)
		return space->end / DRIFT_DIVISOR;
	/* A program at a fixed low address stays there. Only its heap moves. */
	if (region->end == space->heap_end)
		return ipck_min(MOST_HEAP_DRIFT, space->end / HEAP_DRIFT_DIVISOR);
	return 0;
}

/* What must stay free below a region so that it can grow. Only the stack grows downwards. */
static uint64_t room_below(const struct ipck_space *space, const struct ipck_region *region)
{
	if (region->start != space->stack_start)
		return 0;
	return ipck_min(space->stack_limit, MOST_STACK_ROOM) + STACK_GUARD_GAP;
}

struct search {
	uint64_t extent, alignment, wish;
	bool found;
	uint64_t best;
};

/* Keeps the best address in the gap, if it is nearer to the wish than the best so far. */
static void consider_gap(struct search *search, struct gap gap)
{
	const uint64_t alignment = search->alignment;
	const uint64_t first = ipck_round_up(gap.start, alignment);

	if (ipck_add(first, search->extent) > gap.end)
		return;
	const uint64_t last = ipck_round_down(gap.end - search->extent, alignment);
	const uint64_t aligned_wish =
		ipck_round_down(ipck_add(search->wish, alignment / 2), alignment);
	const uint64_t address = ipck_min(ipck_max(aligned_wish, first), last);

	if (!search->found ||
	    distance(address, search->wish) < distance(search->best, search->wish))
		search->best = address;
	search->found = true;
}

bool ipck_space_nearest(const struct ipck_space *space, uint64_t extent, uint64_t alignment,
			uint64_t wish, bool lasting, uint64_t *base)
{
	struct search search = { .extent = extent, .alignment = alignment, .wish = wish };
	struct gap gap = { .start = ipck_max(space->lowest, alignment) };

	for (size_t i = 0; i < space->count; i++) {
		const struct ipck_region *region = &space->regions[i];
		const uint64_t margin = lasting ? drift(space, region) : 0;
		const uint64_t kept_free = ipck_max(margin, room_below(space, region));

		gap.end = ipck_subtract(ipck_min(region->start, space->end), kept_free);
		consider_gap(&search, gap);
		gap.start = ipck_max(gap.start, ipck_add(region->end, margin));
	}
	gap.end = space->end;
	consider_gap(&search, gap);
	if (search.found)
		*base = search.best;
	return search.found;
}

struct ipck_room ipck_space_heap_room(const struct ipck_space *space, uint64_t base,
				      uint64_t extent)
{
	uint64_t ceiling = space->end;

	for (size_t i = 0; i < space->count; i++) {
		if (space->regions[i].start >= space->heap_end)
			ceiling = ipck_min(ceiling, space->regions[i].start);
	}
	const bool cut = ipck_add(base, extent) > space->heap_end && base < ceiling;

	if (cut)
		ceiling = base;
	return (struct ipck_room){
		.known = space->heap_end != 0,
		.cut = cut,
		.bytes = ipck_subtract(ceiling, space->heap_end),
	};
}

struct ipck_room ipck_space_stack_room(const struct ipck_space *space, uint64_t base,
				       uint64_t extent)
{
	const uint64_t area_end = ipck_add(base, extent);
	uint64_t bottom = space->lowest;

	for (size_t i = 0; i < space->count; i++) {
		if (space->regions[i].end > space->stack_start)
			break;
		bottom = space->regions[i].end;
	}
	const bool cut = base < space->stack_start && area_end > bottom;

	if (cut)
		bottom = area_end;
	return (struct ipck_room){
		.known = space->stack_start != 0,
		.cut = cut,
		.bytes = ipck_subtract(space->stack_start, bottom),
	};
}
