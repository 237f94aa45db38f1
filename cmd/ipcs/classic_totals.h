/* The classic views of limits and totals. Where the kernel gives no answer, they print that. */
#pragma once

#include "ipc/object.h"
#include "ipcs/classic_style.h"

/* Reads and prints the limits of one System V type, for -l. */
void classic_limits(enum ipck_type type, enum classic_unit unit);

/* Reads and prints what is in use of one System V type, for -u. */
void classic_summary(enum ipck_type type, enum classic_unit unit);
