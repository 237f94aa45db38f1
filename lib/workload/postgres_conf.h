/* The syntax of postgresql.conf. */
#pragma once

#include "workload/config.h"

/* Adds the parameters of a file and of all that it includes, with their quotes taken off. */
IPCK_CHECKED int ipck_postgres_conf_read(struct ipck_config *config, const char *path);
