/* ipcs: show IPC objects. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/output/message.h"
#include "common/query/place.h"
#include "ipcs/views.h"

static int show_one(const struct settings *settings, const struct inventory *selected)
{
	const enum ipck_type type = settings_only_type(settings);
	struct ipck_object object;
	const int error = selected && !selected->count
				  ? -ENOENT
				  : ipck_object_get(type, settings->id, &object);

	if (!error)
		return classic_detail(&object, settings->unit);
	complain("id %d not found", settings->id);
	if (error != -ENOENT)
		complain("cannot read %s %d: %s", ipck_type_noun(type), settings->id,
			 strerror(-error));
	return EXIT_SUCCESS;
}

/* Without selectors `selected` is NULL, and rows stream from the kernel. */
static int show_classic(const struct settings *settings, const struct inventory *selected)
{
	static const enum ipck_type order[] = { IPCK_MSG, IPCK_SHM, IPCK_SEM };
	int status = EXIT_SUCCESS;

	if (settings->has_id)
		return show_one(settings, selected);
	out_char('\n');
	for (size_t i = 0; i < IPCK_COUNT(order); i++) {
		if (!(settings->types & IPCK_TYPE_BIT(order[i])))
			continue;
		if (settings->view == VIEW_LIMITS)
			classic_limits(order[i], settings->unit);
		else if (settings->view == VIEW_SUMMARY)
			classic_summary(order[i], settings->unit);
		else
			status |= classic_list(order[i], settings->view, settings->unit, selected);
		out_char('\n');
	}
	return status;
}

int show_rows(const struct settings *settings, struct inventory *inventory)
{
	const size_t selected = inventory->count;

	if (settings->has_id && !selected) {
		complain("id %d not found", settings->id);
		return EXIT_FAILURE;
	}
	if (settings->peek)
		return show_messages(settings, inventory->rows);
	arrange_rows(settings, inventory);
	if (settings->by_owner)
		show_owners(settings, inventory);
	else if (settings->json)
		show_json_objects(settings, inventory);
	else if (settings_want_table(settings))
		show_table(settings, inventory);
	else
		show_report(settings, inventory, selected - inventory->count);
	return EXIT_SUCCESS;
}

static int show_inventory(const struct settings *settings)
{
	const struct query query = settings_query(settings);
	struct inventory inventory;

	if (!realm_check(settings->types))
		return EXIT_FAILURE;
	if (settings->json && !settings->by_owner && !settings->sort.count &&
	    inventory_can_stream(&query)) {
		show_json_objects(settings, NULL);
		return EXIT_SUCCESS;
	}
	inventory_take(&query, &inventory);
	const int status = settings_are_classic(settings) ? show_classic(settings, &inventory)
							  : show_rows(settings, &inventory);

	inventory_free(&inventory);
	return status;
}

int main(int argc, char **argv)
{
	struct settings settings;
	int status = EXIT_SUCCESS;

	settings_parse(&settings, argc, argv);
	if (settings.selectors.namespace_count && !settings_span_namespaces(&settings))
		realm_enter(settings.selectors.namespaces[0]);
	if (settings.list_columns)
		show_column_list(&settings);
	else if (settings.portable)
		status = show_portable(&settings);
	else if (settings_span_namespaces(&settings))
		status = show_namespaces(&settings);
	else if (settings.json && settings.view == VIEW_LIMITS)
		show_json_limits(settings.types);
	else if (settings.json && settings.view == VIEW_SUMMARY)
		show_json_usage(settings.types);
	else if (settings_are_classic(&settings) && !settings.selectors.selection.count)
		status = show_classic(&settings, NULL);
	else
		status = show_inventory(&settings);
	settings_free(&settings);
	return finish(status);
}
