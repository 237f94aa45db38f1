/* The classic listings. Widths and spacing follow util-linux's output, oddities included. */
#pragma once

#include "common/query/listing.h"
#include "ipcs/classic_style.h"

/*
 * Prints the heading and the rows of one System V type, and returns the exit status. The rows are
 * those in `selected`. If that is NULL, they are printed as they come from the kernel. `view` must
 * not be VIEW_LIMITS or VIEW_SUMMARY.
 */
int classic_list(enum ipck_type type, enum classic_view view, enum classic_unit unit,
		 const struct listing *selected);
