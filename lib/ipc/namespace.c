#include "ipc/namespace.h"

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
#include "base/system.h"

uint64_t ipck_namespace_current(void)
{
	return ipck_namespace_of(AT_FDCWD, "/proc/self/ns/ipc");
}

int ipck_namespace_open(const char *path, uint64_t *inode)
{
	struct statfs system;
	struct stat status;

	/* Look before opening: merely to open a device, such as a tape, can do something. */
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
	if (inode == ipck_namespace_current())
		return 0;
	return setns(fd, CLONE_NEWIPC) < 0 ? -errno : 0;
}

/* The state of listing the namespaces. */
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

/*
 * Prefers a process with other mounts than ours to represent the namespace. One that has entered
 * only the IPC namespace, as with nsenter, still sees our /dev/shm and not the container's.
 */
static void prefer_resident(const struct census *census, int proc, int32_t pid,
			    struct ipck_namespace *known)
{
	const bool is_ours = known == census->items;

	if (is_ours || namespace_of(proc, known->pid, "mnt") != census->our_mounts)
		return;
	if (namespace_of(proc, pid, "mnt") != census->our_mounts)
		known->pid = pid;
}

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
		if (census->items[i].inode == inode) {
			prefer_resident(census, proc, pid, &census->items[i]);
			return 0;
		}
	}
	if (!IPCK_APPEND(census->items, census->count))
		return -ENOMEM;
	census->items[census->count - 1] = (struct ipck_namespace){ .inode = inode, .pid = pid };
	return 0;
}

int ipck_namespaces_list(struct ipck_namespace **namespaces, size_t *count, bool *hidden)
{
	struct census census = { .our_mounts = ipck_namespace_of(AT_FDCWD, "/proc/self/ns/mnt") };

	if (!IPCK_APPEND(census.items, census.count))
		return -ENOMEM;
	census.items[0] =
		(struct ipck_namespace){ .inode = ipck_namespace_current(), .pid = getpid() };
	const int error = ipck_file_entries(AT_FDCWD, "/proc", count_process, &census);

	*namespaces = census.items;
	*count = census.count;
	*hidden = census.hidden;
	return error;
}
