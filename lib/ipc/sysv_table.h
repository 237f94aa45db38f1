/* The rows of /proc/sysvipc. */
#pragma once

#include "ipc/object.h"

/* -EBADMSG if the line is not a row of that type's table. */
int ipck_table_parse_row(enum ipck_type type, const char *line, struct ipck_object *object);
