/*
 * A snapshot of the machine's processes, as plain records. It holds facts and no opinion on any
 * program, and one snapshot serves any number of IPC namespaces.
 */
#pragma once

#include "ipc/object.h"

enum {
	IPCK_COMMAND_SIZE = 16,
	IPCK_FILE_NAME_SIZE = 64,
	IPCK_ID_KINDS = 3, /* real, effective and saved */
};

/* A program or a library, and the System V functions that it imports. */
struct ipck_code_file {
	uint64_t device, inode;
	char name[IPCK_FILE_NAME_SIZE]; /* without its folder, and cut to fit */
	ipck_types gets;		/* the types whose get call it imports */
	ipck_types operates;		/* the same for calls that take an id, such as semop(2) */
	bool is_static; /* it makes system calls without libc, so its imports show nothing */
};

/* The code that a process runs. Processes that run the same code share one image. */
struct ipck_image {
	size_t index; /* its place among the snapshot's images */
	const struct ipck_code_file **files;
	size_t file_count;
	const struct ipck_code_file *program; /* one of the files, or NULL */
	bool is_partial;		      /* some of its files could not be read */
};

/* A systemd unit that has processes. Times are Unix milliseconds. */
struct ipck_unit {
	char *cgroup;		 /* the path of its cgroup */
	const char *name;	 /* the last part of that path */
	int64_t run_start_ms;	 /* when a service was last started; 0 if that is not known */
	int64_t oldest_start_ms; /* the start of its oldest process */
};

struct ipck_process {
	int32_t pid, ppid, pgid, sid;
	int64_t start_ms; /* Unix time, computed from its age and the clock as it is now */
	/* The time stamp of its folder in /proc, or 0. Setting the clock does not change it. */
	int64_t first_seen_ms;
	uint32_t uids[IPCK_ID_KINDS], gids[IPCK_ID_KINDS];
	uint32_t root_uid; /* the uid, as we see it, of root in its user namespace */
	uint32_t *groups;
	size_t group_count;
	/* A hash of its code and stack addresses, which a fork keeps; 0 if hidden. */
	uint64_t layout;
	uint64_t ipc_namespace;		/* its inode number; 0 if hidden */
	uint64_t thread_namespace;	/* another one that some of its threads are in, or 0 */
	const struct ipck_image *image; /* NULL if it is hidden or was not asked for */
	const struct ipck_unit *unit;	/* NULL if it has none or was not asked for */
	bool zombie;			/* it has ended, and no thread is left */
	bool forked;			/* it has not called exec since its fork */
	bool had_children;		/* it has, or may have, had children that ended */
	bool privileged;		/* passes every permission check on an object */
	bool calls_hidden;		/* it may be blocked on a queue without our seeing it */
	bool files_hidden;		/* it may hold files without our seeing it */
	bool is_init;			/* it is pid 1 in its own pid namespace */
	bool has_other_pids;		/* it may be in another pid namespace than ours */
	char command[IPCK_COMMAND_SIZE];
};

enum ipck_ref_kind {
	IPCK_REF_ATTACHMENT,
	IPCK_REF_SEMOP_WAIT,
	IPCK_REF_RECEIVE_WAIT,
	IPCK_REF_SEND_WAIT,
	IPCK_REF_MAPPED_FILE, /* this kind and the next refer to a POSIX object */
	IPCK_REF_OPEN_FILE,
	IPCK_REF_ARGUMENT, /* a number on its command line, which may be an id */
	IPCK_REF_VARIABLE, /* a number in a variable with a name such as SEM_ID */
};

/* A reference from a process to an object: some sign that it uses it, or knows of it. */
struct ipck_ref {
	enum ipck_ref_kind kind;
	uint64_t number; /* the id, or a file's inode number */
	/* A file's device, or a wait's IPC namespace. 0 if that is hidden, and for other kinds. */
	uint64_t scope;
	int32_t pid;
	bool has_semaphore; /* for a wait on a set: it is known which semaphore */
	uint32_t semaphore;
};

/* A file that has lost its name while a process still holds it. */
struct ipck_unlinked_file {
	struct ipck_object object; /* it owns the name */
	int32_t holder;
	char *folder; /* the path where the file was */
};

/* Why processes may be missing from a snapshot. */
enum ipck_blindness {
	IPCK_SEES_ALL,
	IPCK_NO_PROC,
	IPCK_FOREIGN_PROC, /* of another pid namespace */
	IPCK_HIDEPID,
	IPCK_UNREAD_PROCESS,
	IPCK_TOO_BUSY, /* processes kept ending before they could be read */
};

struct ipck_snapshot {
	struct ipck_process *processes; /* by pid; no kernel threads */
	size_t process_count;
	struct ipck_ref *refs; /* by kind, number and pid */
	size_t ref_count;
	struct ipck_unlinked_file *unlinked; /* once for each reference to it */
	size_t unlinked_count;
	struct ipck_image **images;
	size_t image_count;
	struct ipck_code_file **code_files; /* by inode and device */
	size_t code_file_count;
	struct ipck_unit **units;
	size_t unit_count;
	int64_t now; /* Unix seconds */
	int32_t self;
	int32_t last_pid; /* the one most recently given out */
	enum ipck_blindness blindness;
	bool inner_pids;       /* this is not the machine's first pid namespace */
	bool has_hidden_files; /* some process has files_hidden */
};

/* NULL if there is no such process. */
const struct ipck_process *ipck_process_find(const struct ipck_snapshot *snapshot, int32_t pid);

/*
 * Returns the first reference of that kind to that number, or NULL. The others follow it in the
 * array, and `*count` is set to their total.
 */
const struct ipck_ref *ipck_refs_find(const struct ipck_snapshot *snapshot, enum ipck_ref_kind kind,
				      uint64_t number, size_t *count);

/* A process that may use this POSIX object and whose files cannot be read, or NULL. */
const struct ipck_process *ipck_find_hidden_holder(const struct ipck_snapshot *snapshot,
						   const struct ipck_object *file);

/* Adds a reference. Sort the snapshot before looking for it. */
IPCK_CHECKED int ipck_snapshot_add_ref(struct ipck_snapshot *snapshot, struct ipck_ref ref);

/* Puts processes and references in the order that the functions above need. */
void ipck_snapshot_sort(struct ipck_snapshot *snapshot);

/* Frees all but the code files, which are costly to read and serve the next snapshot too. */
void ipck_snapshot_clear(struct ipck_snapshot *snapshot);

/* Frees all, and leaves the snapshot empty. */
void ipck_snapshot_free(struct ipck_snapshot *snapshot);

/* Whether it may be in that IPC namespace. It may, if either namespace is hidden (0). */
bool ipck_process_may_be_in(const struct ipck_process *process, uint64_t ipc_namespace);

/* Whether that is its real, its effective or its saved user id. */
bool ipck_process_has_uid(const struct ipck_process *process, uint32_t uid);

/* Whether it can act as the machine's root, or as the root of its own container. */
bool ipck_process_is_root(const struct ipck_process *process);

/* Whether the object's mode lets the process in, under any identity that it can take. */
bool ipck_process_admitted(const struct ipck_process *process, const struct ipck_object *object);

/* The same, or its privileges let it in. */
bool ipck_process_may_use(const struct ipck_process *process, const struct ipck_object *object);
