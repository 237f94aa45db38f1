/* Every fact about an object, declared once for tables, sorting, JSON and --list-columns. */
#pragma once

#include "common/output/colour.h"
#include "verdict/selection.h"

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
	COLUMN_JSON = 1,       /* in an object's JSON without being asked for */
	COLUMN_VERDICT = 2,    /* needs the objects judged */
	COLUMN_EVERY_JSON = 4, /* also, as null, for the types that lack it */
	COLUMN_SEVERAL = 8,    /* in the JSON if several namespaces are listed */
};

/* The text lasts until the next value is fetched. */
struct value {
	bool known;
	uint64_t number;
	const char *text;
};

struct column {
	const char *name;
	const char *alias; /* lsipc's name for it */
	enum value_kind kind;
	ipck_types types;
	unsigned int flags;
	const char *help;
	struct value (*get)(const struct ipck_row *row);
};

extern const struct column columns[];
extern const size_t column_count;

/* By name or alias, in any case. NULL if there is none. */
const struct column *column_find(const char *name);

struct value column_value(const struct column *column, const struct ipck_row *row);

enum colour state_colour(enum ipck_state state);
