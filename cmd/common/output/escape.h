/*
 * Makes untrusted text safe to show on a terminal: the names of processes, users and files, and
 * what was typed. Control characters, direction overrides, backslashes and bytes that are not UTF-8
 * become \xHH. So do the ASCII characters in the argument `also`.
 */
#pragma once

#include <stddef.h>

/* The number of bytes at the start of the text that need no escaping. */
size_t safe_span(const char *text, const char *also);

/* Returns the escaped text in new memory, which the caller frees. Dies without memory. */
char *escaped_copy(const char *text, const char *also) __attribute__((returns_nonnull));

/*
 * Returns `text` itself if it needs no escaping. Otherwise it returns an escaped copy, which stays
 * valid until the program ends and must not be freed. Use escaped_copy() in a loop without bound.
 */
const char *escape_also(const char *text, const char *also);

/* The same as escape_also(), with no further characters to escape. */
static inline const char *escaped(const char *text)
{
	return escape_also(text, "");
}
