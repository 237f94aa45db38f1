/* From the settings to the answer. */
#include "tstshm/answer.h"

#include <errno.h>
#include <string.h>

#include "base/number.h"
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

static void make_plan(const struct settings *settings, struct answer *answer)
{
	const uint64_t page =
		settings->huge_pages ? answer->memory.huge_page_size : ipck_self_page_size();
	struct ipck_limits limits;

	/* With --pid nothing is allocated, so the limit is read and not searched for. */
	ipck_limits_read(settings->pid ? IPCK_TYPE_BIT(IPCK_SHM) : 0, &limits);
	answer->rules = (struct ipck_rules){
		.model = settings->model,
		.shmmax = limits.of[IPCK_SHMMAX].known
				  ? limits.of[IPCK_SHMMAX].value
				  : ipck_find_shmmax(ipck_round_up(settings->area.size, page)),
		.page_size = page,
		.alignment = ipck_max(ipck_max(settings->alignment, ipck_shmlba()), page),
		.most_segments = settings->most_segments,
	};
	ipck_plan_make(&settings->area, &answer->rules, &answer->plan);
}

static void keep_refusal(const struct ipck_request *request, int error, void *answer)
{
	((struct answer *)answer)->refusal = refusal_cause(request, error);
}

static struct ipck_outcome try_at(const struct settings *settings, struct answer *answer,
				  uint64_t base, bool lock)
{
	const struct ipck_attempt attempt = { &answer->plan, base,	   settings->huge_pages,
					      lock,	     keep_refusal, answer };

	return settings->pid ? (struct ipck_outcome){ IPCK_NO_OBSTACLE } : ipck_plan_try(&attempt);
}

/* For this process, prefer a place that the next run will have free too. */
static bool find_near(const struct settings *settings, const struct answer *answer, uint64_t wish,
		      uint64_t *base)
{
	for (int lasting = !settings->pid; lasting >= 0; lasting--) {
		if (ipck_space_nearest(&answer->space, answer->plan.extent, answer->rules.alignment,
				       wish, lasting, base))
			return true;
	}
	return false;
}

static uint64_t choose_base(const struct settings *settings, const struct answer *answer)
{
	uint64_t base = settings->pid ? 0
				      : ipck_find_default_address(answer->plan.extent,
								  answer->rules.alignment);

	/* If nothing fits, any address will show why. */
	if (!base && !find_near(settings, answer, answer->space.end / 2, &base))
		base = ipck_round_up(answer->space.lowest, answer->rules.alignment);
	return base;
}

static bool would_exhaust_memory(const struct settings *settings, const struct ipck_memory *memory)
{
	const uint64_t room =
		ipck_min(memory->ram.free, memory->cgroup.known ? memory->cgroup.free : UINT64_MAX);

	return settings->lock && !settings->huge_pages && settings->area.size > room - room / 10;
}

static void suggest(const struct settings *settings, struct answer *answer)
{
	const struct ipck_region *unused;

	answer->has_nearest = find_near(settings, answer, answer->base, &answer->nearest) &&
			      !ipck_space_judge(&answer->space, &answer->plan, answer->nearest,
						answer->rules.alignment, &unused) &&
			      !try_at(settings, answer, answer->nearest, false).obstacle;
}

void answer_find(const struct settings *settings, struct answer *answer)
{
	if (settings->huge_pages || settings->lock || settings->processes)
		ipck_memory_read(0, NULL, &answer->memory);
	make_plan(settings, answer);
	space_take(settings->pid, &answer->space);
	answer->base = settings->base;
	answer->obstacle = answer->plan.obstacle;
	if (answer->obstacle)
		return;
	if (!settings->has_base)
		answer->base = choose_base(settings, answer);
	answer->obstacle = answer->plan.extent > answer->space.end
				   ? IPCK_TOO_HIGH
				   : ipck_space_judge(&answer->space, &answer->plan, answer->base,
						      answer->rules.alignment, &answer->overlap);
	if (!answer->obstacle && would_exhaust_memory(settings, &answer->memory))
		answer->obstacle = IPCK_NOT_LOCKED;
	if (!answer->obstacle) {
		const struct ipck_outcome outcome =
			try_at(settings, answer, answer->base, settings->lock);

		answer->obstacle = outcome.obstacle;
		answer->error = outcome.error;
		answer->placed = outcome.segment;
	}
	if (answer->obstacle && answer->obstacle != IPCK_NOT_CREATED &&
	    answer->obstacle != IPCK_NOT_LOCKED)
		suggest(settings, answer);
}
