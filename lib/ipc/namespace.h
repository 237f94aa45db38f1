/* IPC namespaces. Each has System V objects, POSIX queues and limits of its own. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/result.h"

struct ipck_namespace {
	uint64_t inode; /* the number by which the kernel names it */
	int32_t pid; /* a process in it, whose view of the file system counts; 0 if it has none */
};

/* The inode number of the calling process's IPC namespace, or 0 without /proc. */
uint64_t ipck_namespace_current(void);

/*
 * Opens a namespace file, such as /proc/PID/ns/ipc, sets `*inode`, and returns a descriptor that
 * the caller closes. -EINVAL if the file is not that of an IPC namespace.
 */
IPCK_CHECKED int ipck_namespace_open(const char *path, uint64_t *inode);

/* Moves the calling process there. That needs CAP_SYS_ADMIN, unless it is there already. */
IPCK_CHECKED int ipck_namespace_enter(int fd, uint64_t inode);

/*
 * Lists the namespaces that have a process, with our own first. The caller frees the list, also
 * after a failure. `*hidden` is set if the namespace of some process could not be read.
 */
IPCK_CHECKED int ipck_namespaces_list(struct ipck_namespace **namespaces, size_t *count,
				      bool *hidden);
