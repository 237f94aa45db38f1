/* What the sysctl.d files of this machine will do to its limits at the next boot. */
#pragma once

#include "machine/machine.h"

/*
 * Adds a note for each running value that will change, and for each bad line about IPC. The caller
 * frees the list. The only failure is -ENOMEM.
 */
IPCK_CHECKED int ipck_machine_review_boot(const struct ipck_machine *machine,
					  struct ipck_string_list *notes);
