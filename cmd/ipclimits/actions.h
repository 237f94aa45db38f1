/* What ipclimits does. Each action returns the exit status. */
#pragma once

#include "ipclimits/command_line.h"

int run_report(const struct command_line *args);
int run_check(const struct command_line *args);
int run_monitor(const struct command_line *args);
int run_metrics(const struct command_line *args);
int run_explain(const struct command_line *args);

/* This kernel's limits and their use, or the file of --limits-from. Dies if that is unreadable. */
void machine_take(const struct command_line *args, struct ipck_machine *machine);

/* The same, with memory and logind. */
void machine_take_whole(const struct command_line *args, uint64_t huge_page_size,
			struct ipck_machine *machine);

/* How full a counted limit is, rounded down. A limit of 0 is full. */
uint64_t percent_used(const struct ipck_limit_value *slot);

/* Prints them as paragraphs, or as the JSON member "notes"; and frees them. */
void notes_show(const struct command_line *args, struct ipck_string_list *notes);

/* Says what leaked objects hold of a limit, and how to remove them. `missing` may be 0. */
void note_leaks(enum ipck_limit limit, uint64_t missing, struct ipck_string_list *notes);
