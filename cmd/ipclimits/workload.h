/* What `check` was asked about, read from the command line and the database's files. */
#pragma once

#include "ipclimits/command_line.h"
#include "workload/oracle.h"
#include "workload/postgres.h"

struct workload {
	struct ipck_check check; /* it points to the members below */
	struct ipck_postgres postgres;
	struct ipck_oracle oracle;
	uint64_t ram;
};

/* Dies if a file cannot be read. */
void workload_load(const struct command_line *args, struct workload *workload);
void workload_free(struct workload *workload);
