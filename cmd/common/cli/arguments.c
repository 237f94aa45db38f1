#include "common/cli/arguments.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ipc.h>

#include "base/parse.h"
#include "common/cli/names.h"
#include "common/output/escape.h"
#include "common/output/message.h"

uint64_t argument_size(const char *option, const char *text)
{
	uint64_t size;

	if (ipck_parse_size(text, &size) < 0)
		die("%s: '%s' is not a size below 16E, such as 4096, 64k, 1.5G or 2GB", option,
		    escaped(text));
	return size;
}

uint64_t argument_number(const char *option, const char *text, uint64_t least, uint64_t most)
{
	uint64_t number;

	if (ipck_parse_unsigned(text, 10, most, &number) < 0 || number < least)
		die("%s: '%s' is not a number from %" PRIu64 " to %" PRIu64, option, escaped(text),
		    least, most);
	return number;
}

int64_t argument_duration(const char *option, const char *text)
{
	int64_t seconds;

	if (ipck_parse_duration(text, &seconds) < 0)
		die("%s: '%s' is not a duration such as 90s, 15m, 2h or 7d", option, escaped(text));
	return seconds;
}

int32_t argument_pid(const char *option, const char *text)
{
	return (int32_t)argument_number(option, text, 1, INT32_MAX);
}

uint32_t argument_key(const char *option, const char *text)
{
	uint32_t key;

	if (ipck_parse_key(text, &key) < 0)
		die("%s: '%s' is not a 32-bit number in hex, octal or decimal", option,
		    escaped(text));
	return key;
}

uint32_t argument_user(const char *option, const char *text)
{
	uint32_t uid;

	if (!user_parse(text, &uid))
		die("%s: there is no user '%s'", option, escaped(text));
	return uid;
}

void argument_name(enum ipck_type type, const char *text, char name[IPCK_NAME_SIZE])
{
	const int error = ipck_posix_name(type, text, name);

	if (error)
		die("'%s' is not the name of a %s: %s", escaped(text), ipck_type_noun(type),
		    error == -EINVAL ? "that is one word, with at most a slash in front"
				     : "it is too long");
}

/* Whether the text is one character that is not a digit, or a number that fits into a byte. */
static bool parse_project(const char *text, uint64_t *project)
{
	if (strlen(text) == 1 && !isdigit((unsigned char)*text)) {
		*project = (unsigned char)*text;
		return true;
	}
	return ipck_parse_unsigned(text, 0, UINT8_MAX, project) == 0;
}

uint32_t argument_ftok(const char *text)
{
	const char *colon = strrchr(text, ':');
	uint64_t project;

	if (!colon || !parse_project(colon + 1, &project))
		die("--ftok: '%s' is not PATH:PROJ, with a character or a number up to 255",
		    escaped(text));
	char *const path = must(strndup(text, (size_t)(colon - text)));

	/* -1 is also a valid key, so only errno tells a failure. */
	errno = 0;
	const key_t key = ftok(path, (int)project);
	const int error = errno;

	if (key == -1 && error)
		die("--ftok: %s: %s", escaped(path), strerror(error));
	free(path);
	return (uint32_t)key;
}

void argument_list(const char *list, void (*take)(const char *word, void *context), void *context)
{
	char *const copy = must(strdup(list));
	char *rest = copy;

	while (rest)
		take(strsep(&rest, ","), context);
	free(copy);
}

char *shell_word(const char *text)
{
	static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
				    "0123456789_-+=/.,:@";

	if (*text && !text[strspn(text, plain)])
		return must(strdup(text));
	const char *safe = escape_also(text, "'");

	if (safe == text)
		return formatted("'%s'", text);
	/* The shell reads \xHH only inside $'...'. */
	return formatted("$'%s'", safe);
}
