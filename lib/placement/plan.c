#include "placement/plan.h"

#include "base/number.h"

const char *ipck_model_name(enum ipck_model model)
{
	static const char *const names[] = {
		[IPCK_MODEL_AUTO] = "auto",
		[IPCK_MODEL_SINGLE] = "single",
		[IPCK_MODEL_CONTIGUOUS] = "contiguous",
		[IPCK_MODEL_SPLIT] = "split",
	};

	return names[model];
}

const char *ipck_part_name(enum ipck_part part)
{
	static const char *const names[] = {
		[IPCK_PART_FIXED] = "fixed",
		[IPCK_PART_VARIABLE] = "variable",
		[IPCK_PART_REDO] = "redo",
		[IPCK_PART_BUFFERS] = "buffers",
	};

	return names[part];
}

struct planner {
	const struct ipck_rules *rules;
	struct ipck_plan *plan;
	uint64_t largest; /* bytes in the largest segment: SHMMAX, rounded down to whole pages */
};

static void begin(const struct planner *planner, enum ipck_model model)
{
	planner->plan->model = model;
	planner->plan->obstacle = IPCK_NO_OBSTACLE;
	planner->plan->count = 0;
	planner->plan->wanted = 0;
	planner->plan->extent = 0;
}

/*
 * Adds `count` segments of one size, each at the next aligned offset. If that makes too many, they
 * are only counted.
 */
static void add_segments(const struct planner *planner, uint64_t count, uint64_t size,
			 unsigned int parts)
{
	struct ipck_plan *plan = planner->plan;

	if (!size)
		return;
	plan->wanted = ipck_add(plan->wanted, count);
	if (plan->wanted > ipck_min(planner->rules->most_segments, IPCK_MOST_SEGMENTS)) {
		if (!plan->obstacle)
			plan->obstacle = IPCK_TOO_MANY_SEGMENTS;
		return;
	}
	while (count-- > 0) {
		const uint64_t offset = ipck_round_up(plan->extent, planner->rules->alignment);

		plan->segments[plan->count++] =
			(struct ipck_segment){ .offset = offset, .size = size, .parts = parts };
		plan->extent = ipck_add(offset, ipck_round_up(size, planner->rules->page_size));
	}
}

/* Gives a part segments of its own, each with as many whole blocks as fit. */
static void add_part(const struct planner *planner, struct ipck_blocks blocks, enum ipck_part part)
{
	if (!blocks.count || !blocks.size)
		return;
	/* The first part that is too large is the one to report. */
	if (planner->plan->obstacle == IPCK_PART_ABOVE_SHMMAX)
		return;
	const uint64_t per_segment = planner->largest / blocks.size;

	if (!per_segment) {
		planner->plan->obstacle = IPCK_PART_ABOVE_SHMMAX;
		planner->plan->part = part;
		return;
	}
	add_segments(planner, blocks.count / per_segment, per_segment * blocks.size,
		     IPCK_PART_BIT(part));
	add_segments(planner, 1, blocks.count % per_segment * blocks.size, IPCK_PART_BIT(part));
}

/* Adds as many of the largest segments as the size fills, and one for the rest. */
static void divide(const struct planner *planner, uint64_t size)
{
	if (!planner->largest) {
		planner->plan->obstacle = IPCK_ABOVE_SHMMAX;
		return;
	}
	add_segments(planner, size / planner->largest, planner->largest, 0);
	add_segments(planner, 1, size % planner->largest, 0);
}

static void plan_single(const struct planner *planner, const struct ipck_area *area)
{
	begin(planner, IPCK_MODEL_SINGLE);
	if (area->size > planner->rules->shmmax)
		planner->plan->obstacle = IPCK_ABOVE_SHMMAX;
	else
		add_segments(planner, 1, area->size, 0);
}

static void plan_contiguous(const struct planner *planner, const struct ipck_area *area)
{
	struct ipck_plan *plan = planner->plan;

	begin(planner, IPCK_MODEL_CONTIGUOUS);
	divide(planner, area->size);
	if (plan->obstacle || plan->count <= 1)
		return;
	if (planner->largest % planner->rules->alignment != 0)
		plan->obstacle = IPCK_SEGMENTS_MISALIGNED;
}

static void plan_split(const struct planner *planner, const struct ipck_area *area)
{
	const uint64_t fixed = area->parts[IPCK_PART_FIXED].size;
	const uint64_t variable = area->parts[IPCK_PART_VARIABLE].size;
	const bool has_both = fixed && variable;

	begin(planner, IPCK_MODEL_SPLIT);
	if (!area->has_parts) {
		divide(planner, area->size);
		return;
	}
	/* The fixed and the variable part share a segment if they can. */
	if (has_both && ipck_add(fixed, variable) <= planner->largest) {
		add_segments(planner, 1, fixed + variable,
			     IPCK_PART_BIT(IPCK_PART_FIXED) | IPCK_PART_BIT(IPCK_PART_VARIABLE));
	} else {
		add_part(planner, area->parts[IPCK_PART_FIXED], IPCK_PART_FIXED);
		add_part(planner, area->parts[IPCK_PART_VARIABLE], IPCK_PART_VARIABLE);
	}
	add_part(planner, area->parts[IPCK_PART_REDO], IPCK_PART_REDO);
	add_part(planner, area->parts[IPCK_PART_BUFFERS], IPCK_PART_BUFFERS);
}

static void plan_automatically(const struct planner *planner, const struct ipck_area *area)
{
	if (area->size <= planner->rules->shmmax) {
		plan_single(planner, area);
		return;
	}
	plan_contiguous(planner, area);
	/* Gaps cure only misalignment. They would not make the segments fewer. */
	if (planner->plan->obstacle == IPCK_SEGMENTS_MISALIGNED)
		plan_split(planner, area);
}

void ipck_plan_make(const struct ipck_area *area, const struct ipck_rules *rules,
		    struct ipck_plan *plan)
{
	const struct planner planner = {
		.rules = rules,
		.plan = plan,
		.largest = ipck_round_down(rules->shmmax, rules->page_size),
	};

	switch (rules->model) {
	case IPCK_MODEL_AUTO:
		plan_automatically(&planner, area);
		break;
	case IPCK_MODEL_SINGLE:
		plan_single(&planner, area);
		break;
	case IPCK_MODEL_CONTIGUOUS:
		plan_contiguous(&planner, area);
		break;
	case IPCK_MODEL_SPLIT:
		plan_split(&planner, area);
		break;
	}
}

uint64_t ipck_page_table_cost(uint64_t size, uint64_t page_size, uint64_t entry_size,
			      uint64_t processes)
{
	const uint64_t pages = ipck_divide_up(size, page_size);
	const uint64_t per_process = ipck_multiply(pages, entry_size);

	return ipck_multiply(per_process, processes);
}

const char *ipck_obstacle_code(const struct ipck_plan *plan, enum ipck_obstacle obstacle)
{
	static const char *const parts[] = {
		[IPCK_PART_FIXED] = "ORA-07330",
		[IPCK_PART_VARIABLE] = "ORA-07331",
		[IPCK_PART_REDO] = "ORA-07332",
		[IPCK_PART_BUFFERS] = "ORA-07333",
	};
	const bool single = plan->model == IPCK_MODEL_SINGLE;

	switch (obstacle) {
	case IPCK_PART_ABOVE_SHMMAX:
		return parts[plan->part];
	case IPCK_TOO_MANY_SEGMENTS:
		return plan->model == IPCK_MODEL_SPLIT ? "ORA-07334" : "ORA-07329";
	case IPCK_NOT_CREATED:
		return single ? "ORA-07306" : "ORA-07336";
	/* shmat(2) gives EINVAL for these two. Oracle then tried each further model, and failed. */
	case IPCK_MISALIGNED:
	case IPCK_OVERLAP:
		return single ? "ORA-07307" : "ORA-07310";
	case IPCK_TOO_LOW:
	case IPCK_TOO_HIGH:
	case IPCK_ADDRESS_LIMIT:
	case IPCK_NOT_ATTACHED:
		return single ? "ORA-07307" : "ORA-07337";
	default:
		return NULL;
	}
}
