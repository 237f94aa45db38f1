/* The command line of tstshm. */
#pragma once

#include "placement/plan.h"

enum status {
	STATUS_USABLE,
	STATUS_UNUSABLE,
	STATUS_WRONG_CALL,
};

struct command_line {
	struct ipck_area area; /* of size 0 for the survey */
	bool has_base;
	uint64_t base;
	enum ipck_model model;
	uint64_t most_segments;
	uint64_t alignment; /* 0 for the system's */
	uint64_t processes;
	int32_t pid;
	bool map, huge_pages, lock, json;
};

/* Dies unless the whole command line makes sense. */
void command_line_parse(struct command_line *args, int argc, char **argv);
