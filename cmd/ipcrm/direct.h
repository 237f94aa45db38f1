/* Removal on request, whatever an object's state: by id, by key, and -a. */
#pragma once

#include "ipcrm/command_line.h"

/* Returns whether everything went. */
bool remove_on_request(const struct command_line *args);
