/* A snapshot of the machine's processes, as plain records. */
#pragma once

#include "kernel/object.h"

enum {
	IPCK_COMMAND_SIZE = 16,
	IPCK_ID_KINDS = 3, /* real, effective and saved */
};

/* Where a process is, relative to the IPC namespace of the objects. */
enum ipck_place {
	IPCK_MAYBE_HERE,
	IPCK_HERE,
	IPCK_ELSEWHERE,
};

/* What the code that a process runs is able to do, from the symbols that it imports. */
struct ipck_image {
	ipck_types calls; /* the types whose functions it imports */
	bool foreign;	  /* an interpreter that has loaded a way to call any C function */
	bool opaque;	  /* makes system calls of its own, as static and Go programs do */
	bool read;	  /* false if any of it was hidden: then nothing is ruled out */
};

struct ipck_process {
	int32_t pid, ppid, pgid, sid;
	int64_t start_ms; /* Unix time, reckoned back from the clock as it is now */
	uint32_t uids[IPCK_ID_KINDS], gids[IPCK_ID_KINDS];
	uint32_t *groups;
	size_t group_count;
	uint64_t layout;	/* equal in a process and its forks; 0 if hidden */
	uint64_t ipc_namespace; /* its inode number; 0 if hidden */
	enum ipck_place place;
	struct ipck_image image;
	bool zombie;	   /* with no thread left */
	bool forked;	   /* and has not called exec since */
	bool reaps;	   /* has had children that ended */
	bool privileged;   /* passes every permission check on an object */
	bool calls_hidden; /* it may be blocked on a queue without our seeing it */
	bool files_hidden; /* the same for the files that it holds */
	bool is_init;	   /* of its own pid namespace */
	char command[IPCK_COMMAND_SIZE];
};

enum ipck_hold_kind {
	IPCK_HOLD_ATTACHED,
	IPCK_HOLD_SEMOP,
	IPCK_HOLD_RECEIVE,
	IPCK_HOLD_SEND,
	IPCK_HOLD_MAPPED, /* these two a file in /dev/shm */
	IPCK_HOLD_OPEN,
	IPCK_HOLD_QUEUE_OPEN,
	IPCK_HOLD_ARGUMENT, /* a number on its command line, which may be an id */
	IPCK_HOLD_VARIABLE, /* a number in a variable with a name such as SEM_ID */
};

/* A tie between a process and an object. */
struct ipck_hold {
	enum ipck_hold_kind kind;
	uint64_t number; /* the id, or a file's inode number */
	int32_t pid;
	bool has_semaphore;
	uint32_t semaphore;
};

/* Why processes may be missing from a snapshot. */
enum ipck_blindness {
	IPCK_SEES_ALL,
	IPCK_NO_PROC,
	IPCK_FOREIGN_PROC, /* of another pid namespace */
	IPCK_HIDEPID,
	IPCK_UNREAD_PROCESS,
};

struct ipck_snapshot {
	struct ipck_process *processes; /* by pid; no kernel threads */
	size_t process_count;
	struct ipck_hold *holds; /* by kind, number and pid */
	size_t hold_count;
	struct ipck_object
		*unlinked; /* files of /dev/shm, once for each hold; it owns their names */
	size_t unlinked_count;
	int64_t now; /* Unix seconds */
	int32_t self;
	int32_t last_pid; /* the one most recently given out */
	enum ipck_blindness blindness;
	bool inner_pids;  /* this is not the machine's first pid namespace */
	bool machine_ipc; /* this is the machine's first IPC namespace */
};

/* NULL if there is no such process. */
const struct ipck_process *ipck_process_find(const struct ipck_snapshot *snapshot, int32_t pid);

/* The holds of one kind on one number are `*count` neighbours, starting at the result. */
const struct ipck_hold *ipck_holds_find(const struct ipck_snapshot *snapshot,
					enum ipck_hold_kind kind, uint64_t number, size_t *count);

/* Puts processes and holds in the order that the two functions above need. */
void ipck_snapshot_sort(struct ipck_snapshot *snapshot);
void ipck_snapshot_free(struct ipck_snapshot *snapshot);

bool ipck_process_has_uid(const struct ipck_process *process, uint32_t uid);

/* Whether the object's mode lets the process in, under any identity that it can take. */
bool ipck_process_admitted(const struct ipck_process *process, const struct ipck_object *object);
