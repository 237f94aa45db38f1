#include "common/cli/options.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/output/colour.h"
#include "common/output/escape.h"
#include "common/output/message.h"

enum {
	HELP_COLUMN = 30,
	OPT_COLOR = OPTION_SHARED - 1,
};

static const struct option_spec standard[] = {
	{ .help = "" },
	{ OPT_COLOR, "color", "WHEN", "never, auto or always", OPTION_OPTIONAL },
	{ 'h', "help", NULL, "show this help", OPTION_CLASSIC },
	{ 'V', "version", NULL, "show the version", OPTION_CLASSIC },
};

/* The program's rows and then the standard ones; NULL past the end. */
static const struct option_spec *row(const struct command_spec *command, size_t index)
{
	if (index < command->option_count)
		return &command->options[index];
	index -= command->option_count;
	return index < IPCK_COUNT(standard) ? &standard[index] : NULL;
}

static void print_option(const struct option_spec *spec)
{
	const bool optional = spec->flags & OPTION_OPTIONAL;
	char letter[8] = "";
	char left[64];

	if (spec->code < OPTION_LONG_ONLY)
		snprintf(letter, sizeof(letter), "-%c%s", spec->code, spec->name ? "," : "");
	snprintf(left, sizeof(left), "  %-4s%s%s%s%s%s", letter, spec->name ? "--" : "",
		 spec->name ? spec->name : "", optional ? "[=" : " ",
		 spec->argument ? spec->argument : "", optional ? "]" : "");
	out_left(left, HELP_COLUMN - 2);
	out_format("  %s\n", spec->help);
}

static void print_help(const struct command_spec *command)
{
	const struct option_spec *spec;

	out_format("Usage:\n%s", command->synopsis);
	for (size_t i = 0; (spec = row(command, i)); i++) {
		if (spec->code)
			print_option(spec);
		else
			out_format("\n%s%s", spec->help, *spec->help ? "\n" : "");
	}
	out_format("\nThe manual is %s(1).\n\nExamples:\n%s", program_invocation_short_name,
		   command->examples);
}

void options_begin(struct option_parser *parser, const struct command_spec *command, int argc,
		   char **argv)
{
	const struct option_spec *spec;
	struct option *all = parser->all;
	struct option *classic = parser->classic;
	char *letter = parser->letters + 1;

	*parser = (struct option_parser){
		.command = command, .argc = argc, .argv = argv, .letters = "-"
	};
	argv[0] = program_invocation_short_name;
	for (size_t i = 0; (spec = row(command, i)); i++) {
		const int has_argument = !spec->argument		 ? no_argument
					 : spec->flags & OPTION_OPTIONAL ? optional_argument
									 : required_argument;

		if (spec->code && spec->code < OPTION_LONG_ONLY) {
			*letter++ = (char)spec->code;
			for (int colons = 0; colons < has_argument; colons++)
				*letter++ = ':';
		}
		if (!spec->name)
			continue;
		*all++ = (struct option){ spec->name, has_argument, NULL, spec->code };
		if (spec->flags & OPTION_CLASSIC)
			*classic++ = all[-1];
	}
}

/* A script's `--c` meant --creator before --color existed, so util-linux's names are tried first.
 */
static const struct option *table_for(const struct option_parser *parser, const char *word)
{
	if (!word || strncmp(word, "--", 2) != 0)
		return parser->all;
	for (const struct option *each = parser->classic; each->name; each++) {
		if (strncmp(each->name, word + 2, strcspn(word + 2, "=")) == 0)
			return parser->classic;
	}
	return parser->all;
}

static int next_code(struct option_parser *parser)
{
	if (!parser->past_options) {
		const int code = getopt_long(parser->argc, parser->argv, parser->letters,
					     table_for(parser, parser->argv[optind]), NULL);

		parser->argument = optarg;
		if (code != OPTION_END)
			return code;
		parser->past_options = true;
	}
	if (optind >= parser->argc)
		return OPTION_END;
	parser->argument = parser->argv[optind++];
	return OPTION_OPERAND;
}

int options_next(struct option_parser *parser)
{
	int code;

	while ((code = next_code(parser)) == OPT_COLOR)
		colour_choose(parser->argument);
	if (code == OPTION_OPERAND && !parser->first_operand)
		parser->first_operand = parser->argument;
	if (code == '?')
		die_with_hint();
	if (code == 'h')
		print_help(parser->command);
	if (code == 'V')
		out_format("%s from ipckit " IPCKIT_VERSION "\n", program_invocation_short_name);
	if (code == 'h' || code == 'V')
		exit(finish(EXIT_SUCCESS));
	for (size_t i = 0; (parser->current = row(parser->command, i)); i++) {
		if (parser->current->code == code) {
			parser->saw_new_option |= !(parser->current->flags & OPTION_CLASSIC);
			break;
		}
	}
	return code;
}

void options_refuse_operands(const struct option_parser *parser)
{
	if (parser->first_operand && parser->saw_new_option)
		die_usage("unexpected argument '%s'", escaped(parser->first_operand));
}
