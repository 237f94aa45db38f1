#include "capacity/check.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/number.h"

const char *ipck_grade_name(enum ipck_grade grade)
{
	static const char *const names[] = { "PASS", "WARN", "UNKNOWN", "FAIL" };

	return names[grade];
}

struct ipck_finding *ipck_finding_add(struct ipck_assessment *assessment, const char *name,
				      enum ipck_grade grade)
{
	struct ipck_finding *finding = IPCK_APPEND(assessment->findings, assessment->count);

	if (!finding) {
		assessment->notes.failed = true;
		finding = &assessment->spare;
	}
	finding->name = name;
	finding->grade = grade;
	return finding;
}

void ipck_finding_explain(struct ipck_finding *finding, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(finding->detail, sizeof(finding->detail), format, arguments);
	va_end(arguments);
}

static void add_to(uint64_t *total, uint64_t each, uint64_t count)
{
	*total = ipck_add(*total, ipck_multiply(each, count));
}

void ipck_need_batch(struct ipck_assessment *assessment, const struct ipck_machine *machine,
		     struct ipck_batch batch)
{
	static const enum ipck_limit counts[] = {
		[IPCK_SHM] = IPCK_SHMMNI, [IPCK_SEM] = IPCK_SEMMNI, [IPCK_MSG] = IPCK_MSGMNI
	};
	struct ipck_needs *needs = &assessment->needs;
	const uint64_t page = machine->limits.page_size;

	if (!batch.count)
		return;
	if (IPCK_APPEND(needs->batches, needs->batch_count))
		needs->batches[needs->batch_count - 1] = batch;
	else
		assessment->notes.failed = true;
	if (batch.type == IPCK_SHM && !batch.huge_pages) {
		add_to(&needs->memory, ipck_round_up(batch.size, page), batch.count);
		needs->largest_allocation =
			ipck_max(needs->largest_allocation, ipck_round_up(batch.size, page));
	}
	if (batch.anonymous)
		return;
	add_to(&needs->of[counts[batch.type]], 1, batch.count);
	if (batch.type == IPCK_SHM) {
		needs->of[IPCK_SHMMAX] = ipck_max(needs->of[IPCK_SHMMAX], batch.size);
		add_to(&needs->of[IPCK_SHMALL], ipck_divide_up(batch.size, page), batch.count);
	} else if (batch.type == IPCK_SEM) {
		needs->of[IPCK_SEMMSL] = ipck_max(needs->of[IPCK_SEMMSL], batch.size);
		add_to(&needs->of[IPCK_SEMMNS], batch.size, batch.count);
	}
}

/* Old kernels took larger values and capped them in silence. Solaris grew past 32 bits. */
static uint64_t effective(const struct ipck_machine *machine, enum ipck_limit limit)
{
	const uint64_t value = machine->limits.of[limit].value;

	return limit == IPCK_SHMMAX ? value : ipck_min(value, ipck_machine_cap(machine, limit));
}

uint64_t ipck_machine_room(const struct ipck_machine *machine, enum ipck_limit limit)
{
	if (!machine->limits.of[limit].known)
		return UINT64_MAX;
	return ipck_subtract(effective(machine, limit), machine->limits.of[limit].used);
}

static void grade_limit(const struct ipck_machine *machine, const struct ipck_needs *needs,
			uint64_t used, struct ipck_finding *row)
{
	const enum ipck_limit limit = row->which;
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const uint64_t value = row->limit.value;
	const uint64_t aim = ipck_add(used, ipck_max(needs->of[limit], needs->better[limit]));
	char setting[64];

	if (info->field && machine->origin != IPCK_FROM_SOLARIS)
		snprintf(setting, sizeof(setting), "%s, field %u,", info->sysctl, info->field);
	else
		snprintf(setting, sizeof(setting), "%s", ipck_machine_setting(machine, limit));
	row->advised = needs->advice[limit];
	if (needs->of[limit] > ipck_subtract(value, used)) {
		row->grade = IPCK_FAIL;
		row->wanted = aim;
		ipck_finding_explain(row, "%s must be at least %" PRIu64, setting,
				     ipck_add(used, needs->of[limit]));
	} else if (needs->better[limit] && aim > value && limit == IPCK_SHMMAX) {
		row->grade = IPCK_WARN;
		row->wanted = aim;
		ipck_finding_explain(
			row,
			"the area will be split over several segments; for one, %s must be at least %" PRIu64,
			setting, aim);
	} else if (row->advised > value) {
		row->grade = IPCK_WARN;
		ipck_finding_explain(row, "%s asks that %s be at least %" PRIu64, needs->adviser,
				     setting, row->advised);
	}
}

static void assess_limit(const struct ipck_machine *machine, enum ipck_limit limit,
			 struct ipck_assessment *assessment)
{
	const struct ipck_needs *needs = &assessment->needs;
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const struct ipck_limit_value *slot = &machine->limits.of[limit];
	const uint64_t used = ipck_subtract(slot->used, needs->held[limit]);

	if ((!needs->of[limit] && !needs->advice[limit]) || !ipck_machine_setting(machine, limit))
		return;
	struct ipck_finding *row = ipck_finding_add(assessment, info->name, IPCK_PASS);

	row->is_limit = true;
	row->which = limit;
	row->unit = info->unit;
	row->needed = (struct ipck_amount){ true, needs->shows_advice || !needs->of[limit]
							  ? needs->advice[limit]
							  : needs->of[limit] };
	if (!slot->known ||
	    (info->total && !slot->counted && machine->origin == IPCK_FROM_KERNEL)) {
		row->grade = needs->of[limit] ? IPCK_UNTOLD : IPCK_WARN;
		ipck_finding_explain(
			row, machine->origin == IPCK_FROM_KERNEL
				     ? "the kernel does not tell it; is System V IPC configured?"
				     : "the file does not give it");
		return;
	}
	row->limit = (struct ipck_amount){ true, effective(machine, limit) };
	row->free = (struct ipck_amount){ info->total, ipck_subtract(row->limit.value, used) };
	grade_limit(machine, needs, used, row);
}

void ipck_assess(const struct ipck_check *check, const struct ipck_machine *machine,
		 struct ipck_assessment *assessment)
{
	*assessment = (struct ipck_assessment){ 0 };
	if (check->state_needs)
		check->state_needs(check->workload, machine, assessment);
	for (size_t i = 0; i < check->batch_count; i++)
		ipck_need_batch(assessment, machine, check->batches[i]);
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++)
		assess_limit(machine, limit, assessment);
	ipck_assess_resources(machine, &check->account, assessment);
}

enum ipck_grade ipck_assessment_grade(const struct ipck_assessment *assessment)
{
	enum ipck_grade worst = IPCK_PASS;

	for (size_t i = 0; i < assessment->count; i++) {
		if (assessment->findings[i].grade > worst)
			worst = assessment->findings[i].grade;
	}
	return worst;
}

void ipck_assessment_free(struct ipck_assessment *assessment)
{
	free(assessment->needs.batches);
	free(assessment->findings);
	ipck_string_list_free(&assessment->notes);
}
