#include "base/array.h"

#include <bsd/stdlib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum {
	FIRST_CAPACITY = 8
};

/* The capacity is not stored. It is 0 at first, and then a power of two from FIRST_CAPACITY up. */
static bool is_full(size_t count)
{
	if (count < FIRST_CAPACITY)
		return count == 0;
	const bool is_power_of_two = (count & (count - 1)) == 0;

	return is_power_of_two;
}

void *ipck_array_append(void *items_address, size_t *count, size_t item_size)
{
	char *items;

	/* The caller's pointer has some other type, which C lets us reach only by copying bytes. */
	memcpy(&items, items_address, sizeof(items));
	if (is_full(*count)) {
		const size_t capacity = *count ? *count * 2 : FIRST_CAPACITY;

		items = reallocarray(items, capacity, item_size);
		if (!items)
			return NULL;
		memcpy(items_address, &items, sizeof(items));
	}
	char *const added = items + *count * item_size;

	*count += 1;
	return memset(added, 0, item_size);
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
	size_t high = count;

	while (low < high) {
		const size_t middle = low + (high - low) / 2;

		if (compare((const char *)items + middle * item_size, key) < 0)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}
