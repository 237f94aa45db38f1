/*
 * Units, and unsigned arithmetic that does not wrap around. The kernel's limits reach almost 2^64,
 * so a result that is too large becomes UINT64_MAX, and one below zero becomes 0.
 */
#pragma once

#include <stdint.h>

#define IPCK_KIB UINT64_C(1024)
#define IPCK_MIB (IPCK_KIB * 1024)
#define IPCK_GIB (IPCK_MIB * 1024)

#define IPCK_MINUTE_SECONDS INT64_C(60)
#define IPCK_HOUR_SECONDS (IPCK_MINUTE_SECONDS * 60)
#define IPCK_DAY_SECONDS (IPCK_HOUR_SECONDS * 24)

static inline uint64_t ipck_add(uint64_t a, uint64_t b)
{
	return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

static inline uint64_t ipck_subtract(uint64_t a, uint64_t b)
{
	return a > b ? a - b : 0;
}

static inline uint64_t ipck_multiply(uint64_t a, uint64_t b)
{
	uint64_t product;

	return __builtin_mul_overflow(a, b, &product) ? UINT64_MAX : product;
}

/* Divides and rounds up. `divisor` must not be 0. */
static inline uint64_t ipck_divide_up(uint64_t value, uint64_t divisor)
{
	const uint64_t quotient = value / divisor;

	return value % divisor ? quotient + 1 : quotient;
}

/* The first multiple of `step` that is not below `value`. `step` must not be 0. */
static inline uint64_t ipck_round_up(uint64_t value, uint64_t step)
{
	return ipck_multiply(ipck_divide_up(value, step), step);
}

/* The last multiple of `step` that is not above `value`. `step` must not be 0. */
static inline uint64_t ipck_round_down(uint64_t value, uint64_t step)
{
	return value / step * step;
}

static inline uint64_t ipck_min(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

static inline uint64_t ipck_max(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}
