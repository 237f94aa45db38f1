/* cmocka with the headers that it needs, and a seeded generator for property tests. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/array.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

/* A number below `bound`, from a linear congruential sequence that is the same everywhere. */
static inline uint64_t draw(uint64_t *seed, uint64_t bound)
{
	*seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (*seed >> 16) % bound;
}
