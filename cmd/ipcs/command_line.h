/* The command line of ipcs. */
#pragma once

#include "common/query/listing.h"
#include "common/query/render.h"
#include "common/query/selectors.h"
#include "ipcs/classic.h"

struct chosen_column {
	const struct column *column;
	const char *heading;
	bool descending;
};

struct column_list {
	struct chosen_column *items;
	size_t count;
};

/* The columns that the options of -P add. */
enum portable_group {
	PORTABLE_SIZE = 1,
	PORTABLE_CREATOR = 2,
	PORTABLE_OUTSTANDING = 4,
	PORTABLE_PID = 8,
	PORTABLE_TIME = 16,
	PORTABLE_ALL = 31,
	PORTABLE_SOLARIS = 32,
};

struct settings {
	ipck_types types;
	bool all; /* -a, which means more than one thing */
	bool has_id;
	int32_t id;
	enum classic_view view;
	enum classic_unit unit;
	struct selectors selectors;
	struct column_list output, sort;
	bool who, orphans, by_owner, json, raw, no_headings, list_columns;
	bool all_namespaces, peek, full, portable;
	unsigned int portable_groups;
	char portable_letter; /* the first option that only -P has */
};

/* Dies unless the whole command line makes sense. */
void settings_parse(struct settings *settings, int argc, char **argv);
void settings_free(struct settings *settings);

/* The type of -i. */
enum ipck_type settings_only_type(const struct settings *settings);

bool settings_are_classic(const struct settings *settings);

bool settings_span_namespaces(const struct settings *settings);

/* A bare table, with no notes between its rows and nothing under it. */
bool settings_want_table(const struct settings *settings);

/* The default table of POSIX objects has states and holders: the files alone say little. */
bool settings_show_holders(const struct settings *settings);

enum style settings_style(const struct settings *settings);
struct query settings_query(const struct settings *settings);

/* Adds a column by name; with a leading "-" it sorts downwards. */
void column_list_add(const char *name, void *list);
