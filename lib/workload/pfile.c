#include "workload/pfile.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"

#define LINE_CONTINUATION "\\\n"

enum {
	MOST_DEPTH = 3,
	MOST_NAME = 200,  /* bytes */
	MOST_QUOTED = 80, /* bytes of a bad line in a message */
};

struct parser {
	struct ipck_config *config;
	const char *at;
	struct ipck_position position;
	char *value;   /* the value being read; it has room for the whole text */
	size_t length; /* of the value */
	int depth;
	const char *sid; /* of the IFILE that led here, or "*" */
};

static int read_file(struct ipck_config *config, const char *path, const struct ipck_position *from,
		     int depth, const char *sid);

/* A backslash at the end of a line joins the line to the next. Returns whether there was one. */
static bool skip_continuation(struct parser *parser)
{
	if (!ipck_text_starts_with(parser->at, LINE_CONTINUATION))
		return false;
	parser->at += strlen(LINE_CONTINUATION);
	parser->position.line++;
	return true;
}

/* Comments count as blanks. */
static void skip_blanks(struct parser *parser, bool lines_too)
{
	for (;;) {
		parser->at += strspn(parser->at, " \t\f");
		if (*parser->at == '#')
			parser->at += strcspn(parser->at, "\n");
		if (lines_too && *parser->at == '\n') {
			parser->at++;
			parser->position.line++;
		} else if (!skip_continuation(parser)) {
			return;
		}
	}
}

static size_t word_length(const char *text)
{
	return strcspn(text, " \t\f\n#=,()'\"");
}

static bool is_at_name(const struct parser *parser)
{
	const size_t length = word_length(parser->at);

	return length && parser->at[length + strspn(parser->at + length, " \t")] == '=';
}

/* Adds to the value, up to one of the characters in `ends`. */
static void copy_until(struct parser *parser, const char *ends)
{
	while (*parser->at && !strchr(ends, *parser->at)) {
		if (skip_continuation(parser))
			continue;
		if (*parser->at == '\n')
			parser->position.line++;
		parser->value[parser->length++] = *parser->at++;
	}
}

/* A string may span lines. But if a later line looks like a parameter, a quote is missing. */
static bool swallows_parameter(const char *value)
{
	static const char *const words[] = { "processes", "sga_", "_target", NULL };
	const char *rest = strchr(value, '\n');

	return rest && ipck_text_contains_any(rest, words);
}

static int take_item(struct parser *parser)
{
	const struct ipck_position start = parser->position;
	const char quote[] = { *parser->at, '\0' };

	if (parser->length)
		parser->value[parser->length++] = ',';
	if (*quote != '\'' && *quote != '"') {
		copy_until(parser, " \t\f\n#,()'\"");
		return 0;
	}
	parser->at++;
	const size_t from = parser->length;

	copy_until(parser, quote);
	parser->value[parser->length] = '\0';
	if (!*parser->at || swallows_parameter(parser->value + from))
		return ipck_complain(parser->config->problem, start, "a quote is not closed");
	parser->at++;
	return 0;
}

static bool is_at_end_of_value(const struct parser *parser, size_t open_brackets)
{
	if (!*parser->at || *parser->at == '\n')
		return true;
	if (open_brackets || !parser->length)
		return false;
	return is_at_name(parser);
}

/* A value ends with its line or at the next name, unless a bracket or a comma keeps it open. */
static int take_value(struct parser *parser)
{
	const struct ipck_position start = parser->position;
	size_t open_brackets = 0;

	parser->length = 0;
	skip_blanks(parser, false);
	while (!is_at_end_of_value(parser, open_brackets)) {
		const char next = *parser->at;

		if (next == '(')
			open_brackets++;
		else if (next == ')' && open_brackets)
			open_brackets--;
		if (strchr(",()", next)) {
			parser->at++;
		} else {
			const int error = take_item(parser);

			if (error < 0)
				return error;
		}
		skip_blanks(parser, open_brackets || next == ',');
	}
	parser->value[parser->length] = '\0';
	if (open_brackets)
		return ipck_complain(parser->config->problem, start, "a bracket is not closed");
	return 0;
}

/* A leading "?" stands for Oracle's home. The caller frees the result; NULL if memory is short. */
static char *resolve_path(const char *including_file, const char *value)
{
	const char *home = *value == '?' ? getenv("ORACLE_HOME") : NULL;
	char *path;

	if (!home)
		return ipck_path_beside(including_file, value);
	return asprintf(&path, "%s%s", home, value + 1) < 0 ? NULL : path;
}

static int include(const struct parser *parser, struct ipck_position from, const char *sid)
{
	if (parser->depth >= MOST_DEPTH)
		return ipck_complain(parser->config->problem, from,
				     "IFILE nests more than %d deep; is there a loop?", MOST_DEPTH);
	char *const path = resolve_path(from.path, parser->value);

	if (!path)
		return ipck_fail_errno(parser->config->problem, -ENOMEM, from);
	const int error = read_file(parser->config, path, &from, parser->depth + 1, sid);

	free(path);
	return error;
}

/*
 * Writes the next `length` bytes as "SID.name". A name that has no SID, or that starts with "*.",
 * gets `parser->sid`: the SID of the IFILE line that included this file, or "*".
 */
static void copy_name(const struct parser *parser, size_t length, char *name, size_t size)
{
	const char *word = parser->at;

	if (ipck_text_starts_with(word, "*.")) {
		word += strlen("*.");
		length -= strlen("*.");
	} else if (memchr(word, '.', length)) {
		snprintf(name, size, "%.*s", (int)length, word);
		return;
	}
	snprintf(name, size, "%.*s.%.*s", MOST_NAME, parser->sid, (int)length, word);
}

static int take_parameter(struct parser *parser)
{
	const struct ipck_position from = parser->position;
	const size_t length = word_length(parser->at);
	char name[2 * MOST_NAME + 2];

	if (!is_at_name(parser) || length > MOST_NAME)
		return ipck_complain(parser->config->problem, from, "'%.*s' is not 'name = value'",
				     (int)ipck_min(strcspn(parser->at, "\n"), MOST_QUOTED),
				     parser->at);
	copy_name(parser, length, name, sizeof(name));
	parser->at = strchr(parser->at, '=') + 1;
	const int error = take_value(parser);
	char *const dot = strchr(name, '.');

	if (error < 0)
		return error;
	if (strcasecmp(dot, ".ifile") != 0)
		return ipck_config_add(parser->config, name, parser->value, from);
	*dot = '\0';
	return include(parser, from, name);
}

static int take_parameters(struct parser *parser)
{
	for (skip_blanks(parser, true); *parser->at; skip_blanks(parser, true)) {
		const int error = take_parameter(parser);

		if (error < 0)
			return error;
	}
	return 0;
}

static int read_file(struct ipck_config *config, const char *path, const struct ipck_position *from,
		     int depth, const char *sid)
{
	struct parser parser = { .config = config, .depth = depth, .sid = sid };
	char *text;
	int error = ipck_config_load(config, path, from, &text, &parser.position);

	if (error < 0)
		return error;
	parser.at = text;
	parser.position.line = 1;
	parser.value = calloc(strlen(text) + 1, 2);
	if (parser.value)
		error = take_parameters(&parser);
	else
		error = ipck_fail_errno(config->problem, -ENOMEM, parser.position);
	free(parser.value);
	free(text);
	return error;
}

int ipck_pfile_read(struct ipck_config *config, const char *path)
{
	return read_file(config, path, NULL, 0, "*");
}
