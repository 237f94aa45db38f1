#include "ipcrm/direct.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/compat.h"
#include "common/escape.h"
#include "common/message.h"
#include "common/names.h"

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

/* What removal would return. */
static int rehearse(const struct settings *settings, const struct target *target)
{
	struct ipck_object object;
	const int error = ipck_object_get(target->type, target->id, &object);

	if (error)
		return error;
	if (!ipck_object_controllable(&object, &settings->caller))
		return -EPERM;
	out_format("would remove %s id `%d'\n", long_nouns[target->type], target->id);
	return 0;
}

static int remove_one(const struct settings *settings, const struct target *target)
{
	if (settings->dry_run)
		return rehearse(settings, target);
	if (target->verbose)
		out_format("removing %s id `%d'\n", long_nouns[target->type], target->id);
	return ipck_object_remove(target->type, target->id);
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

bool remove_targets(const struct settings *settings)
{
	bool ok = true;

	for (size_t i = 0; i < settings->target_count; i++) {
		struct target target = settings->targets[i];

		if (target.by_key && !resolve_key(&target)) {
			ok = false;
			continue;
		}
		const int error = remove_one(settings, &target);

		if (error) {
			report_failure(&target, error);
			ok = false;
		}
	}
	if (ok && settings->old_syntax && !settings->dry_run)
		out_text("resource(s) deleted\n");
	return ok;
}

struct ids {
	const struct settings *settings;
	int32_t *items;
	size_t count;
};

static int collect(const struct ipck_object *object, void *context)
{
	struct ids *ids = context;

	/* Like util-linux, pass in silence over other people's objects that we may not even read.
	 */
	if (ipck_object_controllable(object, &ids->settings->caller) ||
	    ipck_object_readable(object->type, object->id))
		*(int32_t *)must(IPCK_APPEND(ids->items, ids->count)) = object->id;
	return 0;
}

static bool remove_type(const struct settings *settings, enum ipck_type type)
{
	struct ids ids = { .settings = settings };
	int error = ipck_object_each(type, collect, &ids);
	bool ok = true;

	if (error == -ENOSYS)
		die("%s", compat_not_configured(type));
	if (error)
		die("cannot list the %ss: %s", ipck_type_noun(type), strerror(-error));
	for (size_t i = 0; i < ids.count; i++) {
		const struct target target = { .type = type,
					       .id = ids.items[i],
					       .verbose = settings->verbose };

		error = remove_one(settings, &target);
		/* One that has gone by itself is as good as removed. */
		if (error && error != -EINVAL && error != -EIDRM && error != -ENOENT) {
			report_failure(&target, error);
			ok = false;
		}
	}
	free(ids.items);
	return ok;
}

bool remove_all(const struct settings *settings)
{
	bool ok = true;

	for (enum ipck_type type = 0; type < IPCK_TYPE_COUNT; type++) {
		if (settings->all & IPCK_TYPE_BIT(type))
			ok &= remove_type(settings, type);
	}
	return ok;
}
