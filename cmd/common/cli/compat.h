/* Wording of util-linux that more than one program repeats. */
#pragma once

#include "ipc/object.h"

/* The constant line for a System V type that the kernel lacks: "kernel not configured for ...". */
const char *compat_not_configured(enum ipck_type type);

/* Complains "failed to parse WHAT: 'TEXT'". `error` is a negative errno from base/parse.h. */
void compat_parse_failure(const char *what, const char *text, int error);
