#include "base/number.h"
#include "placement/space.h"
#include "unit.h"

static struct ipck_plan plan;

TEST(contiguous_segments_lie_end_to_end)
{
	const struct ipck_rules rules = {
		.model = IPCK_MODEL_AUTO,
		.shmmax = 2 * IPCK_MIB,
		.page_size = 4096,
		.alignment = 4096,
		.most_segments = 20,
	};

	ipck_plan_make(&(struct ipck_area){ .size = 5 * IPCK_MIB }, &rules, &plan);
	assert_int_equal(plan.model, IPCK_MODEL_CONTIGUOUS);
	assert_int_equal(plan.count, 3);
	assert_int_equal(plan.segments[1].offset, 0x200000);
	assert_int_equal(plan.segments[2].offset, 0x400000);
	assert_int_equal(plan.segments[2].size, IPCK_MIB);
}

TEST(page_tables_for_400_processes_of_2_gb_take_800_mb)
{
	assert_int_equal(ipck_page_table_cost(2 * IPCK_GIB, 8192, 8, 400), 800 * IPCK_MIB);
}

static void draw_case(uint64_t *seed, struct ipck_area *area, struct ipck_rules *rules)
{
	*rules = (struct ipck_rules){ .model = (enum ipck_model)draw(seed, 4) };
	rules->shmmax = 1 + draw(seed, 1 << 22);
	rules->page_size = UINT64_C(4096) << 2 * draw(seed, 3);
	rules->alignment = rules->page_size << draw(seed, 2) * draw(seed, 8);
	rules->most_segments = 1 + draw(seed, 30);
	*area = (struct ipck_area){ .has_parts = draw(seed, 2) };
	for (int part = 0; part < IPCK_PART_COUNT; part++) {
		const bool many = part >= IPCK_PART_REDO;

		area->parts[part].count = many ? draw(seed, 900) : 1;
		area->parts[part].size = 1 + draw(seed, many ? 20000 : 1 << 20);
		area->size += area->parts[part].count * area->parts[part].size;
	}
}

static void check_plan(const struct ipck_area *area, const struct ipck_rules *rules)
{
	uint64_t total = 0, end = 0;

	assert_in_range(plan.count, 1, plan.model == IPCK_MODEL_SINGLE ? 1 : rules->most_segments);
	assert_true(rules->model == IPCK_MODEL_AUTO || plan.model == rules->model);
	for (const struct ipck_segment *each = plan.segments; each < plan.segments + plan.count;
	     each++) {
		assert_in_range(each->size, 1, rules->shmmax);
		assert_int_equal(each->offset % rules->alignment, 0);
		assert_in_range(each->offset - end, 0,
				plan.model == IPCK_MODEL_SPLIT ? rules->alignment - 1 : 0);
		for (int part = IPCK_PART_REDO; part < IPCK_PART_COUNT; part++)
			assert_true(!(each->parts & IPCK_PART_BIT(part)) ||
				    each->size % area->parts[part].size == 0);
		end = each->offset + each->size;
		total += each->size;
	}
	assert_int_equal(total, area->size);
	assert_int_equal(plan.extent, ipck_round_up(end, rules->page_size));
}

TEST(every_plan_covers_the_size_within_the_rules)
{
	uint64_t seed = 1;
	int planned[IPCK_MODEL_SPLIT + 1] = { 0 };

	for (int round = 0; round < 50000; round++) {
		struct ipck_area area;
		struct ipck_rules rules;

		draw_case(&seed, &area, &rules);
		ipck_plan_make(&area, &rules, &plan);
		if (!plan.obstacle) {
			check_plan(&area, &rules);
			planned[plan.model]++;
		}
	}
	for (int model = IPCK_MODEL_SINGLE; model <= IPCK_MODEL_SPLIT; model++)
		assert_true(planned[model] > 500);
}

TEST(the_suggested_address_works_and_none_is_nearer)
{
	struct ipck_region regions[6];
	struct ipck_space space = { .regions = regions,
				    .count = IPCK_COUNT(regions),
				    .lowest = 8192,
				    .end = 1 << 20,
				    .mapped_limit = UINT64_MAX };
	const struct ipck_region *overlap;
	uint64_t seed = 2;

	for (int round = 0; round < 2000; round++) {
		const struct ipck_rules rules = {
			.model = IPCK_MODEL_SINGLE,
			.shmmax = UINT64_MAX,
			.page_size = 4096,
			.alignment = UINT64_C(4096) << draw(&seed, 3),
			.most_segments = 1,
		};
		const uint64_t wish = draw(&seed, 1 << 21);
		uint64_t at = 0, base = 0, best = UINT64_MAX;

		for (size_t i = 0; i < space.count; i++) {
			regions[i].start = at + (1 + draw(&seed, 25)) * 4096;
			regions[i].end = regions[i].start + (1 + draw(&seed, 15)) * 4096;
			at = regions[i].end;
		}
		ipck_plan_make(&(struct ipck_area){ .size = 1 + draw(&seed, 600000) }, &rules,
			       &plan);
		for (at = 0; at < space.end; at += 4096) {
			if (!ipck_space_judge(&space, &plan, at, rules.alignment, &overlap))
				best = ipck_min(best, ipck_max(at, wish) - ipck_min(at, wish));
		}
		assert_int_equal(ipck_space_nearest(&space, plan.extent, rules.alignment, wish,
						    false, &base),
				 best != UINT64_MAX);
		if (best == UINT64_MAX)
			continue;
		assert_int_equal(ipck_space_judge(&space, &plan, base, rules.alignment, &overlap),
				 IPCK_NO_OBSTACLE);
		assert_int_equal(ipck_max(base, wish) - ipck_min(base, wish), best);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(contiguous_segments_lie_end_to_end),
		cmocka_unit_test(page_tables_for_400_processes_of_2_gb_take_800_mb),
		cmocka_unit_test(every_plan_covers_the_size_within_the_rules),
		cmocka_unit_test(the_suggested_address_works_and_none_is_nearer),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
