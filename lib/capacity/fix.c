/* The settings that make a check pass. */
#include <inttypes.h>

#include "base/number.h"
#include "capacity/check.h"
#include "machine/solaris.h"

static uint64_t target(const struct ipck_finding *row, uint64_t headroom_percent)
{
	const uint64_t room = ipck_add(ipck_multiply(row->wanted / 100, headroom_percent),
				       ipck_divide_up(row->wanted % 100 * headroom_percent, 100));

	return ipck_max(row->advised, ipck_add(row->wanted, room));
}

static void raise_limits(const struct ipck_check *check, bool totals, uint64_t headroom_percent,
			 struct ipck_fix *fix)
{
	struct ipck_assessment assessment;

	ipck_assess(check, &fix->machine, &assessment);
	for (const struct ipck_finding *row = assessment.findings;
	     row < assessment.findings + assessment.count; row++) {
		if (!row->is_limit || !row->limit.known || !row->grade ||
		    ipck_limit_info(row->which)->total != totals)
			continue;
		uint64_t *value = &fix->machine.limits.of[row->which].value;

		*value = ipck_max(*value, ipck_min(target(row, headroom_percent),
						   ipck_machine_cap(&fix->machine, row->which)));
	}
	fix->lines.failed |= assessment.notes.failed;
	ipck_assessment_free(&assessment);
}

static void write_semaphores(struct ipck_fix *fix)
{
	const struct ipck_limit_value *of = fix->machine.limits.of;

	if (!of[IPCK_SEMMSL].known || !of[IPCK_SEMMNS].known || !of[IPCK_SEMOPM].known ||
	    !of[IPCK_SEMMNI].known)
		ipck_string_list_add(
			&fix->remarks,
			"kernel.sem must be raised, but not all of its four values are known");
	else
		ipck_string_list_add(
			&fix->lines, "kernel.sem = %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64,
			of[IPCK_SEMMSL].value, of[IPCK_SEMMNS].value, of[IPCK_SEMOPM].value,
			ipck_min(of[IPCK_SEMMNI].value, fix->machine.most_ids));
}

static void write_line(struct ipck_fix *fix, const char *setting, uint64_t value)
{
	if (fix->machine.origin == IPCK_FROM_SOLARIS)
		ipck_string_list_add(&fix->lines, "set %s=%" PRIu64, setting, value);
	else
		ipck_string_list_add(&fix->lines, "%s = %" PRIu64, setting, value);
}

static void write_limits(const struct ipck_machine *before, struct ipck_fix *fix)
{
	const struct ipck_limit_value *of = fix->machine.limits.of;
	const bool solaris = before->origin == IPCK_FROM_SOLARIS;
	bool semaphores = false;

	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		if (of[limit].value == before->limits.of[limit].value)
			continue;
		semaphores |= ipck_limit_info(limit)->field > 0;
		if (solaris || !ipck_limit_info(limit)->field)
			write_line(fix, ipck_machine_setting(before, limit), of[limit].value);
	}
	if (semaphores && !solaris)
		write_semaphores(fix);
	if (semaphores && solaris && before->tunables[IPCK_SOLARIS_SEMMAP] < of[IPCK_SEMMNI].value)
		write_line(fix, ipck_solaris_tunables[IPCK_SOLARIS_SEMMAP].name,
			   ipck_min(ipck_multiply(of[IPCK_SEMMNI].value, of[IPCK_SEMMSL].value),
				    INT32_MAX));
}

static void write_the_rest(const struct ipck_check *check, uint64_t headroom_percent,
			   struct ipck_fix *fix)
{
	struct ipck_assessment assessment;

	ipck_assess(check, &fix->machine, &assessment);
	for (const struct ipck_finding *row = assessment.findings;
	     row < assessment.findings + assessment.count; row++) {
		if (!row->grade)
			continue;
		if (row->setting)
			write_line(fix, row->setting, target(row, headroom_percent));
		else if (row->is_limit && row->limit.known)
			ipck_string_list_add(&fix->remarks,
					     "%s: %s, but the kernel takes no more than %" PRIu64,
					     row->name, row->detail,
					     ipck_machine_cap(&fix->machine, row->which));
		else
			ipck_string_list_add(&fix->remarks, "%s: %s", row->name, row->detail);
	}
	fix->lines.failed |= assessment.notes.failed | fix->remarks.failed;
	ipck_assessment_free(&assessment);
}

void ipck_fix_find(const struct ipck_check *check, const struct ipck_machine *machine,
		   uint64_t headroom_percent, struct ipck_fix *fix)
{
	*fix = (struct ipck_fix){ .machine = *machine };
	/* The size of one object comes first: it decides how many a database will make. */
	raise_limits(check, false, headroom_percent, fix);
	raise_limits(check, true, headroom_percent, fix);
	write_limits(machine, fix);
	write_the_rest(check, headroom_percent, fix);
}

void ipck_fix_free(struct ipck_fix *fix)
{
	ipck_string_list_free(&fix->lines);
	ipck_string_list_free(&fix->remarks);
}
