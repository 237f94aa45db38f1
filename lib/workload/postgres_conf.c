/* The syntax of postgresql.conf. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/dropins.h"
#include "workload/config.h"

enum {
	MOST_DEPTH = 10
};

static bool read_file(struct ipck_config *config, const char *path,
		      const struct ipck_position *from, int depth);

static char unescape(char **at)
{
	static const char letters[] = "bfnrt";
	const char *letter = strchr(letters, **at);
	unsigned int code = 0;
	int digits = 0;

	for (; digits < 3 && **at >= '0' && **at <= '7'; digits++)
		code = code * 8 + (unsigned int)(*(*at)++ - '0');
	if (digits)
		return (char)code;
	++*at;
	return (char)(letter ? "\b\f\n\r\t"[letter - letters] : (*at)[-1]);
}

/* Unquotes the value in place, and returns what follows it; NULL if a quote is left open. */
static char *cut_value(char *value)
{
	char *to = value;
	char *at = value + 1;

	if (*value != '\'') {
		at = value + strcspn(value, " \t#");
		const bool more = *at && *at != '#';

		*at = '\0';
		return at + more;
	}
	while (*at && (*at != '\'' || at[1] == '\'')) {
		const bool escape = *at == '\\' && at[1];

		at += escape || *at == '\'';
		*to++ = (char)(escape ? unescape(&at) : *at++);
	}
	*to = '\0';
	return *at ? at + 1 : NULL;
}

/* Without quotes a number is an integer and maybe a unit, or a fraction without a unit. */
static bool is_broken_number(const char *value)
{
	static const char digits[] = "0123456789";
	const char *at = value + (*value == '-' || *value == '+');
	const size_t whole = strspn(at, digits);
	char *end;

	if (at[whole] == '.')
		return strtod(value, &end) >= 0 && *end;
	at += whole;
	return whole && *at != 'x' && strpbrk(at, digits);
}

static bool include_folder(struct ipck_config *config, const char *folder, struct ipck_position at,
			   int depth)
{
	struct ipck_dropins files = { 0 };
	const int error = ipck_dropins_add(&files, folder);
	bool ok = !error || ipck_complain(config->problem, at, "cannot include %.300s: %s", folder,
					  strerror(-error));

	/* Or a file could name a huge, empty folder a million times. */
	if (ok && ++config->budget.files > IPCK_TEXT_MOST_FILES)
		ok = ipck_complain(config->problem, at, "more than %d files are included",
				   IPCK_TEXT_MOST_FILES);
	for (size_t i = 0; ok && i < files.count; i++)
		ok = read_file(config, files.paths[i], &at, depth);
	ipck_dropins_free(&files);
	return ok;
}

static bool include(struct ipck_config *config, const char *directive, const char *value,
		    struct ipck_position at, int depth)
{
	if (depth > MOST_DEPTH)
		return ipck_complain(config->problem, at,
				     "includes nest more than %d deep; is there a loop?",
				     MOST_DEPTH);
	char *const path = *value ? ipck_path_beside(at.path, value) : NULL;
	bool ok;

	if (!path)
		return ipck_complain(config->problem, at, "%s needs a path", directive);
	if (strcasecmp(directive, "include_dir") == 0)
		ok = include_folder(config, path, at, depth);
	else if (strcasecmp(directive, "include_if_exists") == 0 && access(path, F_OK) < 0 &&
		 errno == ENOENT)
		ok = true;
	else
		ok = read_file(config, path, &at, depth);
	free(path);
	return ok;
}

static bool parse_line(struct ipck_config *config, char *name, struct ipck_position at, int depth)
{
	const size_t length = strcspn(name, " \t='#");
	char *value = name + length + strspn(name + length, " \t");
	char key[128] = "";

	if (*value == '=')
		value += 1 + strspn(value + 1, " \t");
	if (!length || length >= sizeof(key) || !*value || *value == '#')
		return ipck_complain(config->problem, at, "'%.80s' is not 'name = value'", name);
	memcpy(key, name, length);
	const bool quoted = *value == '\'';
	char *rest = cut_value(value);

	if (!rest)
		return ipck_complain(config->problem, at,
				     "the quote in the value of %s is not closed", key);
	if (!quoted && is_broken_number(value))
		return ipck_complain(config->problem, at, "the value %.40s of %s needs quotes",
				     value, key);
	rest = ipck_text_trim(rest);
	if (*rest && *rest != '#')
		return ipck_complain(
			config->problem, at,
			"'%.40s' follows the value of %s; a value with spaces needs quotes", rest,
			key);
	if (strcasecmp(key, "include") == 0 || strcasecmp(key, "include_dir") == 0 ||
	    strcasecmp(key, "include_if_exists") == 0)
		return include(config, key, value, at, depth + 1);
	return ipck_config_add(config, key, value, at);
}

static bool read_file(struct ipck_config *config, const char *path,
		      const struct ipck_position *from, int depth)
{
	struct ipck_position at;
	char *text;
	bool ok = true;

	if (!ipck_config_load(config, path, from, &text, &at))
		return false;
	for (char *rest = text, *line; ok && (line = ipck_text_line(&rest, &at));)
		ok = !*line || *line == '#' || parse_line(config, line, at, depth);
	free(text);
	return ok;
}

bool ipck_postgres_conf_read(struct ipck_config *config, const char *path)
{
	return read_file(config, path, NULL, 0);
}
