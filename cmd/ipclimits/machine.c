/* The machine that the actions are about. */
#include "base/number.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "common/query/place.h"
#include "ipclimits/actions.h"

void machine_take(const struct command_line *args, struct ipck_machine *machine)
{
	struct ipck_problem problem;

	if (!args->limits_from)
		ipck_machine_read(place_dirs(), machine);
	else if (!ipck_machine_load(args->limits_from, machine, &problem))
		die("%s", escaped(problem.text));
}

void machine_take_whole(const struct command_line *args, uint64_t huge_page_size,
			struct ipck_machine *machine)
{
	machine_take(args, machine);
	if (machine->origin == IPCK_FROM_KERNEL)
		ipck_machine_read_rest(huge_page_size, args->ns ? place_dirs() : NULL, machine);
}

uint64_t percent_used(const struct ipck_limit_value *slot)
{
	return slot->value ? ipck_multiply(slot->used, 100) / slot->value : 100;
}
