/* From the settings to the answer. */
#include "tstshm/answer.h"

#include <errno.h>
#include <string.h>

#include "base/number.h"
#include "base/system.h"
#include "common/output/message.h"
#include "placement/attempt.h"

void space_take(int32_t pid, struct ipck_space *space)
{
	const int error = ipck_space_read(pid, space);

	if (error && pid)
		die("cannot read the address space of pid %d: %s", pid,
		    error == -ENODATA ? "it has none" : strerror(-error));
	if (error)
		die("cannot read /proc/self/maps: %s", strerror(-error));
}

static void make_plan(const struct command_line *args, struct answer *answer)
{
	const uint64_t page =
		args->huge_pages ? answer->memory.huge_page_size : ipck_self_page_size();
	struct ipck_limits limits;

	/* With --pid nothing is allocated, so the limit is read and not searched for. */
	ipck_limits_read(args->pid ? IPCK_TYPE_BIT(IPCK_SHM) : 0, &limits);
	answer->rules = (struct ipck_rules){
		.model = args->model,
		.shmmax = limits.of[IPCK_SHMMAX].known
				  ? limits.of[IPCK_SHMMAX].value
				  : ipck_find_shmmax(ipck_round_up(args->area.size, page)),
		.page_size = page,
		.alignment = ipck_max(ipck_max(args->alignment, ipck_shmlba()), page),
		.most_segments = args->most_segments,
	};
	ipck_plan_make(&args->area, &answer->rules, &answer->plan);
}

static void keep_refusal(const struct ipck_request *request, int error, void *answer)
{
	((struct answer *)answer)->refusal = create_error_explain(request, error);
}

static struct ipck_outcome try_at(const struct command_line *args, struct answer *answer,
				  uint64_t base, bool lock)
{
	const struct ipck_attempt attempt = { &answer->plan, base,	   args->huge_pages,
					      lock,	     keep_refusal, answer };

	return args->pid ? (struct ipck_outcome){ IPCK_NO_OBSTACLE } : ipck_plan_try(&attempt);
}

/* For this process, prefer a place that the next run will have free too. */
static bool find_near(const struct command_line *args, const struct answer *answer, uint64_t wish,
		      uint64_t *base)
{
	for (int lasting = !args->pid; lasting >= 0; lasting--) {
		if (ipck_space_nearest(&answer->space, answer->plan.extent, answer->rules.alignment,
				       wish, lasting, base))
			return true;
	}
	return false;
}

static uint64_t choose_base(const struct command_line *args, const struct answer *answer)
{
	uint64_t base =
		args->pid ? 0
			  : ipck_find_default_address(answer->plan.extent, answer->rules.alignment);

	/* If nothing fits, any address will show why. */
	if (!base && !find_near(args, answer, answer->space.end / 2, &base))
		base = ipck_round_up(answer->space.lowest, answer->rules.alignment);
	return base;
}

static bool would_exhaust_memory(const struct command_line *args, const struct ipck_memory *memory)
{
	const uint64_t room =
		ipck_min(memory->ram.free, memory->cgroup.known ? memory->cgroup.free : UINT64_MAX);

	return args->lock && !args->huge_pages && args->area.size > room - room / 10;
}

static void suggest(const struct command_line *args, struct answer *answer)
{
	const struct ipck_region *unused;

	answer->has_nearest = find_near(args, answer, answer->base, &answer->nearest) &&
			      !ipck_space_judge(&answer->space, &answer->plan, answer->nearest,
						answer->rules.alignment, &unused) &&
			      !try_at(args, answer, answer->nearest, false).obstacle;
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
	answer->obstacle = answer->plan.extent > answer->space.end
				   ? IPCK_TOO_HIGH
				   : ipck_space_judge(&answer->space, &answer->plan, answer->base,
						      answer->rules.alignment, &answer->overlap);
	if (!answer->obstacle && would_exhaust_memory(args, &answer->memory))
		answer->obstacle = IPCK_NOT_LOCKED;
	if (!answer->obstacle) {
		const struct ipck_outcome outcome = try_at(args, answer, answer->base, args->lock);

		answer->obstacle = outcome.obstacle;
		answer->error = outcome.error;
		answer->placed = outcome.segment;
	}
	if (answer->obstacle && answer->obstacle != IPCK_NOT_CREATED &&
	    answer->obstacle != IPCK_NOT_LOCKED)
		suggest(args, answer);
}
