/* A process's address space, and where an area fits into it. */
#pragma once

#include "placement/plan.h"

struct ipck_region {
	uint64_t start, end;
	char *name; /* a path, "[heap]", or empty */
};

struct ipck_space {
	struct ipck_region *regions; /* by address */
	size_t count;
	uint64_t lowest, end; /* of what can be mapped */
	uint64_t heap_end;    /* where the heap grows up from; 0 if not known */
	uint64_t stack_start; /* where the stack grows down from; 0 if not known */
	uint64_t stack_limit;
	uint64_t mapped, mapped_limit; /* against RLIMIT_AS */
	bool randomised;
};

/* Of `pid`, or of this process for 0. Returns 0 or a negative errno; free it in either case. */
int ipck_space_read(int32_t pid, struct ipck_space *space);
void ipck_space_free(struct ipck_space *space);

/* The rest makes no system calls. */

/* What keeps a plan from `base`. Sets `*overlap` if it is a region. */
enum ipck_obstacle ipck_space_judge(const struct ipck_space *space, const struct ipck_plan *plan,
				    uint64_t base, uint64_t alignment,
				    const struct ipck_region **overlap);

/*
 * The free base that is nearest to `wish`. If `lasting`, one that the next run of a program would
 * also have free, which rules out the zones of address randomisation. False if there is none.
 */
bool ipck_space_nearest(const struct ipck_space *space, uint64_t extent, uint64_t alignment,
			uint64_t wish, bool lasting, uint64_t *base);

/* How far the heap or the stack can grow with the area in place. */
struct ipck_room {
	bool known;
	bool cut; /* by the area, not by something else */
	uint64_t bytes;
};

struct ipck_room ipck_space_heap_room(const struct ipck_space *space, uint64_t base,
				      uint64_t extent);
struct ipck_room ipck_space_stack_room(const struct ipck_space *space, uint64_t base,
				       uint64_t extent);
