#include "common/output/escape.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/output/message.h"
#include "common/output/utf8.h"

enum {
	ASCII_DELETE = 0x7f,
	LAST_CONTROL = 0x9f, /* U+0080 to U+009F are control characters too */
	ESCAPE_LENGTH = 4,   /* of \xHH */
};

/* The copies that escape_also() has returned. The list shows a leak checker that they are kept. */
static char **kept_copies;
static size_t kept_count;

static bool is_safe_ascii(char character, const char *also)
{
	if (character < ' ' || character == ASCII_DELETE || character == '\\')
		return false;
	return !*also || !strchr(also, character);
}

static bool is_safe_beyond_ascii(uint32_t code)
{
	const bool breaks_line = code == 0x2028 || code == 0x2029;
	const bool overrides_direction = code >= 0x202a && code <= 0x202e;
	const bool isolates_direction = code >= 0x2066 && code <= 0x2069;

	if (code <= LAST_CONTROL || breaks_line)
		return false;
	return !overrides_direction && !isolates_direction;
}

/* The length of the character at `text` if it may be shown as it is, and otherwise 0. */
static inline size_t safe_length(const char *text, const char *also)
{
	if (utf8_is_ascii(*text))
		return is_safe_ascii(*text, also) ? 1 : 0;
	const size_t length = utf8_length(text);

	if (!length || !is_safe_beyond_ascii(utf8_decode(text, length)))
		return 0;
	return length;
}

size_t safe_span(const char *text, const char *also)
{
	size_t span = 0;

	for (;;) {
		const size_t length = safe_length(text + span, also);

		if (!length)
			return span;
		span += length;
	}
}

char *escaped_copy(const char *text, const char *also)
{
	if (!text[safe_span(text, also)])
		return must(strdup(text));
	char *const copy = must(calloc(strlen(text) + 1, ESCAPE_LENGTH));
	char *end = copy;

	while (*text) {
		const size_t span = safe_span(text, also);

		end = mempcpy(end, text, span);
		text += span;
		if (*text) {
			end = stpcpy(end, "\\x");
			end = stpcpy(end, digits_of((unsigned char)*text, 16, 2).text);
			text++;
		}
	}
	return copy;
}

const char *escape_also(const char *text, const char *also)
{
	if (!text[safe_span(text, also)])
		return text;
	char **const kept = must(IPCK_APPEND(kept_copies, kept_count));

	*kept = escaped_copy(text, also);
	return *kept;
}
