/* IPC namespaces, and the folders in which their POSIX objects show. */
#pragma once

#include "proc/process.h"

struct ipck_namespace {
	uint64_t inode;
	int32_t pid; /* a process in it, whose view of the file system counts; 0 if there is none */
};

/* Folder descriptors, or negative errnos. */
struct ipck_posix_dirs {
	int32_t pid; /* whose they are; 0 for ours */
	int shm, mqueue;
};

/* The functions that return int return 0 or a negative errno. */

uint64_t ipck_namespace_current(void);

/* Opens a namespace file, such as /proc/PID/ns/ipc, and returns its descriptor. */
int ipck_namespace_open(const char *path, uint64_t *inode);

/* It needs no privilege if we are there already. */
int ipck_namespace_enter(int fd, uint64_t inode);

/* Those that have a process, ours first. Sets `hidden` if some process could not be asked. */
int ipck_namespaces_list(struct ipck_namespace **namespaces, size_t *count, bool *hidden);

/*
 * Opens a folder as that process sees it, and returns an O_PATH descriptor. It follows no symbolic
 * link, as one could lead out of a container. `path` is absolute, and is cut up.
 */
int ipck_open_in_root_of(int32_t pid, char *path);

/* Call it inside the namespace. In another process's tree it follows no symbolic link. */
void ipck_posix_dirs_open(int32_t pid, struct ipck_posix_dirs *dirs);
void ipck_posix_dirs_close(struct ipck_posix_dirs *dirs);

static inline int ipck_posix_dir_of(const struct ipck_posix_dirs *dirs, enum ipck_type type)
{
	return type == IPCK_PMSG ? dirs->mqueue : dirs->shm;
}

/* Visits the objects of several types, passing over those that the kernel or the realm lacks. */
int ipck_objects_each(const struct ipck_posix_dirs *dirs, ipck_types types, ipck_object_fn *visit,
		      void *context);
