/* Growable arrays, kept as a plain pointer and a count. */
#pragma once

#include <stddef.h>

#define IPCK_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Adds a zeroed element and returns it, or NULL when memory is short. Start from NULL and 0. */
#define IPCK_APPEND(items, count) \
	((__typeof__(items))ipck_array_append(&(items), &(count), sizeof(*(items))))

/* The same at index `at`. The elements from there on move up by one. */
#define IPCK_INSERT(items, count, at) \
	((__typeof__(items))ipck_array_insert(&(items), &(count), sizeof(*(items)), at))

/* -1, 0 or 1, for the comparison functions of qsort and bsearch. */
#define IPCK_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

typedef int ipck_compare_fn(const void *left, const void *right);

void *ipck_array_append(void *items_address, size_t *count, size_t item_size);
void *ipck_array_insert(void *items_address, size_t *count, size_t item_size, size_t at);

/* qsort that accepts an empty array's NULL, and returns at once on sorted input. */
void ipck_array_sort(void *items, size_t count, size_t item_size, ipck_compare_fn *compare);

/* The index of the first element that is not less than `key`; `count` if there is none. */
size_t ipck_array_lower_bound(const void *key, const void *items, size_t count, size_t item_size,
			      ipck_compare_fn *compare);
