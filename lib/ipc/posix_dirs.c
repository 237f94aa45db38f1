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

/*
 * A mount of mqueue shows the queues of the namespace that mounted it, which need not be ours.
 * mq_open(3) always reaches our own, so one queue tells: this returns 1 if the folder's queue is
 * ours, -ENOENT if it is not, and 0 if the next one must be tried.
 */
static int test_queue(int dir, const char *name, void *unused)
{
	struct stat shown, ours;
	char path[IPCK_NAME_SIZE];

	(void)unused;
	snprintf(path, sizeof(path), "/%s", name);
	const mqd_t queue = mq_open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	const bool is_absent = queue < 0 && errno == ENOENT;
	const bool is_open = queue >= 0 && fstat(queue, &ours) == 0;

	if (queue >= 0)
		mq_close(queue);
	if (fstatat(dir, name, &shown, 0) < 0)
		return 0;
	if (is_open)
		return shown.st_dev == ours.st_dev ? 1 : -ENOENT;
	return is_absent ? -ENOENT : 0;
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

/* Takes a line of mountinfo, whose fifth field is the path. Returns 1 once a mount will do. */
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
	/* Older Debian and Ubuntu make /dev/shm a link to /run/shm, and we follow no link. */
	if (dirs->shm == -ENOTDIR)
		dirs->shm = open_folder(pid, (char[]){ "/run/shm" });
	dirs->mqueue = open_queues(pid, (char[]){ "/dev/mqueue" });
	if (pid)
		snprintf(mounts, sizeof(mounts), "/proc/%d/mountinfo", pid);
	if (dirs->mqueue < 0 && ipck_file_lines(AT_FDCWD, mounts, try_mount, dirs) < 0)
		dirs->mqueue = -ENOENT;
}

void ipck_posix_dirs_close(struct ipck_posix_dirs *dirs)
{
	if (dirs->shm >= 0)
		close(dirs->shm);
	if (dirs->mqueue >= 0)
		close(dirs->mqueue);
	dirs->shm = dirs->mqueue = -EBADF;
}

int ipck_posix_dir_of(const struct ipck_posix_dirs *dirs, enum ipck_type type)
{
	return type == IPCK_PMSG ? dirs->mqueue : dirs->shm;
}
