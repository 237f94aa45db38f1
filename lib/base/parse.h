/*
 * Numbers as people type them. Each function takes the whole string and returns 0, -EINVAL for
 * text that is empty or has junk in it, or -ERANGE. Nothing is wrapped or cut, and the result is
 * written only on success.
 */
#pragma once

#include <stdint.h>

/* `base` as for strtoul(3). */
int ipck_parse_unsigned(const char *text, int base, uint64_t max, uint64_t *value);

/* Decimal, with an optional sign. */
int ipck_parse_int32(const char *text, int32_t *value);

/* Hex, octal or decimal; 32 bits, which may be written negative or sign-extended to 64. */
int ipck_parse_key(const char *text, uint32_t *key);

/* Bytes: 4096, 64k, 1.5G and 2GiB count in powers of 1024, 2GB in powers of 1000. */
int ipck_parse_size(const char *text, uint64_t *bytes);

/* Seconds: 90, 90s, 15m, 2h, 7d. */
int ipck_parse_duration(const char *text, int64_t *seconds);
