#include "common/cli/names.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/queue.h>

#include "base/parse.h"
#include "common/cli/accounts.h"
#include "common/output/message.h"

enum {
	BUCKETS = 509 /* a prime, so that ids in regular steps spread evenly */
};

struct name {
	SLIST_ENTRY(name) next;
	uint32_t id;
	char *text;
};

static SLIST_HEAD(bucket, name) cache[DATABASE_COUNT][BUCKETS];

static const char *cached_name(enum database database, uint32_t id)
{
	struct bucket *bucket = &cache[database][id % BUCKETS];
	struct name *entry;

	SLIST_FOREACH(entry, bucket, next)
	{
		if (entry->id == id)
			return entry->text;
	}
	entry = must(malloc(sizeof(*entry)));
	entry->id = id;
	entry->text = account_name(database, id);
	if (!entry->text)
		entry->text = formatted("%" PRIu32, id);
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

	/*
	 * A number is tried first, because that works even while a directory server hangs.
	 * UINT32_MAX is not an id: to the kernel it means "no user".
	 */
	if (ipck_parse_unsigned(text, 10, UINT32_MAX - 1, &number) == 0) {
		*id = (uint32_t)number;
		return true;
	}
	return account_id(database, text, id);
}

bool user_parse(const char *text, uint32_t *uid)
{
	return parse(USERS, text, uid);
}

bool group_parse(const char *text, uint32_t *gid)
{
	return parse(GROUPS, text, gid);
}
