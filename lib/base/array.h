/*
 * Growable arrays, kept as a plain pointer and a count. Start from NULL and 0, grow the array only
 * with the macros here, and release it with free(3).
 */
#pragma once

#include <stddef.h>

/* The number of elements in an array of fixed size. It does not work on a pointer. */
#define IPCK_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/*
 * Adds a zeroed element and returns it. The array may move, so older pointers into it become
 * invalid. Without memory it returns NULL and changes nothing.
 */
#define IPCK_APPEND(items, count) \
	((__typeof__(items))ipck_array_append(&(items), &(count), sizeof(*(items))))

/* The same at index `at`. The elements from there on move up by one. */
#define IPCK_INSERT(items, count, at) \
	((__typeof__(items))ipck_array_insert(&(items), &(count), sizeof(*(items)), at))

/* -1, 0 or 1 as `a` is below, equal to or above `b`. It evaluates its arguments twice. */
#define IPCK_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* A comparison function as for qsort(3). */
typedef int ipck_compare_fn(const void *left, const void *right);

/* These do the work of IPCK_APPEND and IPCK_INSERT. Use the macros, which know the types. */
void *ipck_array_append(void *items_address, size_t *count, size_t item_size);
void *ipck_array_insert(void *items_address, size_t *count, size_t item_size, size_t at);

/* Like qsort(3), but `items` may be NULL if `count` is 0, and sorted input costs only one pass. */
void ipck_array_sort(void *items, size_t count, size_t item_size, ipck_compare_fn *compare);

/*
 * In a sorted array, the index of the first element that is not less than `key`, or `count` if
 * there is none. `compare` gets an element first and the key second.
 */
size_t ipck_array_lower_bound(const void *key, const void *items, size_t count, size_t item_size,
			      ipck_compare_fn *compare);
