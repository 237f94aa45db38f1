/*
 * Finds out by experiment how far shared memory reaches for this process: how large a segment can
 * be, how many attach, and at which addresses. It leaves nothing behind.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/result.h"

/*
 * The experiments stop at ceilings of their own, well below what is free, so that they cannot harm
 * other programs. The addresses are 0 if no segment was attached.
 */
struct ipck_reach {
	uint64_t gotten;	  /* segments that shmget(2) made */
	uint64_t attached;	  /* those of them that shmat(2) attached */
	uint64_t segment_size;	  /* bytes in each of them */
	bool ascending;		  /* the second was attached above the first */
	uint64_t usual;		  /* the address that the kernel chose for the first */
	uint64_t lowest, highest; /* the outermost addresses at which one was attached */
	uint64_t largest;	  /* bytes in the largest segment that can be made */
	bool count_is_ceiling;	  /* `attached` is our ceiling, and the system allows more */
	bool largest_is_ceiling;  /* the same for `largest` */
};

/*
 * Fills in `*reach` for an address space that runs from `lowest` to `end`. Returns 0, or the
 * negative errno that ended the series of segments early. `*reach` is valid in either case.
 */
IPCK_CHECKED int ipck_reach_find(uint64_t lowest, uint64_t end, struct ipck_reach *reach);

/* The largest size up to `ceiling` that SHMMAX allows, in bytes, or 0 if there is none. */
uint64_t ipck_find_shmmax(uint64_t ceiling);

/* An aligned address at which the kernel would map `extent` bytes, or 0 if it has no room. */
uint64_t ipck_find_default_address(uint64_t extent, uint64_t alignment);

/* SHMLBA, in bytes. The address of every segment is a multiple of it. */
uint64_t ipck_shmlba(void);
