#include "ipcrm/direct.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/cli/compat.h"
#include "common/cli/names.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "common/query/listing.h"
#include "common/query/place.h"
#include "ipc/permission.h"
#include "ipcrm/report.h"

/* With --json, what was done is kept for the end. */
struct run {
	const struct command_line *args;
	struct ipck_caller caller; /* read only for -a and for a dry run */
	struct ipck_evidence objects;
	struct outcome *outcomes;
	size_t outcome_count;
	bool ok;
};

static const char *const long_nouns[] = {
	[IPCK_SHM] = "shared memory segment", [IPCK_SEM] = "semaphore",
	[IPCK_MSG] = "message queue",	      [IPCK_PSHM] = "POSIX shared memory",
	[IPCK_PSEM] = "POSIX semaphore",      [IPCK_PMSG] = "POSIX message queue",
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

	if (target->name) {
		complain("cannot remove %s %s: %s", long_nouns[target->type], escaped(target->name),
			 error == -EISDIR ? "it is not a regular file" : strerror(-error));
		return;
	}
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
		report_to_syslog(run->args, &(struct ipck_row){ .entry = &entry });
	if (!run->args->json)
		return;
	if (ipck_evidence_add(object, &run->objects) < 0)
		must(NULL);
	*(struct outcome *)must(IPCK_APPEND(run->outcomes, run->outcome_count)) =
		(struct outcome){ .fate = error ? FATE_FAILED : FATE_REMOVED, .error = error };
}

static void announce(const struct command_line *args, const char *verb, const struct target *target)
{
	if (args->json || args->quiet)
		return;
	if (target->name)
		out_format("%s %s `%s'\n", verb, long_nouns[target->type], escaped(target->name));
	else
		out_format("%s %s id `%d'\n", verb, long_nouns[target->type], target->id);
}

static bool may_remove(const struct run *run, const struct ipck_object *object)
{
	if (ipck_is_posix(object->type))
		return ipck_may_remove(&run->caller, place_dirs(), object);
	return ipck_may_control(&run->caller, object);
}

static int remove_one(struct run *run, const struct target *target)
{
	const struct command_line *args = run->args;
	struct ipck_object object;
	int unread = -ENODATA;
	int error;

	if (args->dry_run || args->json || args->syslog)
		unread = target->name
				 ? ipck_posix_get(place_dirs(), target->type, target->name, &object)
				 : ipck_object_get(target->type, target->id, &object);
	if (args->dry_run) {
		error = unread;
		if (!error && !may_remove(run, &object))
			error = -EPERM;
		if (!error)
			announce(args, "would remove", target);
	} else {
		if (target->verbose)
			announce(args, "removing", target);
		error = target->name ? ipck_posix_remove(place_dirs(), target->type, target->name)
				     : ipck_object_remove(target->type, target->id);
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
	const struct command_line *args = run->args;

	for (size_t i = 0; i < args->target_count; i++) {
		struct target target = args->targets[i];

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
	if (run->ok && args->old_syntax && !args->dry_run)
		out_text("resource(s) deleted\n");
}

struct ids {
	const struct run *run;
	int32_t *items;
	size_t count;
};

/* Like util-linux, pass in silence over others' objects that we may not even read. */
static bool is_in_reach(const struct run *run, const struct ipck_object *object)
{
	return may_remove(run, object) ||
	       (ipck_is_posix(object->type) ? (object->mode & 0004) != 0
					    : ipck_object_readable(object->type, object->id));
}

static int collect(const struct ipck_object *object, void *context)
{
	struct ids *ids = context;

	if (is_in_reach(ids->run, object))
		*(int32_t *)must(IPCK_APPEND(ids->items, ids->count)) = object->id;
	return 0;
}

static void remove_listed(struct run *run, enum ipck_type type, int32_t id, const char *name)
{
	const struct target target = {
		.type = type, .id = id, .name = name, .verbose = run->args->verbose
	};
	const int error = remove_one(run, &target);

	/* One that has gone by itself is as good as removed. */
	if (error && error != -EINVAL && error != -EIDRM && error != -ENOENT) {
		report_failure(&target, error);
		run->ok = false;
	}
}

/* Only the ids are kept in memory. */
static void remove_type(struct run *run, enum ipck_type type)
{
	struct ids ids = { .run = run };
	const int error = ipck_object_each(type, collect, &ids);

	if (error == -ENOSYS)
		die("%s", compat_not_configured(type));
	if (error)
		die("cannot list the %ss: %s", ipck_type_noun(type), strerror(-error));
	for (size_t i = 0; i < ids.count; i++)
		remove_listed(run, type, ids.items[i], NULL);
	free(ids.items);
}

static void remove_selected(struct run *run)
{
	const struct command_line *args = run->args;
	const struct query query = { .types = args->all, .selection = &args->selectors.selection };
	struct listing selected;

	listing_take(&query, &selected);
	for (size_t i = 0; i < selected.count; i++) {
		const struct ipck_object *object = &selected.rows[i].entry->object;
		const bool posix = ipck_is_posix(object->type);

		/* The name of an unlinked file is not its own any more. */
		if (is_in_reach(run, object) && !(posix && object->mode & IPCK_MODE_DEST) &&
		    !is_too_young(args, &selected.rows[i]))
			remove_listed(run, object->type, object->id,
				      posix ? object->posix.name : NULL);
	}
	listing_free(&selected);
}

static void remove_all(struct run *run)
{
	const struct command_line *args = run->args;

	if (args->selectors.selection.count || args->min_age || args->all & IPCK_POSIX_TYPES) {
		remove_selected(run);
		return;
	}
	for (enum ipck_type type = 0; type <= IPCK_MSG; type++) {
		if (args->all & IPCK_TYPE_BIT(type))
			remove_type(run, type);
	}
}

bool remove_on_request(const struct command_line *args)
{
	struct run run = { .args = args, .ok = true };

	if (args->dry_run || args->all)
		run.caller = ipck_caller_read();
	remove_targets(&run);
	remove_all(&run);
	for (size_t i = 0; i < run.outcome_count; i++)
		run.outcomes[i].row.entry = &run.objects.entries[i];
	if (args->json)
		report_json(args, run.outcomes, run.outcome_count);
	ipck_evidence_free(&run.objects);
	free(run.outcomes);
	return run.ok;
}
