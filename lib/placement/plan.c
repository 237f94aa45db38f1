#include "placement/plan.h"

#include "base/number.h"

const char *ipck_model_name(enum ipck_model model)
{
	static const char *const names[] = { "auto", "single", "contiguous", "split" };

	return names[model];
}

const char *ipck_part_name(enum ipck_part part)
{
	static const char *const names[] = { "fixed", "variable", "redo", "buffers" };

	return names[part];
}

struct planner {
	const struct ipck_rules *rules;
	struct ipck_plan *plan;
	uint64_t largest; /* SHMMAX rounded down: up, it would pass the real limit */
};

static void begin(const struct planner *p, enum ipck_model model)
{
	p->plan->model = model;
	p->plan->obstacle = IPCK_NO_OBSTACLE;
	p->plan->count = 0;
	p->plan->wanted = p->plan->extent = 0;
}

/* `count` segments of one size, each at the next boundary. Past the cap they are only counted. */
static void add_segments(const struct planner *p, uint64_t count, uint64_t size, unsigned int parts)
{
	struct ipck_plan *plan = p->plan;

	if (!size)
		return;
	plan->wanted = ipck_add(plan->wanted, count);
	if (plan->wanted > ipck_min(p->rules->most_segments, IPCK_MOST_SEGMENTS)) {
		if (!plan->obstacle)
			plan->obstacle = IPCK_TOO_MANY_SEGMENTS;
		return;
	}
	while (count-- > 0) {
		const uint64_t offset = ipck_round_up(plan->extent, p->rules->alignment);

		plan->segments[plan->count++] = (struct ipck_segment){ offset, size, parts };
		plan->extent = ipck_add(offset, ipck_round_up(size, p->rules->page_size));
	}
}

static void add_blocks(const struct planner *p, struct ipck_blocks blocks, enum ipck_part part,
		       unsigned int parts)
{
	if (!blocks.count || !blocks.size || p->plan->obstacle == IPCK_PART_ABOVE_SHMMAX)
		return;
	const uint64_t each = p->largest / blocks.size;

	if (!each) {
		p->plan->obstacle = IPCK_PART_ABOVE_SHMMAX;
		p->plan->part = part;
		return;
	}
	add_segments(p, blocks.count / each, each * blocks.size, parts);
	add_segments(p, 1, blocks.count % each * blocks.size, parts);
}

static void divide(const struct planner *p, uint64_t size)
{
	if (!p->largest) {
		p->plan->obstacle = IPCK_ABOVE_SHMMAX;
		return;
	}
	add_segments(p, size / p->largest, p->largest, 0);
	add_segments(p, 1, size % p->largest, 0);
}

static void plan_split(const struct planner *p, const struct ipck_area *area)
{
	const uint64_t fixed = area->parts[IPCK_PART_FIXED].size;
	const uint64_t variable = area->parts[IPCK_PART_VARIABLE].size;
	enum ipck_part next = IPCK_PART_FIXED;

	begin(p, IPCK_MODEL_SPLIT);
	if (!area->has_parts) {
		divide(p, area->size);
		return;
	}
	if (fixed && variable && ipck_add(fixed, variable) <= p->largest) {
		add_segments(p, 1, fixed + variable,
			     1U << IPCK_PART_FIXED | 1U << IPCK_PART_VARIABLE);
		next = IPCK_PART_REDO;
	}
	for (; next < IPCK_PART_COUNT; next++)
		add_blocks(p, area->parts[next], next, 1U << next);
}

void ipck_plan_make(const struct ipck_area *area, const struct ipck_rules *rules,
		    struct ipck_plan *plan)
{
	const struct planner p = { rules, plan,
				   rules->shmmax / rules->page_size * rules->page_size };
	const bool automatic = rules->model == IPCK_MODEL_AUTO;

	if (rules->model == IPCK_MODEL_SINGLE || (automatic && area->size <= rules->shmmax)) {
		begin(&p, IPCK_MODEL_SINGLE);
		if (area->size > rules->shmmax)
			plan->obstacle = IPCK_ABOVE_SHMMAX;
		else
			add_segments(&p, 1, area->size, 0);
		return;
	}
	if (rules->model != IPCK_MODEL_SPLIT) {
		begin(&p, IPCK_MODEL_CONTIGUOUS);
		divide(&p, area->size);
		if (!plan->obstacle && plan->count > 1 && p.largest % rules->alignment)
			plan->obstacle = IPCK_SEGMENTS_MISALIGNED;
		/* Too many segments is final: gaps would not make them fewer. */
		if (!automatic || plan->obstacle != IPCK_SEGMENTS_MISALIGNED)
			return;
	}
	plan_split(&p, area);
}

uint64_t ipck_page_table_cost(uint64_t size, uint64_t page_size, uint64_t entry_size,
			      uint64_t processes)
{
	return ipck_multiply(ipck_multiply(ipck_divide_up(size, page_size), entry_size), processes);
}

const char *ipck_obstacle_code(const struct ipck_plan *plan, enum ipck_obstacle obstacle)
{
	static const char *const parts[] = { "ORA-07330", "ORA-07331", "ORA-07332", "ORA-07333" };
	const bool single = plan->model == IPCK_MODEL_SINGLE;

	switch (obstacle) {
	case IPCK_PART_ABOVE_SHMMAX:
		return parts[plan->part];
	case IPCK_TOO_MANY_SEGMENTS:
		return plan->model == IPCK_MODEL_SPLIT ? "ORA-07334" : "ORA-07329";
	case IPCK_NOT_CREATED:
		return single ? "ORA-07306" : "ORA-07336";
	/* shmat gives EINVAL for these, on which Oracle went through to the last model. */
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
