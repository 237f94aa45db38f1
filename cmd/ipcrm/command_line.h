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

struct settings {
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
void settings_parse(struct settings *settings, int argc, char **argv);
void settings_free(struct settings *settings);

bool settings_spare_as_young(const struct settings *settings, const struct ipck_case *item);
