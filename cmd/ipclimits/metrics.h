/* ipclimits metrics: limits and objects in the Prometheus text format. */
#pragma once

#include "ipclimits/command_line.h"

/* Prints the metrics, and returns the exit status. */
int run_metrics(const struct command_line *args);
