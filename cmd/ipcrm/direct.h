/* Removal on request, whatever an object's state: by id, by key, and -a. */
#pragma once

#include "ipcrm/settings.h"

/* Each returns whether everything went. */
bool remove_targets(const struct settings *settings);
bool remove_all(const struct settings *settings);
