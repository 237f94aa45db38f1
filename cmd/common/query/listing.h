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

struct listing {
	struct ipck_evidence evidence; /* of more than was asked for: verdicts rest on relatives */
	struct ipck_snapshot snapshot; /* empty if the survey shares another */
	struct ipck_judgement judgement;
	struct ipck_row *rows;
	size_t count;
};

/* The functions of this file die if the objects or the processes cannot be read. */
void listing_take(const struct query *query, struct listing *listing);

/* The same in three steps, so that the listings of many namespaces can share one snapshot. */
void listing_begin(const struct query *query, struct listing *listing,
		   struct ipck_interest *interest);
void listing_take_snapshot(struct ipck_interest *interest, struct ipck_snapshot *snapshot);
void listing_finish(const struct query *query, struct listing *listing,
		    const struct ipck_snapshot *snapshot);

bool query_needs_verdicts(const struct query *query);

/* Visits the same rows without keeping them, for a query that needs no verdicts. */
typedef void row_visitor(const struct ipck_row *row, const void *context);
bool listing_can_stream(const struct query *query);
void listing_stream(const struct query *query, row_visitor *visit, const void *context);

/* Reads now what would be read on demand, for rows that are shown after a move to elsewhere. */
void listing_complete(struct listing *listing);

/* Judges afresh. Entries keep their indexes; the rows are dropped. */
void listing_refresh(const struct query *query, struct listing *listing);

/* The entry with that index, whether it is selected or not. */
struct ipck_row listing_case(const struct listing *listing, size_t index);

void listing_free(struct listing *listing);
