/*
 * Lays a shared area out in segments, the way Oracle 6 to 8 did with its SGA. It makes no system
 * calls. All sizes and offsets are bytes.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	IPCK_MOST_SEGMENTS = 1024
};

/* How an area is spread over segments. */
enum ipck_model {
	IPCK_MODEL_AUTO,   /* single if it fits, else contiguous, and split if that is misaligned */
	IPCK_MODEL_SINGLE, /* one segment */
	IPCK_MODEL_CONTIGUOUS, /* several segments, end to end */
	IPCK_MODEL_SPLIT,      /* several segments, which may have gaps between them */
};

/* The parts of an SGA, from the lowest address up. */
enum ipck_part {
	IPCK_PART_FIXED,
	IPCK_PART_VARIABLE,
	IPCK_PART_REDO,
	IPCK_PART_BUFFERS,
	IPCK_PART_COUNT,
};

/* A set of parts has one bit for each. */
#define IPCK_PART_BIT(part) (1U << (part))

/* Why an area is not usable. */
enum ipck_obstacle {
	IPCK_NO_OBSTACLE,

	/* ipck_plan_make() finds these. */
	IPCK_ABOVE_SHMMAX,	/* SHMMAX is less than the single segment, or than one page */
	IPCK_PART_ABOVE_SHMMAX, /* one block of a part does not fit into a segment */
	IPCK_TOO_MANY_SEGMENTS,
	IPCK_SEGMENTS_MISALIGNED, /* segments that lie end to end would not be aligned */

	/* ipck_space_judge() finds these. */
	IPCK_MISALIGNED,
	IPCK_TOO_LOW,
	IPCK_TOO_HIGH,
	IPCK_OVERLAP,
	IPCK_ADDRESS_LIMIT, /* RLIMIT_AS */

	/* ipck_plan_try() finds these. */
	IPCK_NOT_CREATED,
	IPCK_NOT_ATTACHED,
	IPCK_NOT_LOCKED,
};

/* A part is `count` blocks of `size` bytes. No block is divided between segments. */
struct ipck_blocks {
	uint64_t count, size;
};

struct ipck_area {
	uint64_t size;	/* of all parts together */
	bool has_parts; /* without parts, it may be divided at any page */
	struct ipck_blocks parts[IPCK_PART_COUNT];
};

/* What a plan must keep to. */
struct ipck_rules {
	enum ipck_model model;
	uint64_t shmmax; /* the size of the largest segment */
	uint64_t page_size;
	uint64_t alignment; /* of each segment's address; a multiple of the page size */
	uint64_t most_segments;
};

struct ipck_segment {
	uint64_t offset; /* from the base address */
	uint64_t size;
	unsigned int parts; /* IPCK_PART_BIT() of each part in it */
};

struct ipck_plan {
	enum ipck_model model;	     /* the last that was tried; never IPCK_MODEL_AUTO */
	enum ipck_obstacle obstacle; /* with one, the segments are incomplete */
	enum ipck_part part;	     /* the one that is too large, for IPCK_PART_ABOVE_SHMMAX */
	uint64_t wanted;	     /* how many segments it takes, even if they are too many */
	uint64_t extent;	     /* from the base to the end of the last page */
	size_t count;		     /* of `segments` */
	struct ipck_segment segments[IPCK_MOST_SEGMENTS];
};

/* Fills in the plan. If the rules allow none, plan->obstacle says why. */
void ipck_plan_make(const struct ipck_area *area, const struct ipck_rules *rules,
		    struct ipck_plan *plan);

/* The memory that page tables take when so many processes each map and touch all of an area. */
uint64_t ipck_page_table_cost(uint64_t size, uint64_t page_size, uint64_t entry_size,
			      uint64_t processes);

/* These return constant words for the command line and for output: "split", "redo". */
const char *ipck_model_name(enum ipck_model model);
const char *ipck_part_name(enum ipck_part part);

/* The error that Oracle 6 to 8 raised for an obstacle, such as "ORA-07306". NULL if it had none. */
const char *ipck_obstacle_code(const struct ipck_plan *plan, enum ipck_obstacle obstacle);
