/* The survey, which is printed if no area is given. Its labels are those of Oracle's tstshm. */
#pragma once

#include "tstshm/command_line.h"

/* Finds how far shared memory reaches, prints that, and returns the exit status. */
int survey_run(const struct command_line *args);
