/* The command line of ipcs. */
#pragma once

#include "ipcs/classic.h"

struct settings {
	ipck_types types;
	bool has_id;
	int32_t id;
	enum classic_view view;
	enum classic_unit unit;
};

/* Dies unless the whole command line makes sense. */
void settings_parse(struct settings *settings, int argc, char **argv);

/* The type of -i. */
enum ipck_type settings_only_type(const struct settings *settings);
