/* The views that util-linux lacks. */
#pragma once

#include "ipcs/command_line.h"

/* Drops live rows for --orphans, and puts the rest in the order in which they are shown. */
void arrange_rows(const struct command_line *args, struct listing *listing);

/* These return the exit status. */
int show_rows(const struct command_line *args, struct listing *listing);
int show_namespaces(const struct command_line *args);
int show_portable(const struct command_line *args);
int show_messages(const struct command_line *args, const struct ipck_row *row);

void show_table(const struct command_line *args, const struct listing *listing);
void show_column_list(const struct command_line *args);

/* --who and --orphans, for a person. `live` is the number of live objects that were dropped. */
void show_report(const struct command_line *args, const struct listing *listing, size_t live);

void show_next_step(const struct command_line *args, const struct listing *listing, size_t live);

void show_owners(const struct command_line *args, const struct listing *listing);

/* With a NULL listing the objects stream from the kernel. */
void show_json_objects(const struct command_line *args, const struct listing *listing);
void show_json_limits(ipck_types types);
void show_json_usage(ipck_types types);
