/* The settings of a System V object: values, lock, owner, mode and size of a queue. */
#pragma once

#include "ipcmk/command_line.h"

/* Applies those that the type has. Returns false after saying why, with nothing changed. */
bool configure(const struct command_line *args, enum ipck_type type, int32_t id);
