#include "common/cli/names.h"

#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "base/parse.h"
#include "common/cli/accounts.h"
#include "common/output/message.h"

enum {
	BUCKETS = 509
};

struct name {
	SLIST_ENTRY(name) next;
	uint32_t id;
	char text[];
};

static SLIST_HEAD(bucket, name) cache[GROUPS + 1][BUCKETS];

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
	const char *found = account_find(database, NULL, &(uint32_t){ id });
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
	return account_find(database, text, id);
}

bool user_parse(const char *text, uint32_t *uid)
{
	return parse(USERS, text, uid);
}

bool group_parse(const char *text, uint32_t *gid)
{
	return parse(GROUPS, text, gid);
}
