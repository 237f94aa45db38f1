#include "common/advice.h"

#include <stdlib.h>

#include "base/array.h"
#include "base/number.h"
#include "common/arguments.h"
#include "common/message.h"
#include "common/names.h"
#include "common/realms.h"

enum {
	OWNERS_NAMED = 8
};

void tally_add(struct tally *tally, const struct ipck_object *object)
{
	tally->count++;
	tally->bytes = ipck_add(tally->bytes, ipck_object_bytes(object));
	tally->semaphores += object->type == IPCK_SEM ? object->sem.nsems : 0;
	tally->types |= IPCK_TYPE_BIT(object->type);
	for (size_t i = 0; i < tally->owner_count; i++) {
		if (tally->owners[i] == object->uid)
			return;
	}
	if (tally->owner_count < OWNERS_NAMED)
		*(uint32_t *)must(IPCK_APPEND(tally->owners, tally->owner_count)) = object->uid;
}

void tally_free(struct tally *tally)
{
	free(tally->owners);
}

static void add_types(char **command, ipck_types types)
{
	char separator = '=';

	for (enum ipck_type type = 0; types != IPCK_SYSV_TYPES && type < IPCK_TYPE_COUNT; type++) {
		if (types & IPCK_TYPE_BIT(type)) {
			append(command, "%c%s", separator, ipck_type_name(type));
			separator = ',';
		}
	}
}

void advice_add_namespace(char **command, int32_t pid)
{
	if (pid) {
		append(command, " --namespace %d", pid);
	} else if (realm_argument()) {
		char *const word = shell_word(realm_argument());

		append(command, " --namespace %s", word);
		free(word);
	}
}

char *advice_command(enum ipck_state state, const struct tally *tally,
		     const struct selectors *selectors)
{
	const bool by_owner = state != IPCK_ORPHAN;
	const char *words = by_owner ? selectors->words_but_owner : selectors->words;
	char *command = formatted("ipcrm --%s", by_owner ? "stale" : "orphans");

	add_types(&command, tally->types);
	if (state == IPCK_UNKNOWN)
		append(&command, " --force");
	for (size_t i = 0; by_owner && i < tally->owner_count; i++) {
		char *const owner = shell_word(user_name(tally->owners[i]));

		append(&command, " --owner %s", owner);
		free(owner);
	}
	append(&command, "%s", words ? words : "");
	advice_add_namespace(&command, tally->namespace_pid);
	return command;
}
