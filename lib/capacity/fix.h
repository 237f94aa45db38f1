/* The settings that make a check pass. */
#pragma once

#include "capacity/check.h"

struct ipck_fix {
	struct ipck_machine machine;	 /* with its limits raised */
	struct ipck_string_list lines;	 /* for the machine's file of settings */
	struct ipck_string_list remarks; /* on what no setting can mend */
};

/* Never lowers a limit. The only failure is -ENOMEM. The caller frees the fix either way. */
IPCK_CHECKED int ipck_fix_find(const struct ipck_check *check, const struct ipck_machine *machine,
			       uint64_t headroom_percent, struct ipck_fix *fix);

/* Frees the lines and the remarks. */
void ipck_fix_free(struct ipck_fix *fix);
