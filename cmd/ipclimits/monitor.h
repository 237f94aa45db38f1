/* ipclimits monitor: a Nagios plug-in. */
#pragma once

#include "ipclimits/command_line.h"

/* Prints the status line, and returns an enum monitor_status. */
int run_monitor(const struct command_line *args);
