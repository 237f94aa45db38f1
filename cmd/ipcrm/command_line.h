/* The command line of ipcrm. */
#pragma once

#include "common/query/selectors.h"

/* An object named on the command line. */
struct target {
	enum ipck_type type;
	bool by_key;
	bool verbose; /* as in util-linux, -v covers only the targets after it */
	int32_t id;
	uint32_t key;
	const char *text;
	const char *name; /* of a POSIX object, with its slash */
};

struct command_line {
	struct target *targets;
	size_t target_count;
	ipck_types all, orphans, stale; /* the types of those options */
	struct selectors selectors;
	int64_t min_age;
	bool min_age_given;
	bool types_given;
	bool force;
	bool old_syntax;
	bool verbose;
	bool dry_run;
	bool json, quiet, syslog;
};

/* Dies unless the whole command line makes sense. */
void command_line_parse(struct command_line *args, int argc, char **argv);
void command_line_free(struct command_line *args);

bool is_too_young(const struct command_line *args, const struct ipck_row *row);
