/* The names of the object types. */
#include <string.h>

#include "ipc/object.h"

static const struct {
	char name[8];
	char noun[24];
} types[IPCK_TYPE_COUNT] = {
	[IPCK_SHM] = { "shm", "segment" },
	[IPCK_SEM] = { "sem", "set" },
	[IPCK_MSG] = { "msg", "queue" },
	[IPCK_PSHM] = { "pshm", "POSIX segment" },
	[IPCK_PSEM] = { "psem", "POSIX semaphore" },
	[IPCK_PMSG] = { "pmsg", "POSIX queue" },
};

const char *ipck_type_name(enum ipck_type type)
{
	return types[type].name;
}

const char *ipck_type_noun(enum ipck_type type)
{
	return types[type].noun;
}

bool ipck_type_parse(const char *name, enum ipck_type *type)
{
	for (enum ipck_type each = 0; each < IPCK_TYPE_COUNT; each++) {
		if (strcmp(name, types[each].name) == 0) {
			*type = each;
			return true;
		}
	}
	return false;
}
