/* Sizes and durations for people. The results are values, so they can stand in an argument list. */
#pragma once

#include <stdint.h>

struct ipck_word {
	char text[32];
};

/* 56B, 1.5K, 16E: powers of 1024 to one decimal, rounded as util-linux rounds. */
struct ipck_word ipck_human_size(uint64_t bytes);

/* 45s, 12m, 3h, 9d, rounded down. */
struct ipck_word ipck_human_duration(int64_t seconds);

/* The "s" of an English plural. */
static inline const char *ipck_plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}
