/* Fields of the kernel's own text files. Inline, because the tables have a million of them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A position in a NUL-terminated line. `failed` stays set once a field is missing. */
struct ipck_scan {
	const char *at;
	bool failed;
};

static inline void ipck_scan_blanks(struct ipck_scan *scan)
{
	while (*scan->at == ' ' || *scan->at == '\t')
		scan->at++;
}

static inline unsigned int ipck_scan_digit(char c, unsigned int base)
{
	if (base == 16 && c >= 'a' && c <= 'f')
		return (unsigned int)(c - 'a') + 10;
	return c >= '0' && c <= '9' ? (unsigned int)(c - '0') : base;
}

/* The next number. A negative one comes back in two's complement. */
static inline uint64_t ipck_scan_number(struct ipck_scan *scan, unsigned int base)
{
	uint64_t value = 0;
	unsigned int digit;

	ipck_scan_blanks(scan);
	const bool negative = *scan->at == '-';
	const char *at = scan->at + negative;

	if (base == 16 && at[0] == '0' && at[1] == 'x')
		at += 2;
	if (ipck_scan_digit(*at, base) >= base)
		scan->failed = true;
	for (; (digit = ipck_scan_digit(*at, base)) < base; at++)
		value = value * base + digit;
	scan->at = at;
	return negative ? 0 - value : value;
}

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

static inline void ipck_scan_expect(struct ipck_scan *scan, char separator)
{
	if (*scan->at == separator)
		scan->at++;
	else
		scan->failed = true;
}
