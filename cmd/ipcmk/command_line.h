/* The command line of ipcmk. */
#pragma once

#include "ipc/contents.h"
#include "ipc/create.h"

enum locking {
	LOCK_LEAVE,
	LOCK_SET,
	LOCK_CLEAR,
};

struct command_line {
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
void command_line_parse(struct command_line *args, int argc, char **argv);
