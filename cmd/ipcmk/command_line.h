/* The command line of ipcmk. */
#pragma once

#include "ipc/contents.h"
#include "ipc/create.h"

enum locking {
	LOCK_LEAVE,
	LOCK_SET,
	LOCK_CLEAR,
};

struct settings {
	ipck_types types; /* to make, or the one to modify */
	uint64_t sizes[IPCK_TYPE_COUNT];
	const char *name;
	bool has_key;
	uint32_t key;
	bool reuse;
	bool modify;
	enum ipck_type modified;
	int32_t id;
	struct ipck_change change; /* its mode is set even if -p was not given */
	struct ipck_new_value *values;
	size_t value_count;
	enum locking locking;
	bool huge_pages;
	bool id_only, json;
};

/* Dies unless the whole command line makes sense. */
void settings_parse(struct settings *settings, int argc, char **argv);
