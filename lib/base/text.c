#include "base/text.h"

#include <ctype.h>
#include <string.h>

char *ipck_text_trim(char *text)
{
	char *end = text + strlen(text);

	while (end > text && isspace((unsigned char)end[-1]))
		*--end = '\0';
	while (isspace((unsigned char)*text))
		text++;
	return text;
}

char *ipck_text_line(char **rest, struct ipck_position *at)
{
	char *const line = strsep(rest, "\n");

	at->line++;
	return line ? ipck_text_trim(line) : NULL;
}

bool ipck_text_starts_with(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool ipck_text_starts_with_any_case(const char *text, const char *prefix)
{
	return strncasecmp(text, prefix, strlen(prefix)) == 0;
}

bool ipck_text_contains_any(const char *text, const char *const *words)
{
	for (size_t i = 0; words[i]; i++) {
		if (strcasestr(text, words[i]))
			return true;
	}
	return false;
}
