/* Folders of *.conf files, as sysctl.d, systemd and PostgreSQL's include_dir have them. */
#pragma once

#include <stddef.h>

#include "base/result.h"

struct ipck_dropins {
	char **paths; /* in the byte order of their file names */
	size_t count;
};

/* Adds a folder's files but for names that are there already. Returns 0 or a negative errno. */
IPCK_CHECKED int ipck_dropins_add(struct ipck_dropins *dropins, const char *folder);

/* The same for a folder below each of /etc, /run, /usr/local/lib, /usr/lib and /lib. */
void ipck_dropins_add_system(struct ipck_dropins *dropins, const char *folder);

void ipck_dropins_free(struct ipck_dropins *dropins);
