#include "common/cli/accounts.h"

#include <grp.h>
#include <limits.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/output/message.h"

#ifdef IPCKIT_STATIC

static const struct passwd *find_user(const char *name, uint32_t uid)
{
	FILE *const file = fopen("/etc/passwd", "re");
	const struct passwd *user = NULL;

	while (file && (user = fgetpwent(file)) &&
	       (name ? strcmp(user->pw_name, name) != 0 : user->pw_uid != uid))
		continue;
	if (file)
		fclose(file);
	return user;
}

static const struct group *find_group(const char *name, uint32_t gid)
{
	FILE *const file = fopen("/etc/group", "re");
	const struct group *group = NULL;

	while (file && (group = fgetgrent(file)) &&
	       (name ? strcmp(group->gr_name, name) != 0 : group->gr_gid != gid))
		continue;
	if (file)
		fclose(file);
	return group;
}

static size_t list_groups(const struct passwd *user, uint32_t *groups)
{
	FILE *const file = fopen("/etc/group", "re");
	size_t count = 1;

	groups[0] = user->pw_gid;
	for (const struct group *group; file && (group = fgetgrent(file));) {
		for (char *const *member = group->gr_mem; *member && count < NGROUPS_MAX;
		     member++) {
			if (strcmp(*member, user->pw_name) == 0)
				groups[count++] = group->gr_gid;
		}
	}
	if (file)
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

	return getgrouplist(user->pw_name, user->pw_gid, groups, &count) > 0 ? (size_t)count : 0;
}

#endif

const char *account_find(enum database database, const char *name, uint32_t *id)
{
	if (database == USERS) {
		const struct passwd *user = find_user(name, name ? 0 : *id);

		if (user)
			*id = user->pw_uid;
		return user ? user->pw_name : NULL;
	}
	const struct group *group = find_group(name, name ? 0 : *id);

	if (group)
		*id = group->gr_gid;
	return group ? group->gr_name : NULL;
}

uint32_t *account_groups(uint32_t uid, size_t *count)
{
	const struct passwd *user = find_user(NULL, uid);
	uint32_t *groups = must(calloc(NGROUPS_MAX, sizeof(*groups)));

	*count = user ? list_groups(user, groups) : 0;
	return groups;
}
