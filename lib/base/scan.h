/*
 * Reads the fields of the kernel's own text files. The functions are inline because a full table
 * has a million fields. Read all fields of a line, and then test `failed` once.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A position in a NUL-terminated line. `failed` stays set once a field is missing. */
struct ipck_scan {
	const char *at;
	bool failed;
};

/* Moves past spaces and tabs. */
static inline void ipck_scan_blanks(struct ipck_scan *scan)
{
	while (*scan->at == ' ' || *scan->at == '\t')
		scan->at++;
}

/* The value of a digit, or at least `base` if the character is not a digit of that base. */
static inline unsigned int ipck_scan_digit(char character, unsigned int base)
{
	if (character >= '0' && character <= '9')
		return (unsigned int)(character - '0');
	const bool is_hex_letter = character >= 'a' && character <= 'f';

	if (base == 16 && is_hex_letter)
		return (unsigned int)(character - 'a') + 10;
	return base;
}

/*
 * Reads the next number in base 8, 10 or 16. A negative one comes back in two's complement.
 * Overflow is not detected.
 */
static inline uint64_t ipck_scan_number(struct ipck_scan *scan, unsigned int base)
{
	uint64_t value = 0;
	unsigned int digit;

	ipck_scan_blanks(scan);
	const bool negative = *scan->at == '-';
	const char *at = negative ? scan->at + 1 : scan->at;

	if (base == 16 && at[0] == '0' && at[1] == 'x')
		at += 2;
	if (ipck_scan_digit(*at, base) >= base)
		scan->failed = true;
	for (; (digit = ipck_scan_digit(*at, base)) < base; at++)
		value = value * base + digit;
	scan->at = at;
	return negative ? 0 - value : value;
}

/* These four read the next decimal number and cast it to their type. */
static inline uint64_t ipck_scan_u64(struct ipck_scan *scan)
{
	return ipck_scan_number(scan, 10);
}

static inline int64_t ipck_scan_i64(struct ipck_scan *scan)
{
	return (int64_t)ipck_scan_u64(scan);
}

static inline uint32_t ipck_scan_u32(struct ipck_scan *scan)
{
	return (uint32_t)ipck_scan_u64(scan);
}

static inline int32_t ipck_scan_i32(struct ipck_scan *scan)
{
	return (int32_t)ipck_scan_u64(scan);
}

/* Moves past so many fields, which are separated by blanks. */
static inline void ipck_scan_skip(struct ipck_scan *scan, unsigned int fields)
{
	while (fields-- > 0) {
		ipck_scan_blanks(scan);
		if (!*scan->at)
			scan->failed = true;
		while (*scan->at && *scan->at != ' ' && *scan->at != '\t')
			scan->at++;
	}
}

/* Moves past the separator, or fails if another character comes next. */
static inline void ipck_scan_expect(struct ipck_scan *scan, char separator)
{
	if (*scan->at == separator)
		scan->at++;
	else
		scan->failed = true;
}
