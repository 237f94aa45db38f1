/* The objects that a command is about: listed, judged if need be, and selected. */
#pragma once

#include "verdict/selection.h"

struct query {
	ipck_types types;
	bool has_id;
	int32_t id;
	const struct ipck_selection *selection; /* or NULL */
	bool with_verdicts;
	bool may_lease; /* only a command that a person runs may disturb others so */
	const struct ipck_ruled_out *ruled_out;
	size_t ruled_out_count;
};

struct inventory {
	struct ipck_survey survey;     /* of more than was asked for: verdicts rest on relatives */
	struct ipck_snapshot snapshot; /* empty if the survey shares another */
	struct ipck_judgement judgement;
	struct ipck_case *rows;
	size_t count;
};

/* The functions of this file die if the objects or the processes cannot be read. */
void inventory_take(const struct query *query, struct inventory *inventory);

/* The same in three steps, so that the inventories of many namespaces can share one snapshot. */
void inventory_begin(const struct query *query, struct inventory *inventory,
		     struct ipck_interest *interest);
void inventory_take_snapshot(struct ipck_interest *interest, struct ipck_snapshot *snapshot);
void inventory_finish(const struct query *query, struct inventory *inventory,
		      const struct ipck_snapshot *snapshot);

bool query_needs_verdicts(const struct query *query);

/* Visits the same rows without keeping them, for a query that needs no verdicts. */
typedef void row_visitor(const struct ipck_case *row, const void *context);
bool inventory_can_stream(const struct query *query);
void inventory_stream(const struct query *query, row_visitor *visit, const void *context);

/* Reads now what would be read on demand, for rows that are shown after a move to elsewhere. */
void inventory_complete(struct inventory *inventory);

/* Judges afresh. Entries keep their indexes; the rows are dropped. */
void inventory_refresh(const struct query *query, struct inventory *inventory);

/* The entry with that index, whether it is selected or not. */
struct ipck_case inventory_case(const struct inventory *inventory, size_t index);

void inventory_free(struct inventory *inventory);
