/* Errors of databases and of the kernel, their causes, and which of those hold now. */
#pragma once

#include "machine/machine.h"

enum ipck_cause {
	IPCK_CAUSE_SEMMNI,
	IPCK_CAUSE_SEMMNS,
	IPCK_CAUSE_SEMMSL,
	IPCK_CAUSE_SEMOPM,
	IPCK_CAUSE_SHMMNI,
	IPCK_CAUSE_SHMALL,
	IPCK_CAUSE_SHMMAX,
	IPCK_CAUSE_MSGMNI,
	IPCK_CAUSE_MSGMAX,
	IPCK_CAUSE_MSGMNB,
	IPCK_CAUSE_MEMORY,
	IPCK_CAUSE_DEV_SHM,
	IPCK_CAUSE_HUGE_PAGES,
	IPCK_CAUSE_HUGE_GROUP,
	IPCK_CAUSE_REMOVE_IPC,
	IPCK_CAUSE_RMID_FORCED,
	IPCK_CAUSE_NO_IPC,
	IPCK_CAUSE_COUNT,
};

struct ipck_error {
	const char *code; /* "ORA-07306", "AH00023", or a call and an errno: "semget ENOSPC" */
	uint32_t causes;  /* a bit for each enum ipck_cause that can be looked into */
	const char *meaning;
	const char *phrase; /* by which a log shows it without its code */
};

extern const struct ipck_error ipck_errors[];
extern const size_t ipck_error_count;

/* What a text shows. The sizes are those of the failed calls, or 0. */
struct ipck_symptoms {
	uint64_t bytes, semaphores;
	uint32_t excluded; /* causes that the failed call's errno rules out */
};

/* Sets one flag in `found` for each of ipck_errors. */
void ipck_errors_find(const char *text, bool *found, struct ipck_symptoms *symptoms);

enum ipck_likelihood {
	IPCK_RULED_OUT,
	IPCK_POSSIBLE,
	IPCK_CONFIRMED,
};

struct ipck_diagnosis {
	enum ipck_likelihood likelihood;
	const char *name;
	const char *setting; /* or NULL */
	char evidence[200];
};

struct ipck_diagnosis ipck_diagnose(enum ipck_cause cause, const struct ipck_machine *machine,
				    const struct ipck_symptoms *symptoms);
