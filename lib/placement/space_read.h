/* Reads the address space of a process from /proc. */
#pragma once

#include "base/result.h"
#include "placement/space.h"

/*
 * Reads that of `pid`, or of this process if `pid` is 0. Returns 0 or a negative errno: -ESRCH if
 * there is no such process, and -ENODATA if it has no mappings, as a zombie or a kernel thread.
 * Call ipck_space_free() in either case.
 */
IPCK_CHECKED int ipck_space_read(int32_t pid, struct ipck_space *space);

/* Frees the regions and their names. */
void ipck_space_free(struct ipck_space *space);
