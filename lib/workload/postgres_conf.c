#include "workload/postgres_conf.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/dropins.h"
#include "base/text.h"

enum {
	MOST_DEPTH = 10,
	MOST_OCTAL_DIGITS = 3,
};

static int read_file(struct ipck_config *config, const char *path, const struct ipck_position *from,
		     int depth);

/* Reads what follows a backslash into `*to`, and returns how many bytes that took. */
static size_t unescape(const char *at, char *to)
{
	static const char letters[] = "bfnrt";
	static const char meanings[] = "\b\f\n\r\t";
	const char *letter = strchr(letters, *at);
	unsigned int code = 0;
	size_t digits = 0;

	for (; digits < MOST_OCTAL_DIGITS; digits++) {
		if (at[digits] < '0' || at[digits] > '7')
			break;
		code = code * 8 + (unsigned int)(at[digits] - '0');
	}
	if (digits) {
		*to = (char)code;
		return digits;
	}
	if (letter)
		*to = meanings[letter - letters];
	else
		*to = *at;
	return 1;
}

/* Ends a value that has no quotes, and returns what follows it. */
static char *cut_plain_value(char *value)
{
	char *const end = value + strcspn(value, " \t#");
	const bool more_follows = *end && *end != '#';

	*end = '\0';
	return more_follows ? end + 1 : end;
}

/* Takes the quotes off in place, and returns what follows them; NULL if they are not closed. */
static char *cut_quoted_value(char *value)
{
	char *at = value + 1;

	for (char *to = value; *at; to++) {
		if (at[0] == '\\' && at[1]) {
			at += 1 + unescape(at + 1, to);
		} else if (at[0] != '\'') {
			*to = *at++;
		} else if (at[1] == '\'') {
			*to = '\'';
			at += 2;
		} else {
			*to = '\0';
			return at + 1;
		}
	}
	return NULL;
}

/* Without quotes a number is an integer and maybe a unit, or a fraction without a unit. */
static bool is_broken_number(const char *value)
{
	static const char digits[] = "0123456789";
	const char *at = value;
	char *end;

	if (*at == '-' || *at == '+')
		at++;
	const size_t whole = strspn(at, digits);

	if (at[whole] == '.')
		return strtod(value, &end) >= 0 && *end;
	if (!whole || at[whole] == 'x')
		return false;
	return strpbrk(at + whole, digits) != NULL;
}

static int read_folder_files(struct ipck_config *config, const struct ipck_dropins *files,
			     struct ipck_position at, int depth)
{
	/* The folder counts as a file. Otherwise one huge folder could be listed without end. */
	config->budget.files++;
	if (config->budget.files > IPCK_TEXT_MOST_FILES)
		return ipck_complain(config->problem, at, "more than %d files are included",
				     IPCK_TEXT_MOST_FILES);
	for (size_t i = 0; i < files->count; i++) {
		const int error = read_file(config, files->paths[i], &at, depth);

		if (error < 0)
			return error;
	}
	return 0;
}

static int include_folder(struct ipck_config *config, const char *folder, struct ipck_position at,
			  int depth)
{
	struct ipck_dropins files = { 0 };
	int error = ipck_dropins_add(&files, folder);

	if (error < 0)
		error = ipck_fail(config->problem, error, at, "cannot include %.300s: %s", folder,
				  strerror(-error));
	else
		error = read_folder_files(config, &files, at, depth);
	ipck_dropins_free(&files);
	return error;
}

static bool is_missing(const char *path)
{
	return access(path, F_OK) < 0 && errno == ENOENT;
}

static bool is_include_directive(const char *name)
{
	if (strcasecmp(name, "include") == 0)
		return true;
	return strcasecmp(name, "include_dir") == 0 || strcasecmp(name, "include_if_exists") == 0;
}

static int include(struct ipck_config *config, const char *directive, const char *value,
		   struct ipck_position at, int depth)
{
	if (depth > MOST_DEPTH)
		return ipck_complain(config->problem, at,
				     "includes nest more than %d deep; is there a loop?",
				     MOST_DEPTH);
	if (!*value)
		return ipck_complain(config->problem, at, "%s needs a path", directive);
	const bool is_optional = strcasecmp(directive, "include_if_exists") == 0;
	char *const path = ipck_path_beside(at.path, value);
	int error = 0;

	if (!path)
		return ipck_fail_errno(config->problem, -ENOMEM, at);
	if (strcasecmp(directive, "include_dir") == 0)
		error = include_folder(config, path, at, depth);
	else if (!is_optional || !is_missing(path))
		error = read_file(config, path, &at, depth);
	free(path);
	return error;
}

static int parse_line(struct ipck_config *config, char *name, struct ipck_position at, int depth)
{
	const size_t length = strcspn(name, " \t='#");
	char *value = name + length + strspn(name + length, " \t");
	char key[128] = "";

	if (*value == '=')
		value += 1 + strspn(value + 1, " \t");
	const bool has_name = length > 0 && length < sizeof(key);
	const bool has_value = *value && *value != '#';

	if (!has_name || !has_value)
		return ipck_complain(config->problem, at, "'%.80s' is not 'name = value'", name);
	memcpy(key, name, length);
	const bool quoted = *value == '\'';
	char *rest = quoted ? cut_quoted_value(value) : cut_plain_value(value);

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
	if (is_include_directive(key))
		return include(config, key, value, at, depth + 1);
	return ipck_config_add(config, key, value, at);
}

static int read_file(struct ipck_config *config, const char *path, const struct ipck_position *from,
		     int depth)
{
	struct ipck_position at;
	char *text;
	int error = ipck_config_load(config, path, from, &text, &at);

	if (error < 0)
		return error;
	for (char *rest = text, *line; (line = ipck_text_line(&rest, &at));) {
		if (!*line || *line == '#')
			continue;
		error = parse_line(config, line, at, depth);
		if (error < 0)
			break;
	}
	free(text);
	return error;
}

int ipck_postgres_conf_read(struct ipck_config *config, const char *path)
{
	return read_file(config, path, NULL, 0);
}
