/*
 * Works out where an area fits into a process's address space. It makes no system calls:
 * space_read.h supplies the facts. All sizes are bytes, and every end is exclusive.
 */
#pragma once

#include "placement/plan.h"

/* One mapping. */
struct ipck_region {
	uint64_t start, end;
	char *name; /* a path, a word such as "[heap]", or empty */
};

struct ipck_space {
	struct ipck_region *regions; /* from the lowest address up */
	size_t count;
	uint64_t lowest, end;  /* the range of addresses that can be mapped */
	uint64_t heap_end;     /* where the heap grows up from; 0 if not known */
	uint64_t stack_start;  /* where the stack grows down from; 0 if not known */
	uint64_t stack_limit;  /* RLIMIT_STACK; UINT64_MAX if there is none */
	uint64_t mapped;       /* the size of all regions together */
	uint64_t mapped_limit; /* RLIMIT_AS; UINT64_MAX if there is none */
	bool randomised;       /* the regions will lie elsewhere in the next run */
};

/*
 * Says what keeps the plan from being attached at `base`, if anything. For IPCK_OVERLAP it points
 * `*overlap` at the first region of `space` that is in the way.
 */
enum ipck_obstacle ipck_space_judge(const struct ipck_space *space, const struct ipck_plan *plan,
				    uint64_t base, uint64_t alignment,
				    const struct ipck_region **overlap);

/*
 * Whether `extent` bytes are free at any aligned address. If so, `*base` is set to the one nearest
 * to `wish`. With `lasting` the place must also be free in the next run of the program, whatever
 * address randomisation does.
 */
bool ipck_space_nearest(const struct ipck_space *space, uint64_t extent, uint64_t alignment,
			uint64_t wish, bool lasting, uint64_t *base);

/* How far the heap or the stack can grow. */
struct ipck_room {
	bool known;
	bool cut; /* it is the area that ends the growth, and not another mapping */
	uint64_t bytes;
};

/* These give the room that is left once an area of `extent` bytes is attached at `base`. */
struct ipck_room ipck_space_heap_room(const struct ipck_space *space, uint64_t base,
				      uint64_t extent);
struct ipck_room ipck_space_stack_room(const struct ipck_space *space, uint64_t base,
				       uint64_t extent);
