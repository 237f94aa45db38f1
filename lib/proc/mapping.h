/* The lines of a process's maps file. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/result.h"

/* One line of /proc/PID/maps. `path` points into the line. */
struct ipck_mapping {
	uint64_t start, end; /* addresses; the end is not part of it */
	uint64_t device, inode;
	bool executable;
	const char *path;
};

/* -EBADMSG if a field is missing. */
IPCK_CHECKED int ipck_proc_parse_mapping(const char *line, struct ipck_mapping *mapping);
