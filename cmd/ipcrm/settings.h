/* The command line of ipcrm. */
#pragma once

#include "kernel/object.h"

/* An object named on the command line. */
struct target {
	enum ipck_type type;
	bool by_key;
	bool verbose; /* as in util-linux, -v covers only the targets after it */
	int32_t id;
	uint32_t key;
	const char *text;
};

struct settings {
	struct target *targets;
	size_t target_count;
	ipck_types all; /* the types of -a */
	struct ipck_caller caller;
	bool old_syntax;
	bool verbose;
	bool dry_run;
};

/* Dies unless the whole command line makes sense. */
void settings_parse(struct settings *settings, int argc, char **argv);
void settings_free(struct settings *settings);
