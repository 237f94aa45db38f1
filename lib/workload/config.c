#include "workload/config.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

bool ipck_config_load(struct ipck_config *config, const char *path,
		      const struct ipck_position *from, char **text, struct ipck_position *at)
{
	char **kept = IPCK_APPEND(config->paths, config->path_count);

	if (!kept || !(*kept = strdup(path)))
		return ipck_complain(config->problem, (struct ipck_position){ path, 0 }, "%s",
				     strerror(ENOMEM));
	*at = (struct ipck_position){ *kept, 0 };
	if (ipck_text_load(path, &config->budget, text, config->problem))
		return true;
	if (from) {
		const struct ipck_problem inner = *config->problem;

		ipck_complain(config->problem, *from, "cannot include %.380s", inner.text);
		config->problem->error = inner.error;
		config->problem->binary = inner.binary;
	}
	return false;
}

bool ipck_config_add(struct ipck_config *config, const char *name, const char *value,
		     struct ipck_position from)
{
	struct ipck_parameter *setting = IPCK_APPEND(config->items, config->count);

	if (setting)
		*setting = (struct ipck_parameter){ strdup(name), strdup(value), from };
	return (setting && setting->name && setting->value) ||
	       ipck_complain(config->problem, from, "%s", strerror(ENOMEM));
}

const struct ipck_parameter *ipck_config_find(const struct ipck_config *config, const char *name)
{
	for (size_t i = config->count; i-- > 0;) {
		if (strcasecmp(config->items[i].name, name) == 0)
			return &config->items[i];
	}
	return NULL;
}

void ipck_config_free(struct ipck_config *config)
{
	for (size_t i = 0; i < config->count; i++) {
		free(config->items[i].name);
		free(config->items[i].value);
	}
	for (size_t i = 0; i < config->path_count; i++)
		free(config->paths[i]);
	free(config->items);
	free(config->paths);
}
