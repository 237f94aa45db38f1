/* ipclimits without an action: every limit beside its use. */
#pragma once

#include "ipclimits/command_line.h"

/* Prints the report, and returns the exit status. */
int run_report(const struct command_line *args);
