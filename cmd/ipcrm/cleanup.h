/* --orphans and --stale: removal by verdict. */
#pragma once

#include "ipcrm/command_line.h"

/* Returns false if a removal failed or the work was interrupted. */
bool clean_up(const struct command_line *args);
