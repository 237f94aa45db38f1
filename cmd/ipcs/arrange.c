/* The order of rows. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/output/message.h"
#include "ipcs/views.h"

/* Values are fetched once, as some cost a system call. */
struct sortable {
	struct ipck_case row;
	size_t place;
	const struct column_list *order;
	struct value *values;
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
		const int order =
			a->values[i].known ? compare_values(&a->values[i], &b->values[i]) : 0;

		if (order)
			return a->order->items[i].descending ? -order : order;
	}
	return IPCK_COMPARE(a->place, b->place);
}

static void sort_by_columns(const struct column_list *order, struct inventory *inventory)
{
	const size_t cells = inventory->count * order->count;
	struct sortable *rows = must(calloc(inventory->count + 1, sizeof(*rows)));
	struct value *values = must(calloc(cells + 1, sizeof(*values)));
	char **texts = must(calloc(cells + 1, sizeof(*texts)));

	for (size_t i = 0; i < cells; i++) {
		values[i] = column_value(order->items[i % order->count].column,
					 &inventory->rows[i / order->count]);
		if (values[i].text)
			values[i].text = texts[i] = must(strdup(values[i].text));
	}
	for (size_t i = 0; i < inventory->count; i++)
		rows[i] = (struct sortable){ inventory->rows[i], i, order,
					     &values[i * order->count] };
	ipck_array_sort(rows, inventory->count, sizeof(*rows), by_columns);
	for (size_t i = 0; i < inventory->count; i++)
		inventory->rows[i] = rows[i].row;
	for (size_t i = 0; i < cells; i++)
		free(texts[i]);
	free(texts);
	free(values);
	free(rows);
}

static int by_group(const void *left, const void *right)
{
	const struct ipck_case *a = left, *b = right;

	if (a->ns != b->ns)
		return IPCK_COMPARE(a->ns, b->ns);
	return a->verdict->group != b->verdict->group
		       ? IPCK_COMPARE(a->verdict->group, b->verdict->group)
		       : IPCK_COMPARE(a->entry, b->entry);
}

void arrange_rows(const struct settings *settings, struct inventory *inventory)
{
	size_t kept = 0;

	for (size_t i = 0; i < inventory->count; i++) {
		if (!settings->orphans || inventory->rows[i].verdict->state != IPCK_LIVE)
			inventory->rows[kept++] = inventory->rows[i];
	}
	inventory->count = kept;
	if (settings->orphans)
		ipck_array_sort(inventory->rows, kept, sizeof(*inventory->rows), by_group);
	if (settings->sort.count)
		sort_by_columns(&settings->sort, inventory);
}
