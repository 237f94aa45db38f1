/*
 * Plans carried out with shmget and shmat. Signals are held meanwhile, and each segment is marked
 * for removal once it is attached, so at most one at a time could outlive the process.
 */
#pragma once

#include "placement/plan.h"
#include "placement/probe.h"

struct ipck_attempt {
	const struct ipck_plan *plan;
	uint64_t base; /* never 0 */
	bool huge_pages, lock;
	ipck_create_error_fn *refused; /* or NULL */
	void *context;
};

struct ipck_outcome {
	enum ipck_obstacle obstacle;
	int error; /* a negative errno */
	size_t segment;
};

/* It never maps over anything, and detaches all that it has attached. */
struct ipck_outcome ipck_plan_try(const struct ipck_attempt *attempt);

/* The largest size up to `ceiling` that SHMMAX allows, by binary search; 0 if there is none. */
uint64_t ipck_find_shmmax(uint64_t ceiling);

/* Where the kernel would put so many bytes, or 0. */
uint64_t ipck_find_default_address(uint64_t extent, uint64_t alignment);

uint64_t ipck_shmlba(void);

/* What a process can do with shared memory here, as far as that can be tried without harm. */
struct ipck_reach {
	uint64_t gotten, attached;
	uint64_t segment_size;
	bool ascending;
	uint64_t usual, lowest, highest; /* addresses */
	uint64_t largest;
	bool count_is_ceiling, largest_is_ceiling; /* ours, not the system's */
	int error; /* that ended the segments, as a negative errno */
};

/* `lowest` and `end` bound the address space. */
void ipck_reach_survey(uint64_t lowest, uint64_t end, struct ipck_reach *reach);
