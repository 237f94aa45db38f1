/* The syntax of sysctl files and of saved `sysctl -a` output, and such a file as a source. */
#pragma once

#include "machine/machine.h"

/* The sysctls that matter are numbered: first each enum ipck_limit, and then these. */
enum {
	IPCK_SYSCTL_RMID_FORCED = IPCK_LIMIT_COUNT,
	IPCK_SYSCTL_HUGE_PAGES,
	IPCK_SYSCTL_HUGE_GROUP,
	IPCK_SYSCTL_COUNT,
};

struct ipck_sysctl_slot {
	bool set;
	bool named;		   /* a line gave its exact key, so globs no longer apply to it */
	uint64_t value;		   /* in the sysctl's own unit */
	struct ipck_position from; /* the line that set it; the path is not copied */
};

/* What the lines so far have set. Start it zeroed. */
struct ipck_sysctls {
	struct ipck_sysctl_slot of[IPCK_SYSCTL_COUNT];
};

/* The key of the sysctl with that number: "kernel.shmmax". */
const char *ipck_sysctl_key(unsigned int index);

/* Applies one trimmed line, which it cuts up. After a failure, a part may have been applied. */
IPCK_CHECKED int ipck_sysctl_parse_line(char *line, struct ipck_position at,
					struct ipck_sysctls *sysctls, struct ipck_problem *problem);

/* What the file does not set has its Linux default. */
extern const struct ipck_source ipck_sysctl_source;
