#include "ipcs/settings.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/parse.h"
#include "common/arguments.h"
#include "common/compat.h"
#include "common/escape.h"
#include "common/message.h"
#include "common/options.h"

enum {
	OPT_HUMAN = OPTION_LONG_ONLY,
	OPT_ORPHANS,
	OPT_BY_OWNER,
	OPT_OUTPUT,
	OPT_SORT,
	OPT_RAW,
	OPT_NOHEADINGS,
	OPT_LIST_COLUMNS,
};

static const struct option_spec options[] = {
	{ .help = "Objects:" },
	{ 'm', "shmems", NULL, "shared memory segments", OPTION_CLASSIC },
	{ 'q', "queues", NULL, "message queues", OPTION_CLASSIC },
	{ 's', "semaphores", NULL, "semaphore sets", OPTION_CLASSIC },
	{ 'a', "all", NULL, "all three (the default)", OPTION_CLASSIC },
	{ 'i', "id", "ID", "one object of one type, in detail", OPTION_CLASSIC },
	SELECTOR_OPTIONS,
	{ OPT_STATE, "state", "STATES", "live, orphan, stale or unknown" },
	{ .help = "Views:" },
	{ 'w', "who", NULL, "each object's state, and who uses it" },
	{ OPT_ORPHANS, "orphans", NULL, "what is not in use, and how to remove it" },
	{ OPT_BY_OWNER, "by-owner", NULL, "totals for each owner" },
	{ 'J', "json", NULL, "JSON; with -l, -u or --by-owner, their figures" },
	{ OPT_OUTPUT, "output", "COLUMNS", "a table of these columns" },
	{ OPT_SORT, "sort", "COLUMNS", "sort by these; -COLUMN sorts downwards" },
	{ OPT_RAW, "raw", NULL, "no alignment, and exact sizes and times" },
	{ OPT_NOHEADINGS, "noheadings", NULL, "no headings" },
	{ OPT_LIST_COLUMNS, "list-columns", NULL, "the columns that there are" },
	{ .help = "Classic views:" },
	{ 't', "time", NULL, "times of the last use and change", OPTION_CLASSIC },
	{ 'p', "pid", NULL, "pids of the creator and the last users", OPTION_CLASSIC },
	{ 'c', "creator", NULL, "creator and owner", OPTION_CLASSIC },
	{ 'l', "limits", NULL, "the kernel's limits", OPTION_CLASSIC },
	{ 'u', "summary", NULL, "totals in use", OPTION_CLASSIC },
	{ OPT_HUMAN, "human", NULL, "sizes such as 1.5G", OPTION_CLASSIC },
	{ 'b', "bytes", NULL, "sizes in bytes", OPTION_CLASSIC },
};

static const struct command_spec command = {
	.synopsis = "  ipcs [OPTION]...\n"
		    "  ipcs -m|-q|-s -i ID\n",
	.options = options,
	.option_count = IPCK_COUNT(options),
	.examples = "  ipcs --orphans              what a crash has left behind\n"
		    "  ipcs -s --who --owner db    who uses the database's semaphores\n"
		    "  ipcs -m --sort -size        the largest segments first\n",
};

static int32_t parse_id(const char *text)
{
	int32_t id;
	const int error = ipck_parse_int32(text, &id);

	if (!error && id >= 0)
		return id;
	compat_parse_failure("id argument", text, error);
	die("an id is a decimal number from 0 to %d", INT32_MAX);
}

void column_list_add(const char *name, void *list)
{
	struct column_list *chosen = list;
	const bool descending = *name == '-';
	const struct column *column = column_find(name + descending);

	if (!column)
		die("there is no column '%s'; 'ipcs --list-columns' lists them",
		    escaped(name + descending));
	*(struct chosen_column *)must(IPCK_APPEND(chosen->items, chosen->count)) =
		(struct chosen_column){ column,
					strcasecmp(name, column->name) && column->alias
						? column->alias
						: column->name,
					descending };
}

static void take_new_option(struct settings *settings, int code, const char *argument)
{
	settings->who |= code == 'w';
	settings->orphans |= code == OPT_ORPHANS;
	settings->by_owner |= code == OPT_BY_OWNER;
	settings->json |= code == 'J';
	settings->raw |= code == OPT_RAW;
	settings->no_headings |= code == OPT_NOHEADINGS;
	settings->list_columns |= code == OPT_LIST_COLUMNS;
	if (code == OPT_OUTPUT || code == OPT_SORT)
		argument_list(argument, column_list_add,
			      code == OPT_SORT ? &settings->sort : &settings->output);
}

static void take_option(struct settings *settings, int code, const char *argument)
{
	switch (code) {
	case 'm':
		settings->types |= IPCK_TYPE_BIT(IPCK_SHM);
		break;
	case 'q':
		settings->types |= IPCK_TYPE_BIT(IPCK_MSG);
		break;
	case 's':
		settings->types |= IPCK_TYPE_BIT(IPCK_SEM);
		break;
	case 'a':
		settings->types |= IPCK_SYSV_TYPES;
		break;
	case 'i':
		settings->id = parse_id(argument);
		settings->has_id = true;
		break;
	case 't':
		settings->view = VIEW_TIME;
		break;
	case 'p':
		settings->view = VIEW_PID;
		break;
	case 'c':
		settings->view = VIEW_CREATOR;
		break;
	case 'l':
		settings->view = VIEW_LIMITS;
		break;
	case 'u':
		settings->view = VIEW_SUMMARY;
		break;
	case OPT_HUMAN:
		settings->unit = UNIT_HUMAN;
		break;
	case 'b':
		settings->unit = UNIT_BYTES;
		break;
	default:
		take_new_option(settings, code, argument);
	}
}

enum ipck_type settings_only_type(const struct settings *settings)
{
	for (enum ipck_type type = 0; type <= IPCK_MSG; type++) {
		if (settings->types == IPCK_TYPE_BIT(type))
			return type;
	}
	die("when using an ID, a single resource must be specified");
}

static bool has_table_option(const struct settings *settings)
{
	return settings->output.count || settings->raw || settings->no_headings;
}

bool settings_are_classic(const struct settings *settings)
{
	return !settings->who && !settings->orphans && !settings->by_owner && !settings->json &&
	       !settings->sort.count && !has_table_option(settings);
}

bool settings_want_table(const struct settings *settings)
{
	return has_table_option(settings) || (!settings->who && !settings->orphans);
}

enum style settings_style(const struct settings *settings)
{
	if (settings->raw && settings->unit != UNIT_HUMAN)
		return STYLE_EXACT;
	return settings->unit == UNIT_BYTES ? STYLE_BYTES : STYLE_HUMAN;
}

static bool needs_verdicts(const struct column_list *list)
{
	for (size_t i = 0; i < list->count; i++) {
		if (list->items[i].column->flags & COLUMN_VERDICT)
			return true;
	}
	return false;
}

struct query settings_query(const struct settings *settings)
{
	return (struct query){ .types = settings->types,
			       .has_id = settings->has_id,
			       .id = settings->id,
			       .selection = &settings->selectors.selection,
			       .with_verdicts = settings->who || settings->orphans ||
						needs_verdicts(&settings->output) ||
						needs_verdicts(&settings->sort) };
}

static void check_combination(const struct settings *settings)
{
	const bool totals = settings->view == VIEW_LIMITS || settings->view == VIEW_SUMMARY;

	if (settings->has_id)
		settings_only_type(settings);
	if (totals && !settings->has_id && settings->selectors.selection.count)
		die_usage("-l and -u are about the whole namespace, and take no selectors");
	if (settings->view != VIEW_DEFAULT && !settings->json && !settings_are_classic(settings))
		die_usage(
			"-t, -p, -c, -l and -u are views of their own; choose columns with --output");
	if (totals &&
	    (settings->who || settings->orphans || settings->by_owner || settings->output.count))
		die_usage("-l and -u list no objects, and mix only with --json");
	if (settings->by_owner && (settings->output.count || settings->sort.count))
		die_usage("--by-owner has its own columns, and takes no --output or --sort");
	for (size_t i = 0; i < settings->output.count; i++) {
		if (settings->output.items[i].descending)
			die_usage("a '-' before a column goes with --sort, not --output");
	}
}

void settings_parse(struct settings *settings, int argc, char **argv)
{
	struct option_parser parser;
	int code;

	*settings = (struct settings){ 0 };
	options_begin(&parser, &command, argc, argv);
	while ((code = options_next(&parser)) != OPTION_END) {
		if (!selectors_take(&settings->selectors, &parser))
			take_option(settings, code, parser.argument);
	}
	options_refuse_operands(&parser);
	settings->types_given = settings->types;
	if (!settings->types)
		settings->types = IPCK_SYSV_TYPES;
	check_combination(settings);
}

void settings_free(struct settings *settings)
{
	selectors_free(&settings->selectors);
	free(settings->output.items);
	free(settings->sort.items);
}
