/* The views that util-linux lacks. */
#pragma once

#include "ipcs/command_line.h"

/* Drops live rows for --orphans, and puts the rest in the order in which they are shown. */
void arrange_rows(const struct settings *settings, struct inventory *inventory);

/* These return the exit status. */
int show_rows(const struct settings *settings, struct inventory *inventory);
int show_namespaces(const struct settings *settings);
int show_portable(const struct settings *settings);
int show_messages(const struct settings *settings, const struct ipck_case *row);

void show_table(const struct settings *settings, const struct inventory *inventory);
void show_column_list(const struct settings *settings);

/* --who and --orphans, for a person. `live` is the number of live objects that were dropped. */
void show_report(const struct settings *settings, const struct inventory *inventory, size_t live);

void show_next_step(const struct settings *settings, const struct inventory *inventory,
		    size_t live);

void show_owners(const struct settings *settings, const struct inventory *inventory);

/* With a NULL inventory the objects stream from the kernel. */
void show_json_objects(const struct settings *settings, const struct inventory *inventory);
void show_json_limits(ipck_types types);
void show_json_usage(ipck_types types);
