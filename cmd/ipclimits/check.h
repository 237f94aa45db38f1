/* ipclimits check: whether needs fit, with --probe and --fix. */
#pragma once

#include "ipclimits/command_line.h"

/* Prints the result, and returns an enum status. */
int run_check(const struct command_line *args);
