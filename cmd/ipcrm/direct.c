#include "ipcrm/direct.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/compat.h"
#include "common/escape.h"
#include "common/inventory.h"
#include "common/message.h"
#include "common/names.h"
#include "ipcrm/report.h"

/* With --json, what was done is kept for the end. */
struct run {
	const struct settings *settings;
	struct ipck_entry *entries;
	struct outcome *outcomes;
	size_t entry_count, outcome_count;
	bool ok;
};

static const char *const long_nouns[] = {
	[IPCK_SHM] = "shared memory segment",
	[IPCK_SEM] = "semaphore",
	[IPCK_MSG] = "message queue",
};

/* util-linux's line. */
static void complain_of(bool by_key, const char *what, int error)
{
	const char *kind = by_key ? "key" : "id";

	if (error == -EACCES || error == -EPERM)
		complain("permission denied for %s (%s)", kind, escaped(what));
	else if (error == -EINVAL || error == -ENOENT)
		complain("invalid %s (%s)", kind, escaped(what));
	else if (error == -EIDRM)
		complain("already removed %s (%s)", kind, escaped(what));
	else
		complain("%s failed: %s", kind, strerror(-error));
}

static void report_failure(const struct target *target, int error)
{
	struct ipck_object object;

	/* util-linux says "key" here, and prints the id. */
	complain_of(target->by_key,
		    target->id < 0 ? target->text : digits_of((uint32_t)target->id, 10, 1).text,
		    error);
	if (error == -EPERM && ipck_object_get(target->type, target->id, &object) == 0)
		complain("cannot remove %s %d: only its owner (%s), its creator or root may",
			 ipck_type_noun(target->type), target->id, escaped(user_name(object.uid)));
}

static void record(struct run *run, const struct ipck_object *object, int error)
{
	const struct ipck_entry entry = { .object = *object };

	if (!error)
		report_to_syslog(run->settings, &(struct ipck_case){ .entry = &entry });
	if (!run->settings->json)
		return;
	*(struct ipck_entry *)must(IPCK_APPEND(run->entries, run->entry_count)) = entry;
	*(struct outcome *)must(IPCK_APPEND(run->outcomes, run->outcome_count)) =
		(struct outcome){ .fate = error ? FATE_FAILED : FATE_REMOVED, .error = error };
}

static int remove_one(struct run *run, const struct target *target)
{
	const struct settings *settings = run->settings;
	const bool talks = !settings->json && !settings->quiet;
	struct ipck_object object;
	const int unread = settings->dry_run || settings->json || settings->syslog
				   ? ipck_object_get(target->type, target->id, &object)
				   : -ENODATA;
	int error;

	if (settings->dry_run) {
		error = unread						       ? unread
			: ipck_object_controllable(&object, &settings->caller) ? 0
									       : -EPERM;
		if (!error && talks)
			out_format("would remove %s id `%d'\n", long_nouns[target->type],
				   target->id);
	} else {
		if (target->verbose && talks)
			out_format("removing %s id `%d'\n", long_nouns[target->type], target->id);
		error = ipck_object_remove(target->type, target->id);
	}
	if (!unread)
		record(run, &object, error);
	return error;
}

static bool resolve_key(struct target *target)
{
	if (target->key == IPCK_KEY_PRIVATE) {
		complain("illegal key (%s)", escaped(target->text));
		complain("all private objects have key 0; remove one by its id");
		return false;
	}
	const int error = ipck_object_find(target->type, target->key, &target->id);

	if (error)
		complain_of(true, target->text, error);
	return !error;
}

static void remove_targets(struct run *run)
{
	const struct settings *settings = run->settings;

	for (size_t i = 0; i < settings->target_count; i++) {
		struct target target = settings->targets[i];

		if (target.by_key && !resolve_key(&target)) {
			run->ok = false;
			continue;
		}
		const int error = remove_one(run, &target);

		if (error) {
			report_failure(&target, error);
			run->ok = false;
		}
	}
	if (run->ok && settings->old_syntax && !settings->dry_run)
		out_text("resource(s) deleted\n");
}

struct ids {
	const struct settings *settings;
	int32_t *items;
	size_t count;
};

static int collect(const struct ipck_object *object, void *context)
{
	struct ids *ids = context;

	/* Like util-linux, pass in silence over others' objects that we may not even read. */
	if (ipck_object_controllable(object, &ids->settings->caller) ||
	    ipck_object_readable(object->type, object->id))
		*(int32_t *)must(IPCK_APPEND(ids->items, ids->count)) = object->id;
	return 0;
}

static void remove_ids(struct run *run, enum ipck_type type, const struct ids *ids)
{
	for (size_t i = 0; i < ids->count; i++) {
		const struct target target = { .type = type,
					       .id = ids->items[i],
					       .verbose = run->settings->verbose };
		const int error = remove_one(run, &target);

		/* One that has gone by itself is as good as removed. */
		if (error && error != -EINVAL && error != -EIDRM && error != -ENOENT) {
			report_failure(&target, error);
			run->ok = false;
		}
	}
}

/* Without selectors `selected` is NULL, and only the ids are kept in memory. */
static void remove_type(struct run *run, enum ipck_type type, const struct inventory *selected)
{
	struct ids ids = { .settings = run->settings };
	const int error = selected ? 0 : ipck_object_each(type, collect, &ids);

	if (error == -ENOSYS)
		die("%s", compat_not_configured(type));
	if (error)
		die("cannot list the %ss: %s", ipck_type_noun(type), strerror(-error));
	for (size_t i = 0; selected && i < selected->count; i++) {
		const struct ipck_case *row = &selected->rows[i];

		if (row->entry->object.type == type && !settings_spare_as_young(run->settings, row))
			collect(&row->entry->object, &ids);
	}
	remove_ids(run, type, &ids);
	free(ids.items);
}

static void remove_all(struct run *run)
{
	const struct settings *settings = run->settings;
	const struct query query = { .types = settings->all,
				     .selection = &settings->selectors.selection };
	const bool selective = query.selection->count || settings->min_age;
	struct inventory selected = { 0 };

	if (selective)
		inventory_take(&query, &selected);
	for (enum ipck_type type = 0; type < IPCK_TYPE_COUNT; type++) {
		if (settings->all & IPCK_TYPE_BIT(type))
			remove_type(run, type, selective ? &selected : NULL);
	}
	inventory_free(&selected);
}

bool remove_on_request(const struct settings *settings)
{
	struct run run = { .settings = settings, .ok = true };

	remove_targets(&run);
	remove_all(&run);
	for (size_t i = 0; i < run.outcome_count; i++)
		run.outcomes[i].item.entry = &run.entries[i];
	if (settings->json)
		report_json(settings, run.outcomes, run.outcome_count);
	free(run.entries);
	free(run.outcomes);
	return run.ok;
}
