/* The classic view of one object, for -i. */
#pragma once

#include "ipc/object.h"
#include "ipcs/classic_style.h"

/* Prints a System V object, and returns the exit status. It reads the values of a set itself. */
int classic_detail(const struct ipck_object *object, enum classic_unit unit);
