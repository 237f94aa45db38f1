/*
 * Standard output. Everything goes through this buffer and none through stdio: a full listing
 * has 68,000 rows, and printf would double its time. Write errors are kept for out_flush().
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

/* The digits of a number, NUL-terminated. */
struct digits {
	char text[24];
	size_t length;
};

/* In base 8, 10 or 16, with leading zeros up to `least` digits. */
struct digits digits_of(uint64_t value, unsigned int base, size_t least);

void out_bytes(const char *bytes, size_t length);
void out_text(const char *text);
void out_char(char c);
void out_spaces(size_t count);
void out_format(const char *format, ...) PRINTF_LIKE(1);

/* Padded to `width` on the right, and on the left. */
void out_left(const char *text, size_t width);
void out_right(const char *text, size_t width);

/* Decimal, padded to `width` on the right. */
void out_number(uint64_t value, size_t width);

/* Returns 0, or the errno of the first write that failed. */
int out_flush(void);

bool out_is_terminal(void);
