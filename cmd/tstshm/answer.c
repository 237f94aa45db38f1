#include "tstshm/answer.h"

#include "base/number.h"
#include "base/system.h"
#include "placement/attempt.h"
#include "placement/reach.h"
#include "tstshm/address.h"

enum {
	SPARED_MEMORY_DIVISOR = 10 /* --lock leaves a tenth of the free memory alone */
};

static uint64_t find_shmmax(const struct command_line *args, uint64_t page_size)
{
	/* With --pid nothing may be allocated, so the limit is read and not searched for. */
	if (args->pid) {
		struct ipck_limits limits;

		ipck_limits_read(IPCK_TYPE_BIT(IPCK_SHM), &limits);
		if (limits.of[IPCK_SHMMAX].known)
			return limits.of[IPCK_SHMMAX].value;
	}
	return ipck_find_shmmax(ipck_round_up(args->area.size, page_size));
}

static void make_plan(const struct command_line *args, struct answer *answer)
{
	const uint64_t page_size =
		args->huge_pages ? answer->memory.huge_page_size : ipck_self_page_size();
	const uint64_t least_alignment = ipck_max(ipck_shmlba(), page_size);

	answer->rules = (struct ipck_rules){
		.model = args->model,
		.shmmax = find_shmmax(args, page_size),
		.page_size = page_size,
		.alignment = ipck_max(args->alignment, least_alignment),
		.most_segments = args->most_segments,
	};
	ipck_plan_make(&args->area, &answer->rules, &answer->plan);
}

static bool find_near(const struct command_line *args, const struct answer *answer, uint64_t wish,
		      uint64_t *base)
{
	const struct ipck_space *space = &answer->space;
	const uint64_t extent = answer->plan.extent;
	const uint64_t alignment = answer->rules.alignment;

	/* In our own address space, prefer a place that the next run will have free too. */
	if (!args->pid && ipck_space_nearest(space, extent, alignment, wish, true, base))
		return true;
	return ipck_space_nearest(space, extent, alignment, wish, false, base);
}

/* Chooses an address for a call without -b. */
static uint64_t choose_base(const struct command_line *args, const struct answer *answer)
{
	uint64_t base;

	if (!args->pid) {
		base = ipck_find_default_address(answer->plan.extent, answer->rules.alignment);
		if (base)
			return base;
	}
	if (find_near(args, answer, answer->space.end / 2, &base))
		return base;
	/* The area fits nowhere, so any address will show why. */
	return ipck_round_up(answer->space.lowest, answer->rules.alignment);
}

/* Huge pages are set aside already, so locking them takes nothing from other programs. */
static bool would_exhaust_memory(const struct command_line *args, const struct ipck_memory *memory)
{
	if (!args->lock || args->huge_pages)
		return false;
	uint64_t room = memory->ram.free;

	if (memory->cgroup.known)
		room = ipck_min(room, memory->cgroup.free);
	return args->area.size > room - room / SPARED_MEMORY_DIVISOR;
}

static void keep_create_error(const struct ipck_request *request, int error, void *context)
{
	struct answer *answer = context;

	answer->create_error = create_error_explain(request, error);
}

static void try_base(const struct command_line *args, struct answer *answer)
{
	const struct ipck_attempt attempt = {
		.plan = &answer->plan,
		.base = answer->base,
		.huge_pages = args->huge_pages,
		.lock = args->lock,
		.on_create_error = keep_create_error,
		.context = answer,
	};
	struct ipck_attempt_failure failure;

	answer->error = ipck_plan_try(&attempt, &failure);
	if (answer->error) {
		answer->obstacle = failure.obstacle;
		answer->placed = failure.segment;
	}
}

/* Sets the obstacle, if there is one, for the plan at the answer's base. */
static void check_base(const struct command_line *args, struct answer *answer)
{
	if (answer->plan.extent > answer->space.end) {
		answer->obstacle = IPCK_TOO_HIGH;
		return;
	}
	answer->obstacle = ipck_space_judge(&answer->space, &answer->plan, answer->base,
					    answer->rules.alignment, &answer->overlap);
	if (answer->obstacle)
		return;
	if (would_exhaust_memory(args, &answer->memory))
		answer->obstacle = IPCK_NOT_LOCKED;
	else if (!args->pid)
		try_base(args, answer);
}

static bool works_at(const struct command_line *args, const struct answer *answer, uint64_t base)
{
	const struct ipck_attempt attempt = { .plan = &answer->plan,
					      .base = base,
					      .huge_pages = args->huge_pages };
	const struct ipck_region *overlap;
	struct ipck_attempt_failure failure;

	if (ipck_space_judge(&answer->space, &answer->plan, base, answer->rules.alignment,
			     &overlap))
		return false;
	return args->pid || ipck_plan_try(&attempt, &failure) == 0;
}

static bool other_address_may_help(enum ipck_obstacle obstacle)
{
	switch (obstacle) {
	case IPCK_NO_OBSTACLE:
	case IPCK_NOT_CREATED:
	case IPCK_NOT_LOCKED:
		return false;
	default:
		return true;
	}
}

void answer_find(const struct command_line *args, struct answer *answer)
{
	if (args->huge_pages || args->lock || args->processes)
		ipck_memory_read(0, NULL, &answer->memory);
	make_plan(args, answer);
	space_take(args->pid, &answer->space);
	answer->base = args->base;
	answer->obstacle = answer->plan.obstacle;
	if (answer->obstacle)
		return;
	if (!args->has_base)
		answer->base = choose_base(args, answer);
	check_base(args, answer);
	if (!other_address_may_help(answer->obstacle))
		return;
	if (find_near(args, answer, answer->base, &answer->nearest))
		answer->has_nearest = works_at(args, answer, answer->nearest);
}

void answer_free(struct answer *answer)
{
	ipck_space_free(&answer->space);
}
