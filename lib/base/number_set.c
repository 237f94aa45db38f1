#include "base/number_set.h"

#include <errno.h>

#include "base/array.h"

static int by_value(const void *left, const void *right)
{
	return IPCK_COMPARE(*(const uint64_t *)left, *(const uint64_t *)right);
}

static size_t place_of(const struct ipck_numbers *set, uint64_t number)
{
	return ipck_array_lower_bound(&number, set->items, set->count, sizeof(number), by_value);
}

bool ipck_numbers_have(const struct ipck_numbers *set, uint64_t number)
{
	const size_t at = place_of(set, number);

	return at < set->count && set->items[at] == number;
}

int ipck_numbers_add(struct ipck_numbers *set, uint64_t number)
{
	if (ipck_numbers_have(set, number))
		return 0;
	const size_t at = place_of(set, number);

	if (!IPCK_INSERT(set->items, set->count, at))
		return -ENOMEM;
	set->items[at] = number;
	return 0;
}
