/*
 * Asking the kernel whether anything holds a POSIX object: it grants a write lease only on a file
 * that nothing else has open or mapped. This disturbs others. While we have the lease another
 * program's open waits, or with O_NONBLOCK fails; and our own open breaks another program's lease,
 * which kills one that has no handler for SIGIO. So it is a last resort.
 */
#pragma once

#include "base/number_set.h"
#include "ipc/posix_dirs.h"

enum ipck_lease {
	IPCK_LEASE_UNTRIED,
	IPCK_LEASE_GRANTED, /* so nothing holds the file */
	IPCK_LEASE_REFUSED, /* so something does */
};

/* Adds the inode numbers of the files, on any device, that other programs have a lease on. */
IPCK_CHECKED int ipck_leases_list(struct ipck_numbers *inodes);

/*
 * Takes a lease and gives it back at once. If the kernel or our rights allow no lease on the file,
 * it is not opened, and the result is IPCK_LEASE_UNTRIED.
 */
IPCK_CHECKED int ipck_lease_try(const struct ipck_posix_dirs *dirs, const struct ipck_object *file,
				enum ipck_lease *lease);
