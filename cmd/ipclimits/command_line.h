/* The command line of ipclimits. */
#pragma once

#include "capacity/check.h"

enum action {
	ACTION_REPORT,
	ACTION_CHECK,
	ACTION_MONITOR,
	ACTION_METRICS,
	ACTION_EXPLAIN,
};

enum product {
	PRODUCT_NONE,
	PRODUCT_POSTGRES,
	PRODUCT_ORACLE,
	PRODUCT_DB2,
	PRODUCT_MQ,
};

enum status {
	STATUS_FITS,
	STATUS_DOES_NOT_FIT,
	STATUS_UNTOLD,
	STATUS_MONITOR_UNKNOWN,
};

struct command_line {
	enum action action;
	enum product product;
	const char **operands; /* after the action and the product */
	size_t operand_count;
	struct ipck_batch *batches;
	size_t batch_count;
	const char *ns, *limits_from, *sid, *user;
	uint64_t sga, processes, headroom, warn, crit;
	bool classic, fix, probe, json, list;
};

/* Dies unless the whole command line makes sense. */
void command_line_parse(struct command_line *args, int argc, char **argv);
void command_line_free(struct command_line *args);
