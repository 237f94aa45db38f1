/* Every limit beside its use. */
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "common/cli/create_error.h"
#include "common/output/json.h"
#include "common/output/out.h"
#include "common/output/table.h"
#include "ipclimits/actions.h"
#include "machine/solaris.h"

enum {
	BAR = 10
};

static void put_bar(struct table *table, const struct ipck_limit_value *slot)
{
	const uint64_t percent = percent_used(slot);
	const int filled = (int)ipck_min(ipck_divide_up(percent * BAR, 100), BAR);
	char bar[48];

	snprintf(bar, sizeof(bar), "%.*s%.*s %3u%%", filled, "##########", BAR - filled,
		 "..........", (unsigned int)ipck_min(percent, 999));
	table_coloured(table, bar,
		       percent >= 95   ? COLOUR_BAD
		       : percent >= 75 ? COLOUR_WARNING
				       : COLOUR_NONE);
}

static void put_row(struct table *table, const struct ipck_machine *machine, enum ipck_limit limit)
{
	const struct ipck_limit_value *slot = &machine->limits.of[limit];
	const bool unlimited = ipck_limit_is_unlimited(&machine->limits, limit);

	table_cell(table, ipck_limit_info(limit)->name);
	table_cell(table, !slot->known ? "unknown"
			  : unlimited  ? "unlimited"
				       : digits_of(slot->value, 10, 1).text);
	table_cell(table, slot->counted ? digits_of(slot->used, 10, 1).text : "-");
	if (slot->counted && !unlimited)
		put_bar(table, slot);
	else
		table_cell(table, "-");
	table_cell(table, machine->origin == IPCK_FROM_SOLARIS
				  ? ipck_machine_setting(machine, limit)
				  : limit_setting(limit).text);
}

static void put_json_row(const struct ipck_machine *machine, enum ipck_limit limit)
{
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const struct ipck_limit_value *slot = &machine->limits.of[limit];

	json_object(NULL);
	json_text("name", ipck_limit_key(limit).text);
	json_text("sysctl", ipck_machine_setting(machine, limit));
	json_known("field", info->field && machine->origin != IPCK_FROM_SOLARIS, info->field);
	json_text("unit", info->unit);
	json_text("meaning", info->meaning);
	json_known("value", slot->known, slot->value);
	json_bool("unlimited", ipck_limit_is_unlimited(&machine->limits, limit));
	json_known("used", slot->counted, slot->used);
	json_known("percent", slot->counted, percent_used(slot));
	json_close();
}

static void print_json(const struct ipck_machine *machine)
{
	json_begin();
	json_number("page_size", machine->limits.page_size);
	json_array("limits");
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		if (ipck_machine_setting(machine, limit))
			put_json_row(machine, limit);
	}
	for (enum ipck_tunable each = 0;
	     machine->origin == IPCK_FROM_SOLARIS && each < IPCK_SOLARIS_NPROCS; each++) {
		json_object(NULL);
		json_text("name", strchr(ipck_solaris_tunables[each].name, '_') + 1);
		json_text("sysctl", ipck_solaris_tunables[each].name);
		json_number("value", machine->tunables[each]);
		json_close();
	}
	json_close();
}

static void print_table(const struct ipck_machine *machine)
{
	const bool solaris = machine->origin == IPCK_FROM_SOLARIS;
	struct table table = { 0 };

	table_heading(&table, "limit", ALIGN_LEFT);
	table_heading(&table, "value", ALIGN_RIGHT);
	table_heading(&table, "used", ALIGN_RIGHT);
	table_heading(&table, "use", ALIGN_LEFT);
	table_heading(&table, solaris ? "tunable" : "sysctl", ALIGN_LEFT);
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		if (ipck_machine_setting(machine, limit) &&
		    (machine->limits.of[limit].known || ipck_limit_info(limit)->type != IPCK_PMSG))
			put_row(&table, machine, limit);
	}
	for (enum ipck_tunable each = 0; solaris && each < IPCK_SOLARIS_NPROCS; each++) {
		table_capitals(&table, strchr(ipck_solaris_tunables[each].name, '_') + 1,
			       COLOUR_NONE);
		table_cell(&table, digits_of(machine->tunables[each], 10, 1).text);
		table_cell(&table, "-");
		table_cell(&table, "-");
		table_cell(&table, ipck_solaris_tunables[each].name);
	}
	table_print(&table);
}

int run_report(const struct command_line *args)
{
	struct ipck_machine machine;
	struct ipck_string_list notes = { 0 };

	machine_take(args, &machine);
	ipck_machine_review(&machine, &notes);
	if (machine.origin == IPCK_FROM_KERNEL && !args->ns)
		ipck_machine_review_boot(&machine, &notes);
	if (args->json)
		print_json(&machine);
	else
		print_table(&machine);
	notes_show(args, &notes);
	if (args->json)
		json_end();
	return 0;
}
