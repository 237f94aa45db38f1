/* The settings read from a database's files, each with the place that it came from. */
#pragma once

#include "base/text.h"

struct ipck_parameter {
	char *name;
	char *value;
	struct ipck_position from;
};

struct ipck_config {
	struct ipck_parameter *items; /* in the order read */
	size_t count;
	char **paths;
	size_t path_count;
	struct ipck_text_budget budget;
	struct ipck_problem *problem;
};

/* Loads a file, and sets `at` to its start. `from` is the line that includes it, or NULL. */
bool ipck_config_load(struct ipck_config *config, const char *path,
		      const struct ipck_position *from, char **text, struct ipck_position *at);

bool ipck_config_add(struct ipck_config *config, const char *name, const char *value,
		     struct ipck_position from);

/* The last one of that name, in any letter case; or NULL. */
const struct ipck_parameter *ipck_config_find(const struct ipck_config *config, const char *name);

void ipck_config_free(struct ipck_config *config);

/* postgresql.conf and an Oracle pfile, with all that they include. */
bool ipck_postgres_conf_read(struct ipck_config *config, const char *path);
bool ipck_pfile_read(struct ipck_config *config, const char *path);
