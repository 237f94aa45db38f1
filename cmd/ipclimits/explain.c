#include "ipclimits/explain.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "base/text_file.h"
#include "common/output/escape.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "common/output/table.h"
#include "diagnose/log.h"
#include "ipclimits/machine.h"
#include "ipclimits/notes.h"

static const char *const likelihoods[] = {
	[IPCK_RULED_OUT] = "no",
	[IPCK_POSSIBLE] = "maybe",
	[IPCK_CONFIRMED] = "yes",
};

/* The operands, or else standard input. The caller frees the text. */
static char *take_text(const struct command_line *args)
{
	struct ipck_text_budget budget = { 0 };
	struct ipck_problem problem;
	char *text = NULL;

	if (args->operand_count && strcmp(args->operands[0], "-") != 0) {
		for (size_t i = 0; i < args->operand_count; i++)
			append(&text, "%s ", args->operands[i]);
		return text;
	}
	if (!args->operand_count && isatty(STDIN_FILENO))
		die_usage("explain needs an error, or log text on standard input");
	/* The text of the problem starts with the path "-", which gets a better name here. */
	if (ipck_text_load("-", &budget, &text, &problem) < 0)
		die("standard input%s", escaped(problem.text + strlen("-")));
	return text;
}

static void put_cause(const struct command_line *args, const struct ipck_diagnosis *diagnosis,
		      struct table *table)
{
	static const enum colour colours[] = {
		[IPCK_RULED_OUT] = COLOUR_NONE,
		[IPCK_POSSIBLE] = COLOUR_WARNING,
		[IPCK_CONFIRMED] = COLOUR_BAD,
	};

	if (args->json) {
		json_object(NULL);
		json_text("name", diagnosis->name);
		json_text("setting", diagnosis->setting);
		json_text("holds", likelihoods[diagnosis->likelihood]);
		json_text("evidence", diagnosis->evidence);
		json_close();
		return;
	}
	table_cell(table, "");
	table_cell(table, diagnosis->name);
	table_cell(table, diagnosis->setting ? diagnosis->setting : "-");
	table_coloured(table, likelihoods[diagnosis->likelihood], colours[diagnosis->likelihood]);
	table_cell(table, diagnosis->evidence);
}

/* Returns the causes that may hold. */
static ipck_causes show_error(const struct command_line *args, const struct ipck_error *error,
			      const struct ipck_machine *machine,
			      const struct ipck_symptoms *symptoms)
{
	static const char *const headings[] = { "", "cause", "setting", "holds", "now" };
	struct table table = { 0 };
	ipck_causes suspects = 0;

	if (args->json) {
		json_object(NULL);
		json_text("code", error->code);
		json_text("meaning", error->meaning);
		json_array("causes");
	} else {
		out_coloured(COLOUR_BOLD, error->code);
		out_char('\n');
		out_wrapped(" ", error->meaning);
	}
	if (error->causes && !args->json) {
		for (size_t i = 0; i < IPCK_COUNT(headings); i++)
			table_heading(&table, headings[i], ALIGN_LEFT);
	}
	for (enum ipck_cause cause = 0; cause < IPCK_CAUSE_COUNT; cause++) {
		if (!(error->causes & IPCK_CAUSE_BIT(cause)))
			continue;
		const struct ipck_diagnosis diagnosis = ipck_diagnose(cause, machine, symptoms);

		put_cause(args, &diagnosis, &table);
		if (diagnosis.likelihood != IPCK_RULED_OUT)
			suspects |= IPCK_CAUSE_BIT(cause);
	}
	table_print(&table);
	if (args->json) {
		json_close();
		json_close();
	}
	return suspects;
}

static void conclude(const struct ipck_machine *machine, ipck_causes examined, ipck_causes suspects,
		     struct ipck_string_list *notes)
{
	for (enum ipck_cause cause = 0; cause < IPCK_CAUSE_COUNT; cause++) {
		enum ipck_limit limit;

		if (!(suspects & IPCK_CAUSE_BIT(cause)))
			continue;
		/*
		 * `used` is above 0 only for a limit on a total, such as SEMMNI. Leaked objects may
		 * be a part of what is in use.
		 */
		if (ipck_cause_is_limit(cause, &limit) && machine->limits.of[limit].used)
			note_leaks(limit, 0, notes);
	}
	if (examined && !suspects)
		ipck_string_list_add(
			notes,
			"None of these holds now. It may have at the time, or in a container with its own limits.");
	if (suspects)
		ipck_string_list_add(
			notes,
			"'ipclimits check ... --fix' prints the settings that a database needs.");
}

static int list_errors(const struct command_line *args)
{
	if (args->json) {
		json_begin();
		json_array("codes");
	}
	for (size_t i = 0; i < ipck_error_count; i++) {
		if (args->json)
			json_text(NULL, ipck_errors[i].code);
		else
			out_format("%s\n", ipck_errors[i].code);
	}
	if (args->json)
		json_end();
	return 0;
}

int run_explain(const struct command_line *args)
{
	struct ipck_symptoms symptoms;
	struct ipck_machine machine;
	struct ipck_string_list notes = { 0 };
	ipck_causes examined = 0, suspects = 0;

	if (args->list)
		return list_errors(args);
	machine_take_whole(args, 0, &machine);
	char *const text = take_text(args);
	bool *const found = must(calloc(ipck_error_count, sizeof(*found)));

	ipck_errors_find(text, found, &symptoms);
	free(text);
	if (!memchr(found, true, ipck_error_count)) {
		free(found);
		die("no known IPC error in that; 'ipclimits explain --list' lists them");
	}
	if (args->json) {
		json_begin();
		json_array("errors");
	}
	for (size_t i = 0; i < ipck_error_count; i++) {
		if (!found[i])
			continue;
		examined |= ipck_errors[i].causes;
		suspects |= show_error(args, &ipck_errors[i], &machine, &symptoms);
	}
	if (args->json)
		json_close();
	conclude(&machine, examined, suspects, &notes);
	notes_show(args, &notes);
	if (args->json)
		json_end();
	free(found);
	return 0;
}
