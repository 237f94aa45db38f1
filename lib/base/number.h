/* Unsigned arithmetic that saturates: the kernel's limits reach 2^64. */
#pragma once

#include <stdint.h>

#define IPCK_KIB UINT64_C(1024)
#define IPCK_MIB (IPCK_KIB * 1024)
#define IPCK_GIB (IPCK_MIB * 1024)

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

static inline uint64_t ipck_divide_up(uint64_t value, uint64_t divisor)
{
	return value / divisor + (value % divisor != 0);
}

static inline uint64_t ipck_round_up(uint64_t value, uint64_t step)
{
	return ipck_multiply(ipck_divide_up(value, step), step);
}

static inline uint64_t ipck_min(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

static inline uint64_t ipck_max(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}
