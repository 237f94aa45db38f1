#include "base/array.h"

#include <bsd/stdlib.h>
#include <stdint.h>
#include <string.h>

enum {
	FIRST_CAPACITY = 8
};

void *ipck_array_append(void *items_address, size_t *count, size_t item_size)
{
	char *items;

	memcpy(&items, items_address, sizeof(items));
	/* The capacity needs no field: it is the next power of two. */
	if (*count == 0 || (*count >= FIRST_CAPACITY && (*count & (*count - 1)) == 0)) {
		items = reallocarray(items, *count ? *count * 2 : FIRST_CAPACITY, item_size);
		if (!items)
			return NULL;
		memcpy(items_address, &items, sizeof(items));
	}
	return memset(items + (*count)++ * item_size, 0, item_size);
}

void *ipck_array_insert(void *items_address, size_t *count, size_t item_size, size_t at)
{
	char *const last = ipck_array_append(items_address, count, item_size);

	if (!last)
		return NULL;
	const size_t bytes_behind = (*count - 1 - at) * item_size;
	char *const slot = last - bytes_behind;

	memmove(slot + item_size, slot, bytes_behind);
	return memset(slot, 0, item_size);
}

void ipck_array_sort(void *items, size_t count, size_t item_size, ipck_compare_fn *compare)
{
	const char *bytes = items;

	for (size_t i = 1; i < count; i++) {
		if (compare(bytes + (i - 1) * item_size, bytes + i * item_size) > 0) {
			qsort(items, count, item_size, compare);
			return;
		}
	}
}

size_t ipck_array_lower_bound(const void *key, const void *items, size_t count, size_t item_size,
			      ipck_compare_fn *compare)
{
	size_t low = 0;

	while (low < count) {
		const size_t middle = low + (count - low) / 2;

		if (compare((const char *)items + middle * item_size, key) < 0)
			low = middle + 1;
		else
			count = middle;
	}
	return low;
}
