/*
 * Tries a plan with shmget(2) and shmat(2). Each segment is marked for removal as soon as it is
 * attached, so even SIGKILL can leave at most one behind. Nothing is ever mapped over.
 */
#pragma once

#include "base/result.h"
#include "placement/plan.h"
#include "placement/probe.h"

struct ipck_attempt {
	const struct ipck_plan *plan;
	uint64_t base; /* the address of the first segment; never 0 */
	bool huge_pages;
	bool lock;			       /* also lock each segment, which takes real memory */
	ipck_create_error_fn *on_create_error; /* may be NULL */
	void *context;			       /* for on_create_error */
};

/* Where an attempt stopped. */
struct ipck_attempt_failure {
	enum ipck_obstacle obstacle; /* IPCK_NOT_CREATED, IPCK_NOT_ATTACHED or IPCK_NOT_LOCKED */
	size_t segment;		     /* an index into the plan */
};

/*
 * Attaches all segments of the plan and detaches them again, with signals blocked. Returns 0, or a
 * negative errno after filling in `*failure`.
 */
IPCK_CHECKED int ipck_plan_try(const struct ipck_attempt *attempt,
			       struct ipck_attempt_failure *failure);

/*
 * Makes one segment and attaches it at `*address`. If that is 0, the kernel chooses, and `*address`
 * is set. The caller blocks signals first, and frees the segment with ipck_segment_detach().
 * Returns 0, or a negative errno after setting `*obstacle` to the step that failed.
 */
IPCK_CHECKED int ipck_segment_place(const struct ipck_request *request, bool lock,
				    uint64_t *address, enum ipck_obstacle *obstacle);

/* Detaches a segment of ipck_segment_place(), which destroys it. */
void ipck_segment_detach(uint64_t address);
