/* A set of numbers, such as user ids or inode numbers. Start it zeroed, and free `items`. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/result.h"

struct ipck_numbers {
	uint64_t *items; /* in rising order */
	size_t count;
};

/* Adding a number twice is no error. It fails only with -ENOMEM. */
IPCK_CHECKED int ipck_numbers_add(struct ipck_numbers *set, uint64_t number);

/* Whether the number is in the set. */
bool ipck_numbers_have(const struct ipck_numbers *set, uint64_t number);
