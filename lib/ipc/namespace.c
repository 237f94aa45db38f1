#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <sched.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <linux/nsfs.h>

#include "base/array.h"
#include "base/file.h"
#include "base/parse.h"
#include "ipc/posix_dirs.h"

uint64_t ipck_namespace_current(void)
{
	return ipck_namespace_of(AT_FDCWD, "/proc/self/ns/ipc");
}

int ipck_namespace_open(const char *path, uint64_t *inode)
{
	struct statfs system;
	struct stat status;

	/* Before opening it, as that can have effects on a device. */
	if (statfs(path, &system) < 0)
		return -errno;
	if (system.f_type != NSFS_MAGIC && system.f_type != PROC_SUPER_MAGIC)
		return -EINVAL;
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);

	if (fd < 0)
		return -errno;
	const int type = ioctl(fd, NS_GET_NSTYPE);

	if ((type >= 0 && type != CLONE_NEWIPC) || fstat(fd, &status) < 0) {
		close(fd);
		return -EINVAL;
	}
	*inode = status.st_ino;
	return fd;
}

int ipck_namespace_enter(int fd, uint64_t inode)
{
	return inode == ipck_namespace_current() || setns(fd, CLONE_NEWIPC) == 0 ? 0 : -errno;
}

struct census {
	struct ipck_namespace *items;
	size_t count;
	uint64_t our_mounts;
	bool hidden;
};

static uint64_t namespace_of(int proc, int32_t pid, const char *kind)
{
	char link[48];

	snprintf(link, sizeof(link), "%d/ns/%s", pid, kind);
	return ipck_namespace_of(proc, link);
}

/* A container's own processes have their own mounts; one that only visits has ours. */
static int count_process(int proc, const char *name, void *context)
{
	struct census *census = context;
	int32_t pid;

	if (ipck_parse_int32(name, &pid) < 0)
		return 0;
	const uint64_t inode = namespace_of(proc, pid, "ipc");

	if (!inode) {
		census->hidden |= errno == EACCES;
		return 0;
	}
	for (size_t i = 0; i < census->count; i++) {
		if (census->items[i].inode != inode)
			continue;
		if (i && namespace_of(proc, census->items[i].pid, "mnt") == census->our_mounts &&
		    namespace_of(proc, pid, "mnt") != census->our_mounts)
			census->items[i].pid = pid;
		return 0;
	}
	if (!IPCK_APPEND(census->items, census->count))
		return -ENOMEM;
	census->items[census->count - 1] = (struct ipck_namespace){ inode, pid };
	return 0;
}

int ipck_namespaces_list(struct ipck_namespace **namespaces, size_t *count, bool *hidden)
{
	struct census census = { .our_mounts = ipck_namespace_of(AT_FDCWD, "/proc/self/ns/mnt") };

	if (!IPCK_APPEND(census.items, census.count))
		return -ENOMEM;
	census.items[0] = (struct ipck_namespace){ ipck_namespace_current(), getpid() };
	const int error = ipck_file_entries(AT_FDCWD, "/proc", count_process, &census);

	*namespaces = census.items;
	*count = census.count;
	*hidden = census.hidden;
	return error;
}
