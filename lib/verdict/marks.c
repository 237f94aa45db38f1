#include "verdict/marks.h"

#include <errno.h>

#include "base/array.h"

static int by_place(const void *left, const void *right)
{
	const struct ipck_mark *a = left, *b = right;

	if (a->scope != b->scope)
		return IPCK_COMPARE(a->scope, b->scope);
	if (a->value != b->value)
		return IPCK_COMPARE(a->value, b->value);
	return IPCK_COMPARE(a->index, b->index);
}

int ipck_marks_add(struct ipck_marks *marks, struct ipck_mark mark)
{
	struct ipck_mark *slot = IPCK_APPEND(marks->items, marks->count);

	if (!slot)
		return -ENOMEM;
	*slot = mark;
	return 0;
}

void ipck_marks_sort(struct ipck_marks *marks)
{
	ipck_array_sort(marks->items, marks->count, sizeof(*marks->items), by_place);
}

const struct ipck_mark *ipck_marks_find_near(const struct ipck_marks *marks, struct ipck_mark mark,
					     int64_t reach)
{
	const struct ipck_mark lowest = { .scope = mark.scope, .value = mark.value - reach };
	const size_t at = ipck_array_lower_bound(&lowest, marks->items, marks->count,
						 sizeof(lowest), by_place);

	if (at == marks->count || marks->items[at].scope != mark.scope)
		return NULL;
	return marks->items[at].value <= mark.value + reach ? &marks->items[at] : NULL;
}
