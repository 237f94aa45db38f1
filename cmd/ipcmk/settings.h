/* The command line of ipcmk. */
#pragma once

#include "kernel/create.h"

struct settings {
	ipck_types types;
	uint64_t sizes[IPCK_TYPE_COUNT];
	uint32_t mode;
};

/* Dies unless the whole command line makes sense. */
void settings_parse(struct settings *settings, int argc, char **argv);
