/* The remarks under a table. */
#pragma once

#include "base/string_list.h"
#include "ipc/limits.h"
#include "ipclimits/command_line.h"

/* Prints notes as paragraphs, or as the JSON member "notes", and frees them. */
void notes_show(const struct command_line *args, struct ipck_string_list *notes);

/*
 * Adds notes on how much of a limit leaked objects take, and how to remove them. `missing` is how
 * much more a check needs, in the unit of the limit, or 0.
 */
void note_leaks(enum ipck_limit limit, uint64_t missing, struct ipck_string_list *notes);
