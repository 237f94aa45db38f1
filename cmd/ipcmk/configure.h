/* Applies settings to a System V object: values, lock, owner, mode and the size of a queue. */
#pragma once

#include "ipcmk/command_line.h"

/*
 * Applies those settings of the command line that the type has. Returns whether that worked, and
 * has said why if it did not.
 */
bool configure(const struct command_line *args, enum ipck_type type, int32_t id);
