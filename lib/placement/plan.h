/* Laying a shared area out in segments. No system calls; sizes and addresses are bytes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	IPCK_MOST_SEGMENTS = 1024
};

enum ipck_model {
	IPCK_MODEL_AUTO, /* the other three, in this order */
	IPCK_MODEL_SINGLE,
	IPCK_MODEL_CONTIGUOUS,
	IPCK_MODEL_SPLIT,
};

enum ipck_part {
	IPCK_PART_FIXED,
	IPCK_PART_VARIABLE,
	IPCK_PART_REDO,
	IPCK_PART_BUFFERS,
	IPCK_PART_COUNT,
};

/* Why an area cannot be had. */
enum ipck_obstacle {
	IPCK_NO_OBSTACLE,
	/* Of the plan. */
	IPCK_ABOVE_SHMMAX,
	IPCK_PART_ABOVE_SHMMAX,
	IPCK_TOO_MANY_SEGMENTS,
	IPCK_SEGMENTS_MISALIGNED,
	/* Of the address. */
	IPCK_MISALIGNED,
	IPCK_TOO_LOW,
	IPCK_TOO_HIGH,
	IPCK_OVERLAP,
	IPCK_ADDRESS_LIMIT,
	/* Of the kernel. */
	IPCK_NOT_CREATED,
	IPCK_NOT_ATTACHED,
	IPCK_NOT_LOCKED,
};

/* A part is `count` blocks, and no block is divided between segments. */
struct ipck_blocks {
	uint64_t count, size;
};

struct ipck_area {
	uint64_t size;
	bool has_parts; /* else it may be divided at any page */
	struct ipck_blocks parts[IPCK_PART_COUNT];
};

struct ipck_rules {
	enum ipck_model model;
	uint64_t shmmax;
	uint64_t page_size;
	uint64_t alignment; /* SHMLBA: a multiple of the page size */
	uint64_t most_segments;
};

struct ipck_segment {
	uint64_t offset, size; /* from the base address */
	unsigned int parts;    /* a bit for each part in it */
};

struct ipck_plan {
	enum ipck_model model; /* the last that was tried */
	enum ipck_obstacle obstacle;
	enum ipck_part part; /* that is too large */
	uint64_t wanted;     /* segments, if they are too many */
	uint64_t extent;     /* from the base to the end of the last page */
	size_t count;
	struct ipck_segment segments[IPCK_MOST_SEGMENTS];
};

void ipck_plan_make(const struct ipck_area *area, const struct ipck_rules *rules,
		    struct ipck_plan *plan);

/* The memory that page tables take when so many processes each map and touch all of an area. */
uint64_t ipck_page_table_cost(uint64_t size, uint64_t page_size, uint64_t entry_size,
			      uint64_t processes);

const char *ipck_model_name(enum ipck_model model);
const char *ipck_part_name(enum ipck_part part);

/* The error that Oracle 6 to 8 raised for it, or NULL. */
const char *ipck_obstacle_code(const struct ipck_plan *plan, enum ipck_obstacle obstacle);
