#include "ipc/posix_dirs.h"

#include <errno.h>
#include <fcntl.h>
#include <mqueue.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "base/file.h"
#include "base/scan.h"
#include "ipc/posix.h"

enum {
	MQUEUE_MAGIC = 0x19800202
};

int ipck_open_in_root_of(int32_t pid, char *path)
{
	char root[32];

	snprintf(root, sizeof(root), "/proc/%d/root", pid);
	int dir = open(root, O_PATH | O_DIRECTORY | O_CLOEXEC);
	int error = errno;

	for (const char *name; dir >= 0 && (name = strsep(&path, "/"));) {
		if (!*name)
			continue;
		const int next = openat(dir, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);

		error = errno;
		close(dir);
		dir = next;
	}
	return dir < 0 ? -error : dir;
}

static int open_folder(int32_t pid, char *path)
{
	if (pid)
		return ipck_open_in_root_of(pid, path);
	const int dir = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);

	return dir < 0 ? -errno : dir;
}

/* A mount shows the queues of the namespace that made it. Returns 1 if ours, -ENOENT if not. */
static int test_queue(int dir, const char *name, void *unused)
{
	struct stat shown, ours;
	char path[IPCK_NAME_SIZE];

	(void)unused;
	snprintf(path, sizeof(path), "/%s", name);
	const mqd_t queue = mq_open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	const bool absent = queue < 0 && errno == ENOENT;
	const bool opened = queue >= 0 && fstat(queue, &ours) == 0;

	if (queue >= 0)
		mq_close(queue);
	if (fstatat(dir, name, &shown, 0) < 0 || (!opened && !absent))
		return 0;
	return opened && shown.st_dev == ours.st_dev ? 1 : -ENOENT;
}

static int open_queues(int32_t pid, char *path)
{
	const int dir = open_folder(pid, path);
	struct statfs system;

	if (dir < 0)
		return -ENOENT;
	if (fstatfs(dir, &system) == 0 && system.f_type == MQUEUE_MAGIC &&
	    ipck_file_entries(dir, ".", test_queue, NULL) >= 0)
		return dir;
	close(dir);
	return -ENOENT;
}

/* A line of mountinfo. */
static int try_mount(char *line, void *context)
{
	struct ipck_posix_dirs *dirs = context;
	struct ipck_scan scan = { .at = line };

	if (!strstr(line, " - mqueue "))
		return 0;
	ipck_scan_skip(&scan, 4);
	ipck_scan_blanks(&scan);
	char *const path = line + (scan.at - line);

	path[strcspn(path, " ")] = '\0';
	dirs->mqueue = open_queues(dirs->pid, path);
	return dirs->mqueue >= 0;
}

void ipck_posix_dirs_open(int32_t pid, struct ipck_posix_dirs *dirs)
{
	char mounts[48] = "/proc/self/mountinfo";

	dirs->pid = pid;
	dirs->shm = open_folder(pid, (char[]){ "/dev/shm" });
	/* Where /dev/shm is a link, that is where it used to lead. */
	if (dirs->shm == -ENOTDIR)
		dirs->shm = open_folder(pid, (char[]){ "/run/shm" });
	dirs->mqueue = open_queues(pid, (char[]){ "/dev/mqueue" });
	if (pid)
		snprintf(mounts, sizeof(mounts), "/proc/%d/mountinfo", pid);
	if (dirs->mqueue < 0)
		ipck_file_lines(AT_FDCWD, mounts, try_mount, dirs);
}

void ipck_posix_dirs_close(struct ipck_posix_dirs *dirs)
{
	if (dirs->shm >= 0)
		close(dirs->shm);
	if (dirs->mqueue >= 0)
		close(dirs->mqueue);
	dirs->shm = dirs->mqueue = -EBADF;
}

int ipck_objects_each(const struct ipck_posix_dirs *dirs, ipck_types types, ipck_object_fn *visit,
		      void *context)
{
	for (enum ipck_type type = 0; type < IPCK_TYPE_COUNT; type++) {
		if (!(types & IPCK_TYPE_BIT(type)) ||
		    (ipck_is_posix(type) && ipck_posix_dir_of(dirs, type) < 0))
			continue;
		const int error = ipck_is_posix(type) ? ipck_posix_each(dirs, type, visit, context)
						      : ipck_object_each(type, visit, context);

		if (error && error != -ENOSYS)
			return error;
	}
	return 0;
}
