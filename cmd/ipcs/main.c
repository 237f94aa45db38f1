/* ipcs: show IPC objects. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/message.h"
#include "ipcs/settings.h"

static int show_one(const struct settings *settings)
{
	const enum ipck_type type = settings_only_type(settings);
	struct ipck_object object;
	const int error = ipck_object_get(type, settings->id, &object);

	if (!error)
		return classic_detail(&object, settings->unit);
	complain("id %d not found", settings->id);
	if (error != -ENOENT)
		complain("cannot read %s %d: %s", ipck_type_noun(type), settings->id,
			 strerror(-error));
	return EXIT_SUCCESS;
}

static int show_classic(const struct settings *settings)
{
	static const enum ipck_type order[] = { IPCK_MSG, IPCK_SHM, IPCK_SEM };
	int status = EXIT_SUCCESS;

	out_char('\n');
	for (size_t i = 0; i < IPCK_COUNT(order); i++) {
		if (!(settings->types & IPCK_TYPE_BIT(order[i])))
			continue;
		if (settings->view == VIEW_LIMITS)
			classic_limits(order[i], settings->unit);
		else if (settings->view == VIEW_SUMMARY)
			classic_summary(order[i], settings->unit);
		else
			status |= classic_list(order[i], settings->view, settings->unit);
		out_char('\n');
	}
	return status;
}

int main(int argc, char **argv)
{
	struct settings settings;

	settings_parse(&settings, argc, argv);
	return finish(settings.has_id ? show_one(&settings) : show_classic(&settings));
}
