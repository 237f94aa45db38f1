#include "common/output/escape.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/output/message.h"

size_t utf8_length(const char *text)
{
	const unsigned char *bytes = (const unsigned char *)text;
	const unsigned char lead = bytes[0];

	if (lead < 0x80)
		return 1;
	if (lead < 0xc2 || lead > 0xf4)
		return 0;
	/* The second byte's range rules out overlong forms, surrogates and values past U+10FFFF. */
	if (bytes[1] < (lead == 0xe0   ? 0xa0
			: lead == 0xf0 ? 0x90
				       : 0x80) ||
	    bytes[1] > (lead == 0xed   ? 0x9f
			: lead == 0xf4 ? 0x8f
				       : 0xbf))
		return 0;
	const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;

	for (size_t i = 2; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
	}
	return length;
}

/* The length of the character at `text` if it may be shown as it is, else 0. */
static size_t safe_length(const char *text, const char *also)
{
	const unsigned char *bytes = (const unsigned char *)text;
	const size_t length = utf8_length(text);

	if (length == 1)
		return bytes[0] >= ' ' && bytes[0] != 0x7f && bytes[0] != '\\' &&
		       !(*also && strchr(also, *text));
	if (length == 2 && bytes[0] == 0xc2 && bytes[1] < 0xa0)
		return 0;
	/* U+2028 to U+202E and U+2066 to U+2069 break lines or reorder them. */
	if (length == 3 && bytes[0] == 0xe2 &&
	    ((bytes[1] == 0x80 && bytes[2] >= 0xa8 && bytes[2] <= 0xae) ||
	     (bytes[1] == 0x81 && bytes[2] >= 0xa6 && bytes[2] <= 0xa9)))
		return 0;
	return length;
}

size_t safe_span(const char *text, const char *also)
{
	size_t span = 0;

	for (size_t length; (length = safe_length(text + span, also));)
		span += length;
	return span;
}

const char *escape_also(const char *text, const char *also)
{
	static char *results[8];
	static size_t turn;
	size_t length;

	if (!text[safe_span(text, also)])
		return text;
	char *const result = must(calloc(strlen(text) + 1, 4));
	char *to = result;

	for (const char *at = text; *at; at += length ? length : 1) {
		length = safe_length(at, also);
		if (length)
			to = mempcpy(to, at, length);
		else
			to = mempcpy(mempcpy(to, "\\x", 2),
				     digits_of((unsigned char)*at, 16, 2).text, 2);
	}
	turn = (turn + 1) % IPCK_COUNT(results);
	free(results[turn]);
	results[turn] = result;
	return result;
}
