/* The syntax of Oracle's parameter files. */
#pragma once

#include "workload/config.h"

/*
 * Adds the parameters of a pfile and of all its IFILEs. Each name is kept as "SID.name" or
 * "*.name". The items of a list are kept as one value, with commas between them.
 */
IPCK_CHECKED int ipck_pfile_read(struct ipck_config *config, const char *path);
