/* The two folders in which POSIX objects show as files: /dev/shm, and a mount of mqueue. */
#pragma once

#include "ipc/object.h"

struct ipck_posix_dirs {
	int32_t pid; /* the process whose folders they are; 0 for our own */
	/* Each is a descriptor, or the negative errno that says why there is none. */
	int shm, mqueue;
};

/*
 * Opens the folders of a process, or our own for 0. Call it inside that process's IPC namespace:
 * a mount of mqueue is taken only if it shows the queues of the namespace that we are in.
 */
void ipck_posix_dirs_open(int32_t pid, struct ipck_posix_dirs *dirs);
void ipck_posix_dirs_close(struct ipck_posix_dirs *dirs);

/* The member of `dirs` that has the objects of this POSIX type. */
IPCK_CHECKED int ipck_posix_dir_of(const struct ipck_posix_dirs *dirs, enum ipck_type type);

/*
 * Opens a folder as that process sees it, and returns an O_PATH descriptor that the caller closes.
 * It follows no symbolic link, as one could lead out of a container. `path` is absolute, and is
 * overwritten.
 */
IPCK_CHECKED int ipck_open_in_root_of(int32_t pid, char *path);
