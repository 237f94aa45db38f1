#include "common/cli/accounts.h"

#include <grp.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/output/message.h"

/* find_user() and find_group() search by the name, or by the id if the name is NULL. */
#ifdef IPCKIT_STATIC

static const struct passwd *find_user(const char *name, uint32_t uid)
{
	FILE *const file = fopen("/etc/passwd", "re");
	const struct passwd *user;

	if (!file)
		return NULL;
	while ((user = fgetpwent(file))) {
		const bool matches = name ? strcmp(user->pw_name, name) == 0 : user->pw_uid == uid;

		if (matches)
			break;
	}
	fclose(file);
	return user;
}

static const struct group *find_group(const char *name, uint32_t gid)
{
	FILE *const file = fopen("/etc/group", "re");
	const struct group *group;

	if (!file)
		return NULL;
	while ((group = fgetgrent(file))) {
		const bool matches =
			name ? strcmp(group->gr_name, name) == 0 : group->gr_gid == gid;

		if (matches)
			break;
	}
	fclose(file);
	return group;
}

static size_t list_groups(const struct passwd *user, uint32_t *groups)
{
	FILE *const file = fopen("/etc/group", "re");
	const struct group *group;
	size_t count = 1;

	groups[0] = user->pw_gid;
	if (!file)
		return count;
	while ((group = fgetgrent(file))) {
		for (char *const *member = group->gr_mem; *member; member++) {
			if (count < NGROUPS_MAX && strcmp(*member, user->pw_name) == 0)
				groups[count++] = group->gr_gid;
		}
	}
	fclose(file);
	return count;
}

#else

static const struct passwd *find_user(const char *name, uint32_t uid)
{
	return name ? getpwnam(name) : getpwuid(uid);
}

static const struct group *find_group(const char *name, uint32_t gid)
{
	return name ? getgrnam(name) : getgrgid(gid);
}

static size_t list_groups(const struct passwd *user, uint32_t *groups)
{
	int count = NGROUPS_MAX;

	if (getgrouplist(user->pw_name, user->pw_gid, groups, &count) <= 0)
		return 0;
	return (size_t)count;
}

#endif

char *account_name(enum database database, uint32_t id)
{
	if (database == USERS) {
		const struct passwd *user = find_user(NULL, id);

		return user ? must(strdup(user->pw_name)) : NULL;
	}
	const struct group *group = find_group(NULL, id);

	return group ? must(strdup(group->gr_name)) : NULL;
}

bool account_id(enum database database, const char *name, uint32_t *id)
{
	if (database == USERS) {
		const struct passwd *user = find_user(name, 0);

		if (user)
			*id = user->pw_uid;
		return user != NULL;
	}
	const struct group *group = find_group(name, 0);

	if (group)
		*id = group->gr_gid;
	return group != NULL;
}

uint32_t *account_groups(uint32_t uid, size_t *count)
{
	const struct passwd *user = find_user(NULL, uid);
	uint32_t *groups = must(calloc(NGROUPS_MAX, sizeof(*groups)));

	*count = user ? list_groups(user, groups) : 0;
	return groups;
}
