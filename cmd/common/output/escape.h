/* Untrusted text: the names of processes, users and files, and what was typed. */
#pragma once

#include <stddef.h>

/* The length of the valid UTF-8 character that `text` starts with, or 0. */
size_t utf8_length(const char *text);

/* The length of the part at the start that escape_also() would leave as it is. */
size_t safe_span(const char *text, const char *also);

/*
 * Text that is safe on a terminal: control characters, direction overrides, backslashes and
 * bytes that are not UTF-8 become \xHH, and so do the characters in `also`. The result is `text`
 * itself, or lasts for the next seven calls.
 */
const char *escape_also(const char *text, const char *also);

static inline const char *escaped(const char *text)
{
	return escape_also(text, "");
}
