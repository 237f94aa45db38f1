/* Every fact about an object, declared once for tables, sorting, JSON and --list-columns. */
#pragma once

#include "common/output/colour.h"
#include "verdict/selection.h"

/* How a value is printed. Sizes are bytes, times Unix seconds, and ages seconds. */
enum value_kind {
	VALUE_TEXT,
	VALUE_NUMBER,
	VALUE_SIZE,
	VALUE_TIME,
	VALUE_AGE,
	VALUE_KEY,
	VALUE_MODE,
	VALUE_FLAG,
};

enum column_flag {
	COLUMN_JSON = 1,	/* in an object's JSON without being asked for */
	COLUMN_VERDICT = 2,	/* needs the objects judged */
	COLUMN_EVERY_JSON = 4,	/* also, as null, for the types that lack it */
	COLUMN_SEVERAL = 8,	/* in the JSON if several namespaces are listed */
	COLUMN_QUEUE_SIZE = 16, /* needs with_queue_sizes in the query */
	COLUMN_COMMAND = 32,	/* needs with_commands */
};

/* What one row has in one column. Give it to value_free() afterwards. */
struct value {
	bool known;
	uint64_t number;
	const char *text; /* for VALUE_TEXT */
	char *allocated;  /* the text again, if it was made for this value */
};

struct column {
	const char *name;
	const char *alias; /* lsipc's name for it */
	enum value_kind kind;
	ipck_types types;   /* that have it */
	unsigned int flags; /* of enum column_flag */
	const char *help;
	struct value (*get)(const struct ipck_row *row); /* it reads the row and nothing else */
};

extern const struct column columns[];
extern const size_t column_count;

/* By name or alias, in any case. NULL if there is none. */
const struct column *column_find(const char *name);

/* The value is unknown if the row's type does not have that column. */
struct value column_value(const struct column *column, const struct ipck_row *row);
void value_free(struct value *value);

/* The colour in which a state is printed. */
enum colour state_colour(enum ipck_state state);
