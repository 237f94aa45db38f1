/* Wording of util-linux that more than one program repeats. */
#pragma once

#include "ipc/object.h"

/* "kernel not configured for semaphores". */
const char *compat_not_configured(enum ipck_type type);

/* Prints "failed to parse WHAT: 'TEXT'" for a negative errno of base/parse.h. */
void compat_parse_failure(const char *what, const char *text, int error);
