/* What became of each object: as text, as JSON, and in the system log. */
#pragma once

#include "common/query/next_command.h"
#include "ipcrm/command_line.h"

enum fate {
	FATE_REMOVED, /* or would be, in a dry run */
	FATE_FAILED,
	FATE_GONE,	  /* by itself, or through somebody else */
	FATE_WRONG_STATE, /* this and the rest: spared */
	FATE_TOO_YOUNG,
	FATE_NOT_OURS,
	FATE_MOVED,
	FATE_INTERRUPTED,
};

struct outcome {
	struct ipck_row row;
	enum fate fate;
	int error;
};

/* Call it straight after a removal. */
void report_to_syslog(const struct command_line *args, const struct ipck_row *row);

void report_text(const struct command_line *args, const struct outcome *outcomes, size_t count);
void report_json(const struct command_line *args, const struct outcome *outcomes, size_t count);

/* A line on a terminal's standard error, once work has gone on for a while; 0 of 0 wipes it. */
void report_progress(size_t done, size_t total);
