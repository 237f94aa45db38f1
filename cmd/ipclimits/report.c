#include "ipclimits/report.h"

#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "common/cli/create_error.h"
#include "common/output/json.h"
#include "common/output/out.h"
#include "common/output/table.h"
#include "ipclimits/failure.h"
#include "ipclimits/machine.h"
#include "ipclimits/notes.h"
#include "machine/next_boot.h"
#include "machine/review.h"

enum {
	BAR = 10,	    /* characters */
	MOST_PERCENT = 999, /* that fits beside the bar */
};

static enum colour colour_of_use(uint64_t percent)
{
	if (percent >= DEFAULT_CRIT)
		return COLOUR_BAD;
	if (percent >= DEFAULT_WARN)
		return COLOUR_WARNING;
	return COLOUR_NONE;
}

/* The "shmseg" of "shmsys:shminfo_shmseg". */
static const char *short_name(const struct ipck_tunable *tunable)
{
	return strchr(tunable->name, '_') + 1;
}

static void put_bar(struct table *table, const struct ipck_limit_value *slot)
{
	const uint64_t percent = percent_used(slot);
	const int filled = (int)ipck_min(ipck_divide_up(percent * BAR, 100), BAR);
	char bar[48];

	snprintf(bar, sizeof(bar), "%.*s%.*s %3u%%", filled, "##########", BAR - filled,
		 "..........", (unsigned int)ipck_min(percent, MOST_PERCENT));
	table_coloured(table, bar, colour_of_use(percent));
}

static void put_row(struct table *table, const struct ipck_machine *machine, enum ipck_limit limit)
{
	const struct ipck_limit_value *slot = &machine->limits.of[limit];
	const bool unlimited = ipck_limit_is_unlimited(&machine->limits, limit);

	table_cell(table, ipck_limit_info(limit)->name);
	if (!slot->known)
		table_cell(table, "unknown");
	else if (unlimited)
		table_cell(table, "unlimited");
	else
		table_cell(table, digits_of(slot->value, 10, 1).text);
	table_cell(table, slot->counted ? digits_of(slot->used, 10, 1).text : "-");
	if (slot->counted && !unlimited)
		put_bar(table, slot);
	else
		table_cell(table, "-");
	if (ipck_machine_field(machine, limit))
		table_cell(table, limit_setting(limit).text);
	else
		table_cell(table, ipck_machine_setting(machine, limit));
}

static void put_json_row(const struct ipck_machine *machine, enum ipck_limit limit)
{
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const struct ipck_limit_value *slot = &machine->limits.of[limit];
	const unsigned int field = ipck_machine_field(machine, limit);

	json_object(NULL);
	json_text("name", ipck_limit_key(limit).text);
	json_text("sysctl", ipck_machine_setting(machine, limit));
	json_known("field", field != 0, field);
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
	for (size_t i = 0; i < machine->source->tunable_count; i++) {
		const struct ipck_tunable *tunable = &machine->source->tunables[i];

		json_object(NULL);
		json_text("name", short_name(tunable));
		json_text("sysctl", tunable->name);
		json_number("value", machine->tunables[i]);
		json_close();
	}
	json_close();
}

static bool has_row(const struct ipck_machine *machine, enum ipck_limit limit)
{
	if (!ipck_machine_setting(machine, limit))
		return false;
	/* The limits of POSIX queues are left out when they are not known. */
	return machine->limits.of[limit].known || ipck_limit_info(limit)->type != IPCK_PMSG;
}

static void print_table(const struct ipck_machine *machine)
{
	struct table table = { 0 };

	table_heading(&table, "limit", ALIGN_LEFT);
	table_heading(&table, "value", ALIGN_RIGHT);
	table_heading(&table, "used", ALIGN_RIGHT);
	table_heading(&table, "use", ALIGN_LEFT);
	table_heading(&table, machine->source->setting_noun, ALIGN_LEFT);
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		if (has_row(machine, limit))
			put_row(&table, machine, limit);
	}
	for (size_t i = 0; i < machine->source->tunable_count; i++) {
		const struct ipck_tunable *tunable = &machine->source->tunables[i];

		table_capitals(&table, short_name(tunable), COLOUR_NONE);
		table_cell(&table, digits_of(machine->tunables[i], 10, 1).text);
		table_cell(&table, "-");
		table_cell(&table, "-");
		table_cell(&table, tunable->name);
	}
	table_print(&table);
}

int run_report(const struct command_line *args)
{
	struct ipck_machine machine;
	struct ipck_string_list notes = { 0 };

	machine_take(args, &machine);
	die_if_out_of_memory(ipck_machine_review(&machine, &notes));
	if (machine.source->is_live && !args->ns)
		die_if_out_of_memory(ipck_machine_review_boot(&machine, &notes));
	if (args->json)
		print_json(&machine);
	else
		print_table(&machine);
	notes_show(args, &notes);
	if (args->json)
		json_end();
	return 0;
}
