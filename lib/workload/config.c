#include "workload/config.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

bool ipck_settings_load(struct ipck_settings *settings, const char *path,
			const struct ipck_position *from, char **text, struct ipck_position *at)
{
	char **kept = IPCK_APPEND(settings->paths, settings->path_count);

	if (!kept || !(*kept = strdup(path)))
		return ipck_complain(settings->problem, (struct ipck_position){ path, 0 }, "%s",
				     strerror(ENOMEM));
	*at = (struct ipck_position){ *kept, 0 };
	if (ipck_text_load(path, &settings->budget, text, settings->problem))
		return true;
	if (from) {
		const struct ipck_problem inner = *settings->problem;

		ipck_complain(settings->problem, *from, "cannot include %.380s", inner.text);
		settings->problem->error = inner.error;
		settings->problem->binary = inner.binary;
	}
	return false;
}

bool ipck_settings_add(struct ipck_settings *settings, const char *name, const char *value,
		       struct ipck_position from)
{
	struct ipck_setting *setting = IPCK_APPEND(settings->items, settings->count);

	if (setting)
		*setting = (struct ipck_setting){ strdup(name), strdup(value), from };
	return (setting && setting->name && setting->value) ||
	       ipck_complain(settings->problem, from, "%s", strerror(ENOMEM));
}

const struct ipck_setting *ipck_settings_find(const struct ipck_settings *settings,
					      const char *name)
{
	for (size_t i = settings->count; i-- > 0;) {
		if (strcasecmp(settings->items[i].name, name) == 0)
			return &settings->items[i];
	}
	return NULL;
}

void ipck_settings_free(struct ipck_settings *settings)
{
	for (size_t i = 0; i < settings->count; i++) {
		free(settings->items[i].name);
		free(settings->items[i].value);
	}
	for (size_t i = 0; i < settings->path_count; i++)
		free(settings->paths[i]);
	free(settings->items);
	free(settings->paths);
}
