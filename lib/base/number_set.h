/* A set of numbers, such as user ids or inode numbers. Start it zeroed, and free `items`. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct ipck_numbers {
	uint64_t *items; /* in rising order */
	size_t count;
};

/* Returns 0 or -ENOMEM. */
int ipck_numbers_add(struct ipck_numbers *set, uint64_t number);

bool ipck_numbers_have(const struct ipck_numbers *set, uint64_t number);
