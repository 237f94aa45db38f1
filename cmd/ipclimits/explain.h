/* ipclimits explain: what an error means, and which of its causes hold now. */
#pragma once

#include "ipclimits/command_line.h"

/* Prints the explanations, and returns the exit status. Dies if it finds no known error. */
int run_explain(const struct command_line *args);
