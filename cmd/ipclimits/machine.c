#include "ipclimits/machine.h"

#include "base/number.h"
#include "common/query/place.h"
#include "ipclimits/failure.h"
#include "machine/kernel.h"
#include "machine/load.h"

void machine_take(const struct command_line *args, struct ipck_machine *machine)
{
	struct ipck_problem problem;

	if (!args->limits_from)
		ipck_machine_read(place_dirs(), machine);
	else if (ipck_machine_load(args->limits_from, machine, &problem) < 0)
		die_of_problem(&problem);
}

void machine_take_whole(const struct command_line *args, uint64_t huge_page_size,
			struct ipck_machine *machine)
{
	machine_take(args, machine);
	if (!machine->source->is_live)
		return;
	const struct ipck_posix_dirs *container = args->ns ? place_dirs() : NULL;

	die_if_out_of_memory(ipck_machine_read_resources(huge_page_size, container, machine));
}

uint64_t percent_used(const struct ipck_limit_value *slot)
{
	return slot->value ? ipck_multiply(slot->used, 100) / slot->value : 100;
}
