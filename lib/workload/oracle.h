/* What Oracle instances need in order to start, by published rules. */
#pragma once

#include "capacity/check.h"
#include "workload/config.h"

enum ipck_large_pages {
	IPCK_LARGE_IF_ANY,
	IPCK_LARGE_NEVER,
	IPCK_LARGE_ONLY,
	IPCK_LARGE_GROWN_ONLY, /* AUTO_ONLY: it asks the kernel for what is missing */
};

struct ipck_instance {
	char sid[64];
	bool sid_guessed; /* the file has several, and this is the most demanding */
	bool sid_absent;  /* the file names SIDs, but not the one that was asked for */
	bool has_spfile;
	uint64_t sga;
	uint64_t memory_target; /* if set, the SGA lives in /dev/shm */
	uint64_t processes;
	bool processes_assumed;
	enum ipck_large_pages large_pages;
	bool lock_sga;
};

struct ipck_oracle {
	struct ipck_instance *instances;
	size_t count;
	bool classic;
	uint64_t oransems; /* 0 if unset */
};

/* `sid` may be NULL. */
bool ipck_instance_load(const char *path, const char *sid, struct ipck_instance *instance,
			struct ipck_problem *problem);

/* The sets that a modern instance makes. Their count is 0 if SEMMSL is too small for any. */
struct ipck_batch ipck_oracle_sets(uint64_t processes, uint64_t semmsl);

ipck_workload_fn ipck_oracle_needs;
