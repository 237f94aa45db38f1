/* Reading UTF-8, whatever the user's locale is. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool utf8_is_ascii(char byte)
{
	return (unsigned char)byte < 0x80;
}

/* Whether the byte has the form 10xxxxxx, as all but the first byte of a character do. */
static inline bool utf8_is_continuation(char byte)
{
	return ((unsigned char)byte & 0xc0) == 0x80;
}

/* The bytes in the character that `text` starts with, or 0 if that is not valid UTF-8. */
size_t utf8_length(const char *text);

/* The code point of a valid character. `length` is what utf8_length() returned for it. */
uint32_t utf8_decode(const char *text, size_t length);

/*
 * The columns that the first `length` bytes of a string take on a terminal, by wcwidth(3). A
 * character counts as one column if its width is unknown or the locale C.UTF-8 is missing.
 */
size_t utf8_width(const char *text, size_t length);
