/* The objects that a command is about: listed, judged if need be, and selected. */
#pragma once

#include "verdict/selection.h"

struct query {
	ipck_types types;
	bool has_id;
	int32_t id;
	const struct ipck_selection *selection; /* or NULL */
	bool with_verdicts;
};

struct inventory {
	struct ipck_survey survey; /* of more than was asked for: verdicts rest on relatives */
	struct ipck_judgement judgement;
	struct ipck_case *rows;
	size_t count;
};

/* Both die if the objects cannot be read. */
void inventory_take(const struct query *query, struct inventory *inventory);

/* Visits the same rows without keeping them, for a query that needs no verdicts. */
typedef void row_visitor(const struct ipck_case *row, const void *context);
bool inventory_can_stream(const struct query *query);
void inventory_stream(const struct query *query, row_visitor *visit, const void *context);

/* Reads now what would be read on demand, for rows that are shown after a move to elsewhere. */
void inventory_complete(struct inventory *inventory);

/* Judges afresh. Entries keep their indexes; the rows are dropped. */
void inventory_refresh(struct inventory *inventory);

/* The entry with that index, whether it is selected or not. */
struct ipck_case inventory_case(const struct inventory *inventory, size_t index);

void inventory_free(struct inventory *inventory);
