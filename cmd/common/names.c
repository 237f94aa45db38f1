#include "common/names.h"

#include <grp.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "base/parse.h"
#include "common/message.h"

enum {
	BUCKETS = 509
};

enum database {
	USERS,
	GROUPS,
};

struct name {
	SLIST_ENTRY(name) next;
	uint32_t id;
	char text[];
};

static SLIST_HEAD(bucket, name) cache[GROUPS + 1][BUCKETS];

/* Looks up `name` and sets `id`, or `id` if `name` is NULL. Returns the name in libc's buffer. */
static const char *look_up(enum database database, const char *name, uint32_t *id)
{
	if (database == USERS) {
		const struct passwd *user = name ? getpwnam(name) : getpwuid(*id);

		if (user)
			*id = user->pw_uid;
		return user ? user->pw_name : NULL;
	}
	const struct group *group = name ? getgrnam(name) : getgrgid(*id);

	if (group)
		*id = group->gr_gid;
	return group ? group->gr_name : NULL;
}

static const char *cached_name(enum database database, uint32_t id)
{
	struct bucket *bucket = &cache[database][id % BUCKETS];
	struct name *entry;

	SLIST_FOREACH(entry, bucket, next)
	{
		if (entry->id == id)
			return entry->text;
	}
	const struct digits number = digits_of(id, 10, 1);
	const char *found = look_up(database, NULL, &(uint32_t){ id });
	const char *text = found ? found : number.text;
	const size_t size = strlen(text) + 1;

	entry = must(malloc(sizeof(*entry) + size));
	entry->id = id;
	memcpy(entry->text, text, size);
	SLIST_INSERT_HEAD(bucket, entry, next);
	return entry->text;
}

const char *user_name(uint32_t uid)
{
	return cached_name(USERS, uid);
}

const char *group_name(uint32_t gid)
{
	return cached_name(GROUPS, gid);
}

static bool parse(enum database database, const char *text, uint32_t *id)
{
	uint64_t number;

	/* Numbers first: they work while a directory server hangs. The highest means "nobody set".
	 */
	if (ipck_parse_unsigned(text, 10, UINT32_MAX - 1, &number) == 0) {
		*id = (uint32_t)number;
		return true;
	}
	return look_up(database, text, id);
}

bool user_parse(const char *text, uint32_t *uid)
{
	return parse(USERS, text, uid);
}

bool group_parse(const char *text, uint32_t *gid)
{
	return parse(GROUPS, text, gid);
}

uint32_t *user_groups(uint32_t uid, size_t *count)
{
	const struct passwd *user = getpwuid(uid);
	int found = NGROUPS_MAX;
	uint32_t *groups = must(calloc(NGROUPS_MAX, sizeof(*groups)));

	*count = user && getgrouplist(user->pw_name, user->pw_gid, groups, &found) > 0
			 ? (size_t)found
			 : 0;
	return groups;
}
