/* /etc/system, for Solaris 2.5 to 9. */
#pragma once

#include "machine/machine.h"

struct ipck_tunable_info {
	const char *name; /* NULL for a limit that Solaris lacks */
	uint64_t initial, most;
};

extern const struct ipck_tunable_info ipck_solaris_limits[IPCK_LIMIT_COUNT];
extern const struct ipck_tunable_info ipck_solaris_tunables[IPCK_TUNABLE_COUNT];

/* Whether a line can only be from such a file. */
bool ipck_solaris_is_line(const char *line);

bool ipck_solaris_parse(char *text, const char *path, struct ipck_machine *machine,
			struct ipck_problem *problem);

/* The bytes that the kernel sets aside for segments' and semaphores' tables. */
uint64_t ipck_solaris_kernel_memory(const struct ipck_machine *machine, enum ipck_type type);

void ipck_solaris_review(const struct ipck_machine *machine, struct ipck_string_list *notes);
