/* What `check` was asked about, read from the command line and the database's files. */
#pragma once

#include "ipclimits/command_line.h"
#include "workload/oracle.h"
#include "workload/postgres.h"

struct workload {
	struct ipck_check check; /* it points into this struct, which therefore must not be moved */
	uint64_t huge_page_size; /* bytes that the database asks for, or 0 for the default */
	bool owner_known;
	uint32_t owner; /* the uid that owns the database's files */

	/* What a product has loaded. At most one of these is in use. */
	struct ipck_postgres postgres;
	struct ipck_oracle oracle;
	uint64_t ram; /* bytes */
};

/* Dies if a file cannot be read. The workload points into `args`, and the caller frees it. */
void workload_load(const struct command_line *args, struct workload *workload);

/* Frees the instances and the account's groups. */
void workload_free(struct workload *workload);
