/* Making one object, or accepting the one that is there. */
#pragma once

#include "ipc/posix.h"
#include "ipcmk/command_line.h"

struct made {
	enum ipck_type type;
	int32_t id;
	char name[IPCK_NAME_SIZE];
	bool is_new;
};

/* Returns false after saying why. What `made` then calls new must still be undone. */
bool make(const struct command_line *args, enum ipck_type type, struct made *made);
void undo(const struct made *made);

/* Returns 0 or a negative errno. */
int made_read(const struct made *made, struct ipck_object *object);
