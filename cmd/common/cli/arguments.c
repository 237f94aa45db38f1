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

uint32_t argument_ftok(const char *text)
{
	const char *colon = strrchr(text, ':');
	uint64_t project = 0;

	if (colon && colon[1] && !colon[2] && !isdigit((unsigned char)colon[1]))
		project = (unsigned char)colon[1];
	else if (!colon || ipck_parse_unsigned(colon + 1, 0, UINT8_MAX, &project) < 0)
		die("--ftok: '%s' is not PATH:PROJ, with a character or a number up to 255",
		    escaped(text));
	char *const path = must(strndup(text, (size_t)(colon - text)));

	errno = 0;
	const key_t key = ftok(path, (int)project);

	if (key == -1 && errno)
		die("--ftok: %s: %s", escaped(path), strerror(errno));
	free(path);
	return (uint32_t)key;
}

void argument_list(const char *list, void (*take)(const char *word, void *context), void *context)
{
	char *const copy = must(strdup(list));
	char *rest = copy;

	for (const char *word; (word = strsep(&rest, ","));)
		take(word, context);
	free(copy);
}

char *shell_word(const char *text)
{
	static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
				    "0123456789_-+=/.,:@";

	if (*text && !text[strspn(text, plain)])
		return must(strdup(text));
	const char *safe = escape_also(text, "'");

	return formatted("%s'%s'", safe == text ? "" : "$", safe);
}
