/* Making one object, or accepting the one that is there. */
#pragma once

#include "ipc/posix.h"
#include "ipcmk/command_line.h"

struct made {
	enum ipck_type type;
	int32_t id;		   /* of a System V object */
	char name[IPCK_NAME_SIZE]; /* of a POSIX object */
	bool is_new;		   /* false if it was there already */
};

/* Makes the object of that type, or says why not and returns false. Call undo() even then. */
bool make(const struct command_line *args, enum ipck_type type, struct made *made);

/* Removes the object again, if it is new. */
void undo(const struct made *made);

/* Reads the object as the kernel has it now. */
IPCK_CHECKED int made_read(const struct made *made, struct ipck_object *object);
