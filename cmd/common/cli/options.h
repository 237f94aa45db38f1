/* One table for each program drives its parser and its --help, and through that its completions. */
#pragma once

#include <getopt.h>
#include <stdbool.h>
#include <stddef.h>

enum {
	OPTION_END = -1,
	OPTION_OPERAND = 1,	/* a word that is no option; they come in command-line order */
	OPTION_LONG_ONLY = 256, /* the first code for options without a letter */
	OPTION_SHARED = 512,	/* and for those that several programs have */
	OPTIONS_MAX = 56,
};

enum option_flag {
	OPTION_CLASSIC = 1,  /* util-linux has it, so its abbreviations must keep their meaning */
	OPTION_OPTIONAL = 2, /* the argument may be left out */
};

/* A row with only `help` is a heading. */
struct option_spec {
	int code;
	const char *name;
	const char *argument;
	const char *help;
	unsigned int flags;
};

struct command_spec {
	const char *synopsis;
	const struct option_spec *options;
	size_t option_count;
	const char *examples;
};

struct option_parser {
	const struct command_spec *command;
	int argc;
	char **argv;
	bool past_options;
	bool saw_new_option;		   /* one that util-linux lacks */
	const struct option_spec *current; /* the option just returned */
	const char *argument;		   /* its argument, or the operand */
	const char *first_operand;
	char letters[3 * OPTIONS_MAX];
	struct option all[OPTIONS_MAX];
	struct option classic[OPTIONS_MAX];
};

void options_begin(struct option_parser *parser, const struct command_spec *command, int argc,
		   char **argv);

/* The next option's code. It takes --help, --version and --color itself, and dies on a bad option.
 */
int options_next(struct option_parser *parser);

/* For a program without operands. util-linux ignores them, so a classic call still may. */
void options_refuse_operands(const struct option_parser *parser);
