/* What Oracle instances need in order to start, by published rules. */
#pragma once

#include "capacity/check.h"

enum {
	IPCK_SID_SIZE = 64
};

/* The parameter use_large_pages. */
enum ipck_large_pages {
	IPCK_LARGE_IF_ANY,     /* TRUE or AUTO */
	IPCK_LARGE_NEVER,      /* FALSE */
	IPCK_LARGE_ONLY,       /* ONLY */
	IPCK_LARGE_GROWN_ONLY, /* AUTO_ONLY: it asks the kernel for the pages that are missing */
};

struct ipck_instance {
	char sid[IPCK_SID_SIZE]; /* "*" or empty if it has no name */
	bool sid_guessed;	 /* the file has several, and this is the most demanding */
	bool sid_absent;	 /* the file names SIDs, but not the one that was asked for */
	bool has_spfile;	 /* the file names an spfile, which was not read */
	uint64_t sga;		 /* bytes */
	uint64_t memory_target;	 /* bytes; if it is not 0, the SGA lives in /dev/shm */
	uint64_t processes;
	bool processes_assumed;
	enum ipck_large_pages large_pages;
	bool lock_sga;
};

struct ipck_oracle {
	struct ipck_instance *instances; /* whoever fills this in frees it */
	size_t count;
	bool classic;	   /* start as Oracle 6 to 8 did */
	uint64_t oransems; /* semaphores in a classic set, from $ORANSEMS; 0 if that is not set */
};

/*
 * Reads one instance from a pfile. If `sid` is NULL, it takes the SID in the file's name, or else
 * the most demanding one. There is nothing to free.
 */
IPCK_CHECKED int ipck_instance_load(const char *path, const char *sid,
				    struct ipck_instance *instance, struct ipck_problem *problem);

/* The workload is a struct ipck_oracle, whose instances start one after the other. */
ipck_workload_fn ipck_oracle_needs;
