#include "common/query/place.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/scan.h"
#include "common/cli/arguments.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "ipc/namespace.h"

static struct ipck_posix_dirs dirs;
static bool is_open;	    /* whether `dirs` is filled in for the present namespace */
static const char *entered; /* the argument of --namespace */
static bool is_abroad;	    /* in another namespace than the one that we started in */

/* The namespace that we started in. It is noted at the first move. */
static struct {
	uint64_t inode;
	int fd;		 /* the way back */
	uint64_t queues; /* the device of its mqueue mount */
} home;

static int open_of_process(int32_t pid, uint64_t *inode)
{
	char path[48];

	snprintf(path, sizeof(path), "/proc/%d/ns/ipc", pid);
	const int fd = ipck_namespace_open(path, inode);

	return fd == -ENOENT ? -ESRCH : fd;
}

static noreturn void refuse(const char *argument, int error)
{
	const bool lacks_privilege = error == -EPERM || error == -EACCES;
	const char *cause =
		error == -EINVAL ? "it is not an IPC namespace's file" : strerror(-error);

	die("cannot enter the IPC namespace of %s: %s%s", escaped(argument), cause,
	    lacks_privilege ? "; that needs the privilege of root (CAP_SYS_ADMIN)" : "");
}

/* The PID of a path such as /proc/PID/ns/ipc, or 0. */
static int32_t pid_in_path(const char *path)
{
	if (strncmp(path, "/proc/", strlen("/proc/")) != 0)
		return 0;
	struct ipck_scan scan = { .at = path + strlen("/proc/") };
	const int32_t pid = ipck_scan_i32(&scan);

	return !scan.failed && strcmp(scan.at, "/ns/ipc") == 0 ? pid : 0;
}

/* Some process in the namespace, or 0. */
static int32_t find_member(uint64_t inode)
{
	struct ipck_namespace *all = NULL;
	size_t count = 0;
	bool hidden;
	int32_t pid = 0;
	const int error = ipck_error_if_shortage(ipck_namespaces_list(&all, &count, &hidden));

	if (error)
		die("cannot find the namespaces: %s", strerror(-error));
	for (size_t i = 0; i < count; i++) {
		if (all[i].inode == inode)
			pid = all[i].pid;
	}
	free(all);
	return pid;
}

/* Fills in `ns`, and returns a descriptor of it. */
static int open_argument(const char *argument, struct ipck_namespace *ns)
{
	const bool is_pid = !argument[strspn(argument, "0123456789")];
	int fd;

	if (is_pid) {
		ns->pid = argument_pid("--namespace", argument);
		fd = open_of_process(ns->pid, &ns->inode);
	} else {
		ns->pid = pid_in_path(argument);
		fd = ipck_namespace_open(argument, &ns->inode);
	}
	if (fd < 0)
		refuse(argument, fd);
	if (!ns->pid)
		ns->pid = find_member(ns->inode);
	return fd;
}

struct ipck_namespace place_find(const char *argument)
{
	struct ipck_namespace ns;

	close(open_argument(argument, &ns));
	return ns;
}

/* It closes the descriptor. */
static int move(int fd, const struct ipck_namespace *ns)
{
	if (!home.inode) {
		place_dirs();
		home.inode = ipck_namespace_current();
		home.fd = open("/proc/self/ns/ipc", O_RDONLY | O_CLOEXEC);
		home.queues = ipck_file_device(dirs.mqueue);
	}
	const int error = ipck_namespace_enter(fd, ns->inode);

	close(fd);
	if (error)
		return error;
	is_abroad = ns->inode != home.inode;
	if (is_open)
		ipck_posix_dirs_close(&dirs);
	/*
	 * The namespace's /dev/shm is found through one of its processes. If it has no process, the
	 * folders stay marked as missing: our own /dev/shm must never be used instead.
	 */
	dirs = (struct ipck_posix_dirs){ .pid = ns->pid == getpid() ? 0 : ns->pid,
					 .shm = -ESRCH,
					 .mqueue = -ESRCH };
	is_open = !ns->pid;
	return 0;
}

void place_enter(const char *argument)
{
	struct ipck_namespace ns;
	const int fd = open_argument(argument, &ns);
	const int error = move(fd, &ns);

	if (error)
		refuse(argument, error);
	entered = argument;
}

int place_visit(const struct ipck_namespace *ns)
{
	uint64_t inode;

	if (home.inode && ns->inode == home.inode)
		return move(dup(home.fd), ns);
	const int fd = open_of_process(ns->pid, &inode);

	if (fd < 0)
		return fd;
	if (inode == ns->inode)
		return move(fd, ns);
	/* The process has ended, and its pid is now another's. */
	close(fd);
	return -ESRCH;
}

const struct ipck_posix_dirs *place_dirs(void)
{
	if (is_open)
		return &dirs;
	ipck_posix_dirs_open(dirs.pid, &dirs);
	is_open = true;
	/* A container may have inherited our mqueue mount, which the device shows. */
	if (is_abroad && home.queues && ipck_file_device(dirs.mqueue) == home.queues) {
		close(dirs.mqueue);
		dirs.mqueue = -ENOENT;
	}
	return &dirs;
}

const struct ipck_posix_dirs *place_dirs_for(ipck_types types)
{
	static const struct ipck_posix_dirs none = { .shm = -EBADF, .mqueue = -EBADF };

	return types & IPCK_POSIX_TYPES ? place_dirs() : &none;
}

const char *place_argument(void)
{
	return entered;
}

int32_t place_container(void)
{
	return dirs.pid;
}

static bool shares_dev_shm(void)
{
	struct stat ours, theirs;

	if (fstat(place_dirs()->shm, &theirs) < 0 || stat("/dev/shm", &ours) < 0)
		return false;
	return ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

ipck_types place_shared_types(ipck_types types)
{
	ipck_types shared = 0;

	if (!entered)
		return 0;
	if (!is_abroad)
		shared |= IPCK_SYSV_TYPES | IPCK_TYPE_BIT(IPCK_PMSG);
	if (types & IPCK_DEV_SHM_TYPES && shares_dev_shm())
		shared |= IPCK_DEV_SHM_TYPES;
	return types & shared;
}

ipck_types place_check_types(ipck_types types)
{
	if (!(types & IPCK_POSIX_TYPES))
		return types;
	place_dirs();
	if (place_shared_types(types & IPCK_DEV_SHM_TYPES))
		complain(
			"that container has no /dev/shm of its own: its files are the caller's too");
	if (types & IPCK_DEV_SHM_TYPES && dirs.shm < 0) {
		const char *cause = dirs.shm == -ESRCH ? "no process is in that namespace"
						       : strerror(-dirs.shm);

		complain("cannot open %s/dev/shm: %s", entered ? "the container's " : "", cause);
		types &= ~IPCK_DEV_SHM_TYPES;
	}
	if (types & IPCK_TYPE_BIT(IPCK_PMSG) && dirs.mqueue < 0) {
		complain(
			"POSIX queues cannot be listed: the mqueue file system of this IPC namespace is not mounted");
		complain("to mount it%s: mkdir -p /dev/mqueue && mount -t mqueue none /dev/mqueue",
			 entered ? " in the container" : "");
		types &= ~IPCK_TYPE_BIT(IPCK_PMSG);
	}
	return types;
}
