/*
 * The objects of one IPC namespace, together with the evidence on them.
 *
 * It is gathered in four steps: list the objects, examine them, take a snapshot of the processes,
 * and complete the survey. Objects come before processes, so that no user falls between the two.
 * Several surveys can share the snapshot. Call each function inside the survey's namespace; they
 * return 0 or a negative errno.
 */
#pragma once

#include "ipc/lease.h"
#include "ipc/posix.h"
#include "proc/snapshot.h"

enum {
	IPCK_USER_NAME_SIZE = 33
};

struct ipck_entry {
	struct ipck_object object;
	struct ipck_semaphore *semaphores; /* of a readable set */
	enum ipck_lease lease;		   /* of a POSIX object that no process was seen to hold */
	bool examined;
	bool readable;
	bool removable; /* by the calling process */
	bool gone;	/* no longer in the kernel, but still evidence on its relatives */
};

/* A line of a container's /etc/passwd. */
struct ipck_container_user {
	uint32_t uid; /* as we know it */
	char name[IPCK_USER_NAME_SIZE];
};

struct ipck_evidence {
	/* The caller sets these. */
	ipck_types types;
	struct ipck_posix_dirs dirs; /* borrowed */
	int32_t container;	     /* a process of the container that was entered, or 0 */
	bool may_lease;

	struct ipck_entry *entries;
	size_t count;
	uint64_t ipc_namespace; /* its inode number; 0 if hidden */
	bool has_raw_pids; /* before Linux 4.17: pids are as their own pid namespace knows them */
	const struct ipck_snapshot *snapshot; /* borrowed */
	struct ipck_container_user *accounts; /* of the containers that use this namespace */
	size_t account_count;
};

/* Adds the objects, without evidence. */
int ipck_evidence_list(struct ipck_evidence *evidence);

/* Lists them again. Entries keep their places, and new ones go behind them. */
int ipck_evidence_refresh(struct ipck_evidence *evidence);

/* Reads what the objects themselves show, and adds what matters of processes to `interest`. */
int ipck_evidence_examine(struct ipck_evidence *evidence, struct ipck_interest *interest);

/* Adds the evidence that depends on the snapshot. */
int ipck_evidence_complete(struct ipck_evidence *evidence, const struct ipck_snapshot *snapshot);

/* Copies the entries, for refreshing while the first survey stays as it was. */
int ipck_evidence_copy(const struct ipck_evidence *evidence, struct ipck_evidence *copy);

void ipck_evidence_free(struct ipck_evidence *evidence);

/* Reads the object again. -ENOENT if it has gone, -EBUSY if anything about it has moved. */
int ipck_entry_confirm(const struct ipck_posix_dirs *dirs, const struct ipck_entry *entry);

/* For the files that make up a survey. */
int ipck_evidence_add(const struct ipck_object *object, void *evidence);
int ipck_evidence_examine_files(struct ipck_evidence *evidence);
int ipck_evidence_read_accounts(struct ipck_evidence *evidence);
