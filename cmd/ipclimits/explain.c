/* explain. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "common/output/escape.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "common/output/table.h"
#include "diagnose/errors.h"
#include "ipclimits/actions.h"

static const char *const likelihoods[] = { "no", "maybe", "yes" };

static char *take_text(const struct command_line *args)
{
	struct ipck_problem problem;
	char *text = NULL;

	if (args->operand_count && strcmp(args->operands[0], "-") != 0) {
		for (size_t i = 0; i < args->operand_count; i++)
			append(&text, "%s ", args->operands[i]);
		return text;
	}
	if (!args->operand_count && isatty(STDIN_FILENO))
		die_usage("explain needs an error, or log text on standard input");
	if (!ipck_text_load("-", &(struct ipck_text_budget){ 0 }, &text, &problem))
		die("standard input%s", escaped(problem.text + 1));
	return text;
}

static void put_cause(const struct command_line *args, const struct ipck_diagnosis *diagnosis,
		      struct table *table)
{
	static const enum colour colours[] = { COLOUR_NONE, COLOUR_WARNING, COLOUR_BAD };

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
static uint32_t show_error(const struct command_line *args, const struct ipck_error *error,
			   const struct ipck_machine *machine, const struct ipck_symptoms *symptoms)
{
	static const char *const headings[] = { "", "cause", "setting", "holds", "now" };
	struct table table = { 0 };
	uint32_t suspects = 0;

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
	for (size_t i = 0; error->causes && !args->json && i < IPCK_COUNT(headings); i++)
		table_heading(&table, headings[i], ALIGN_LEFT);
	for (enum ipck_cause cause = 0; cause < IPCK_CAUSE_COUNT; cause++) {
		if (!(error->causes >> cause & 1))
			continue;
		const struct ipck_diagnosis diagnosis = ipck_diagnose(cause, machine, symptoms);

		put_cause(args, &diagnosis, &table);
		suspects |= (uint32_t)(diagnosis.likelihood != IPCK_RULED_OUT) << cause;
	}
	table_print(&table);
	if (args->json) {
		json_close();
		json_close();
	}
	return suspects;
}

static void conclude(const struct ipck_machine *machine, uint32_t examined, uint32_t suspects,
		     struct ipck_string_list *notes)
{
	static const enum ipck_limit totals[] = { [IPCK_CAUSE_SEMMNI] = IPCK_SEMMNI,
						  [IPCK_CAUSE_SEMMNS] = IPCK_SEMMNS,
						  [IPCK_CAUSE_SHMMNI] = IPCK_SHMMNI,
						  [IPCK_CAUSE_SHMALL] = IPCK_SHMALL,
						  [IPCK_CAUSE_MSGMNI] = IPCK_MSGMNI };

	for (size_t cause = 0; cause < IPCK_COUNT(totals); cause++) {
		if (suspects >> cause & 1 && machine->limits.of[totals[cause]].used)
			note_leaks(totals[cause], 0, notes);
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
	uint32_t examined = 0, suspects = 0;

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
		examined |= found[i] ? ipck_errors[i].causes : 0;
		suspects |= found[i] ? show_error(args, &ipck_errors[i], &machine, &symptoms) : 0;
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
