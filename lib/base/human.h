/* Writes sizes and durations for people to read. */
#pragma once

#include <stdint.h>

/*
 * A short text that is passed by value, so that nobody has to free it. In a call such as
 * puts(ipck_human_size(n).text) it lasts until the end of the statement.
 */
struct ipck_word {
	char text[32];
};

/* A size such as 56B, 1.5K or 16E, in powers of 1024. It is rounded as util-linux rounds. */
struct ipck_word ipck_human_size(uint64_t bytes);

/*
 * A duration such as 45s, 12m, 3h or 9d, rounded down. A larger unit is used only if the number is
 * then at least 2: 119 seconds is "119s", and 120 seconds is "2m".
 */
struct ipck_word ipck_human_duration(int64_t seconds);

/* The "s" of an English plural. */
static inline const char *ipck_plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}
