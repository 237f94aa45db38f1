/* The ipcrm command that takes a class of objects. */
#pragma once

#include "common/selectors.h"

enum {
	DEFAULT_MIN_AGE = 10 /* seconds */
};

/* Objects of one state, added one by one. */
struct tally {
	int32_t namespace_pid; /* set it if they are not in the namespace that we work in */
	size_t count;
	uint64_t bytes, semaphores;
	ipck_types types;
	uint32_t *owners; /* each once */
	size_t owner_count;
};

void tally_add(struct tally *tally, const struct ipck_object *object);
void tally_free(struct tally *tally);

/* It keeps to what the selectors chose, and names owners where it must. The caller frees it. */
char *advice_command(enum ipck_state state, const struct tally *tally,
		     const struct selectors *selectors);

/* The namespace of that pid; for 0, the one that was entered, if any. */
void advice_add_namespace(char **command, int32_t pid);
