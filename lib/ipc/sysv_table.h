/* The text of the tables in /proc/sysvipc. */
#pragma once

#include "ipc/object.h"

/* Reads one row of the table of that type. -EBADMSG if a field is missing. */
IPCK_CHECKED int ipck_table_parse_row(enum ipck_type type, const char *line,
				      struct ipck_object *object);
