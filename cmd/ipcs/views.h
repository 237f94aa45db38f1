/*
 * The views that util-linux lacks, each in a file of its own. A function that returns a number
 * returns the exit status.
 */
#pragma once

#include "ipcs/command_line.h"

/* arrange.c: drops live rows for --orphans, and puts the rest in the order in which they appear. */
void arrange_rows(const struct command_line *args, struct listing *listing);

/* rows.c: arranges the rows and shows them in the view that the command line asks for. */
int show_rows(const struct command_line *args, struct listing *listing);

/* namespaces.c: lists several namespaces, and shows all their rows together. */
int show_namespaces(const struct command_line *args);

/* portable.c: -P, the report that POSIX describes. */
int show_portable(const struct command_line *args);

/* peek.c: --peek, the messages in the queue of that row. */
int show_messages(const struct command_line *args, const struct ipck_row *row);

/* table_view.c: a table of the columns of --output, or of the default ones. */
void show_table(const struct command_line *args, const struct listing *listing);

/* table_view.c: --list-columns. */
void show_column_list(const struct command_line *args);

/* report.c: --who and --orphans, for a person. `live` counts the live rows that were dropped. */
void show_report(const struct command_line *args, const struct listing *listing, size_t live);

/* next_step.c: the totals under that report, and the commands to run next. */
void show_next_step(const struct command_line *args, const struct listing *listing, size_t live);

/* owners.c: --by-owner. */
void show_owners(const struct command_line *args, const struct listing *listing);

/* json_views.c: --json. With a NULL listing, each object is printed as the kernel gives it. */
void show_json_objects(const struct command_line *args, const struct listing *listing);

/* json_views.c: --json with -l, and with -u. */
void show_json_limits(ipck_types types);
void show_json_usage(ipck_types types);
