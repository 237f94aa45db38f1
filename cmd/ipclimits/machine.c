/* The machine that the actions are about. */
#include "base/number.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "common/query/place.h"
#include "ipclimits/actions.h"

void machine_take(const struct settings *settings, struct ipck_machine *machine)
{
	struct ipck_problem problem;

	if (!settings->limits_from)
		ipck_machine_read(realm_current(), machine);
	else if (!ipck_machine_load(settings->limits_from, machine, &problem))
		die("%s", escaped(problem.text));
}

void machine_take_whole(const struct settings *settings, uint64_t huge_page_size,
			struct ipck_machine *machine)
{
	machine_take(settings, machine);
	if (machine->origin == IPCK_FROM_KERNEL)
		ipck_machine_read_rest(huge_page_size, settings->ns ? realm_current() : NULL,
				       machine);
}

uint64_t percent_used(const struct ipck_limit_value *slot)
{
	return slot->value ? ipck_multiply(slot->used, 100) / slot->value : 100;
}
