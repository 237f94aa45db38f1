#include "placement/attempt.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/shm.h>

#include "placement/scratch.h"

static void *pointer(uint64_t address)
{
	return (void *)(uintptr_t)address;
}

/* Without SHM_REMAP the kernel refuses an address that is in use. */
static int attach(int32_t id, uint64_t *address)
{
	const void *const attached = shmat(id, pointer(*address), 0);

	if ((intptr_t)attached == -1)
		return -errno;
	*address = (uintptr_t)attached;
	return 0;
}

/* SHM_LOCK checks the privilege and the limit, but only mlock(2) brings the pages in. */
static int lock_in_memory(int32_t id, uint64_t address, uint64_t size)
{
	const int error = ipck_segment_lock(id, true);

	if (error)
		return error;
	return mlock(pointer(address), (size_t)size) < 0 ? -errno : 0;
}

int ipck_segment_place(const struct ipck_request *request, bool lock, uint64_t *address,
		       enum ipck_obstacle *obstacle)
{
	int32_t id;
	int error = ipck_object_create(request, &id);

	if (error) {
		*obstacle = IPCK_NOT_CREATED;
		return error;
	}
	error = attach(id, address);
	/* An attached segment lives on until it is detached. */
	ipck_scratch_remove(IPCK_SHM, id);
	if (error) {
		*obstacle = IPCK_NOT_ATTACHED;
		return error;
	}
	if (!lock)
		return 0;
	error = lock_in_memory(id, *address, request->size);
	if (error) {
		*obstacle = IPCK_NOT_LOCKED;
		ipck_segment_detach(*address);
	}
	return error;
}

void ipck_segment_detach(uint64_t address)
{
	shmdt(pointer(address));
}

static int place_planned(const struct ipck_attempt *attempt, size_t index,
			 struct ipck_attempt_failure *failure)
{
	const struct ipck_segment *segment = &attempt->plan->segments[index];
	const struct ipck_request request = {
		.type = IPCK_SHM,
		.size = segment->size,
		.mode = IPCK_SCRATCH_MODE,
		.huge_pages = attempt->huge_pages,
	};
	uint64_t address = attempt->base + segment->offset;
	const int error = ipck_segment_place(&request, attempt->lock, &address, &failure->obstacle);

	if (!error)
		return 0;
	failure->segment = index;
	if (failure->obstacle == IPCK_NOT_CREATED && attempt->on_create_error)
		attempt->on_create_error(&request, error, attempt->context);
	return error;
}

int ipck_plan_try(const struct ipck_attempt *attempt, struct ipck_attempt_failure *failure)
{
	const struct ipck_plan *plan = attempt->plan;
	sigset_t before;
	size_t placed;
	int error = 0;

	ipck_signals_block(&before);
	for (placed = 0; placed < plan->count; placed++) {
		error = place_planned(attempt, placed, failure);
		if (error)
			break;
	}
	while (placed > 0) {
		placed--;
		ipck_segment_detach(attempt->base + plan->segments[placed].offset);
	}
	ipck_signals_restore(&before);
	return error;
}
