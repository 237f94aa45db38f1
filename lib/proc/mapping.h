#pragma once

#include <stdbool.h>
#include <stdint.h>

/* One line of /proc/PID/maps. `path` points into the line. */
struct ipck_mapping {
	uint64_t start, end;
	uint64_t device, inode;
	bool executable;
	const char *path;
};

/* Returns 0 or -EBADMSG. */
int ipck_proc_parse_mapping(const char *line, struct ipck_mapping *mapping);
