/* The order of rows. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/output/message.h"
#include "ipcs/views.h"

/* A row with its values, so that they are not made again for each comparison. */
struct sortable {
	struct ipck_row row;
	size_t place; /* before the sort; equal rows keep their order */
	const struct column_list *order;
	struct value *values; /* one for each column of `order` */
};

static int compare_values(const struct value *a, const struct value *b)
{
	return a->text ? strcmp(a->text, b->text) : IPCK_COMPARE(a->number, b->number);
}

static int by_columns(const void *left, const void *right)
{
	const struct sortable *a = left, *b = right;

	for (size_t i = 0; i < a->order->count; i++) {
		/* Rows without the value come last, whichever the direction. */
		if (a->values[i].known != b->values[i].known)
			return a->values[i].known ? -1 : 1;
		if (!a->values[i].known)
			continue;
		const int order = compare_values(&a->values[i], &b->values[i]);

		if (order)
			return a->order->items[i].descending ? -order : order;
	}
	return IPCK_COMPARE(a->place, b->place);
}

static void sort_by_columns(const struct column_list *order, struct listing *listing)
{
	const size_t cells = listing->count * order->count;
	struct sortable *rows = must(calloc(listing->count + 1, sizeof(*rows)));
	struct value *values = must(calloc(cells + 1, sizeof(*values)));

	for (size_t i = 0; i < listing->count; i++) {
		rows[i] = (struct sortable){ .row = listing->rows[i],
					     .place = i,
					     .order = order,
					     .values = &values[i * order->count] };
		for (size_t c = 0; c < order->count; c++)
			rows[i].values[c] = column_value(order->items[c].column, &listing->rows[i]);
	}
	ipck_array_sort(rows, listing->count, sizeof(*rows), by_columns);
	for (size_t i = 0; i < listing->count; i++)
		listing->rows[i] = rows[i].row;
	for (size_t i = 0; i < cells; i++)
		value_free(&values[i]);
	free(values);
	free(rows);
}

static int by_group(const void *left, const void *right)
{
	const struct ipck_row *a = left, *b = right;

	if (a->ns != b->ns)
		return IPCK_COMPARE(a->ns, b->ns);
	if (a->verdict->group != b->verdict->group)
		return IPCK_COMPARE(a->verdict->group, b->verdict->group);
	return IPCK_COMPARE(a->entry, b->entry);
}

void arrange_rows(const struct command_line *args, struct listing *listing)
{
	size_t kept = 0;

	for (size_t i = 0; i < listing->count; i++) {
		if (!args->orphans || listing->rows[i].verdict->state != IPCK_LIVE)
			listing->rows[kept++] = listing->rows[i];
	}
	listing->count = kept;
	if (args->orphans)
		ipck_array_sort(listing->rows, kept, sizeof(*listing->rows), by_group);
	if (args->sort.count)
		sort_by_columns(&args->sort, listing);
}
