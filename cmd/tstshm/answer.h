/* Finds out whether the area on the command line is usable. It prints nothing of the result. */
#pragma once

#include "common/cli/create_error.h"
#include "machine/memory.h"
#include "placement/space.h"
#include "tstshm/command_line.h"

struct answer {
	struct ipck_memory memory; /* read only for --hugepages, --lock and --processes */
	struct ipck_space space;
	struct ipck_rules rules;
	struct ipck_plan plan;
	uint64_t base; /* the address that was asked for, or the one that was chosen */
	enum ipck_obstacle obstacle; /* the area is usable if there is none */

	const struct ipck_region *overlap; /* for IPCK_OVERLAP; it points into `space` */
	int error;		      /* the negative errno of a system call that failed, or 0 */
	size_t placed;		      /* how many segments were attached before that */
	struct sentence create_error; /* for IPCK_NOT_CREATED */
	bool has_nearest;
	uint64_t nearest; /* an address that works, if `base` does not */
};

/*
 * Plans the segments, checks the address and, except with --pid, tries it. `*answer` must be zeroed
 * first, and freed with answer_free(). Dies if the address space cannot be read.
 */
void answer_find(const struct command_line *args, struct answer *answer);

/* Frees what the answer holds. */
void answer_free(struct answer *answer);
