/* The syntax of Oracle's parameter files. The items of a list are kept with commas between. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "workload/config.h"

enum {
	MOST_DEPTH = 3,
	MOST_NAME = 200,
};

struct parser {
	struct ipck_config *config;
	const char *at;
	struct ipck_position position;
	char *value; /* as long as the whole text */
	size_t length;
	int depth;
	const char *sid; /* of the IFILE that led here, or "*" */
};

static bool read_file(struct ipck_config *config, const char *path,
		      const struct ipck_position *from, int depth, const char *sid);

static void skip_blanks(struct parser *p, bool lines_too)
{
	for (;; p->at++) {
		if (*p->at == '#')
			p->at += strcspn(p->at, "\n");
		const bool continued = p->at[0] == '\\' && p->at[1] == '\n';

		if (continued || (lines_too && *p->at == '\n')) {
			p->at += continued;
			p->position.line++;
		} else if (*p->at != ' ' && *p->at != '\t' && *p->at != '\f') {
			return;
		}
	}
}

static size_t word_length(const char *text)
{
	return strcspn(text, " \t\f\n#=,()'\"");
}

static bool is_at_name(const struct parser *p)
{
	const size_t length = word_length(p->at);

	return length && p->at[length + strspn(p->at + length, " \t")] == '=';
}

/* Copies up to one of the `ends`. A backslash at the end of a line joins it to the next. */
static void copy_until(struct parser *p, const char *ends)
{
	for (; *p->at && !strchr(ends, *p->at); p->at++) {
		const bool joined = p->at[0] == '\\' && p->at[1] == '\n';

		p->at += joined;
		p->position.line += *p->at == '\n';
		if (!joined)
			p->value[p->length++] = *p->at;
	}
}

/* A string may span lines, but one that takes in these has lost its closing quote. */
static bool swallows_setting(const char *value)
{
	const char *rest = strchr(value, '\n');

	return rest && (strcasestr(rest, "processes") || strcasestr(rest, "sga_") ||
			strcasestr(rest, "_target"));
}

static bool take_item(struct parser *p)
{
	const struct ipck_position start = p->position;
	const char quote[] = { *p->at, '\0' };

	if (p->length)
		p->value[p->length++] = ',';
	if (*quote != '\'' && *quote != '"') {
		copy_until(p, " \t\f\n#,()'\"");
		return true;
	}
	p->at++;
	const size_t from = p->length;

	copy_until(p, quote);
	p->value[p->length] = '\0';
	if (!*p->at || swallows_setting(p->value + from))
		return ipck_complain(p->config->problem, start, "a quote is not closed");
	p->at++;
	return true;
}

/* It ends with the line or at the next name, unless a bracket or a comma holds it open. */
static bool take_value(struct parser *p)
{
	const struct ipck_position start = p->position;
	size_t open = 0;
	bool after_comma = false;

	for (p->length = 0;;) {
		skip_blanks(p, open || after_comma);
		if (!*p->at || *p->at == '\n' || (!open && p->length && is_at_name(p)))
			break;
		after_comma = *p->at == ',';
		open += *p->at == '(';
		open -= open && *p->at == ')';
		if (strchr(",()", *p->at))
			p->at++;
		else if (!take_item(p))
			return false;
	}
	p->value[p->length] = '\0';
	return !open || ipck_complain(p->config->problem, start, "a bracket is not closed");
}

static bool include(const struct parser *p, struct ipck_position from, const char *sid)
{
	if (p->depth >= MOST_DEPTH)
		return ipck_complain(p->config->problem, from,
				     "IFILE nests more than %d deep; is there a loop?", MOST_DEPTH);
	/* "?" stands for Oracle's home. */
	const char *home = *p->value == '?' ? getenv("ORACLE_HOME") : NULL;
	char *path = NULL;

	if (home ? asprintf(&path, "%s%s", home, p->value + 1) < 0
		 : !(path = ipck_path_beside(from.path, p->value)))
		return ipck_complain(p->config->problem, from, "%s", strerror(ENOMEM));
	const bool ok = read_file(p->config, path, &from, p->depth + 1, sid);

	free(path);
	return ok;
}

static bool take_setting(struct parser *p)
{
	const struct ipck_position from = p->position;
	const size_t length = word_length(p->at);
	char name[2 * MOST_NAME + 2];

	if (!is_at_name(p) || length > MOST_NAME)
		return ipck_complain(p->config->problem, from, "'%.*s' is not 'name = value'",
				     (int)ipck_min(strcspn(p->at, "\n"), 80), p->at);
	/* Every name is kept with a prefix. */
	const size_t star = strncmp(p->at, "*.", 2) == 0 ? 2 : 0;
	const bool prefixed = !star && memchr(p->at, '.', length);

	snprintf(name, sizeof(name), "%.*s%s%.*s", prefixed ? 0 : MOST_NAME, p->sid,
		 prefixed ? "" : ".", (int)(length - star), p->at + star);
	char *const dot = strchr(name, '.');

	p->at = strchr(p->at, '=') + 1;
	if (!take_value(p))
		return false;
	if (strcasecmp(dot, ".ifile") != 0)
		return ipck_config_add(p->config, name, p->value, from);
	*dot = '\0';
	return include(p, from, name);
}

static bool read_file(struct ipck_config *config, const char *path,
		      const struct ipck_position *from, int depth, const char *sid)
{
	struct parser p = { .config = config, .depth = depth, .sid = sid };
	char *text;

	if (!ipck_config_load(config, path, from, &text, &p.position))
		return false;
	p.at = text;
	p.position.line = 1;
	p.value = calloc(strlen(text) + 1, 2);
	bool ok = p.value || ipck_complain(config->problem, p.position, "%s", strerror(ENOMEM));

	for (skip_blanks(&p, true); p.value && ok && *p.at; skip_blanks(&p, true))
		ok = take_setting(&p);
	free(p.value);
	free(text);
	return ok;
}

bool ipck_pfile_read(struct ipck_config *config, const char *path)
{
	return read_file(config, path, NULL, 0, "*");
}
