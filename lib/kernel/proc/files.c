/* The POSIX objects that a process maps or has open, by device and inode and never by path. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "kernel/posix.h"
#include "kernel/proc/reader.h"

struct walk {
	const struct ipck_reader *reader;
	const struct ipck_process *process;
};

/* `link` is the file's entry under `dir`; if that cannot be read, `mapping` must do. */
static int add_unlinked(const struct walk *walk, int dir, const char *link, const char *path,
			const struct ipck_mapping *mapping)
{
	struct ipck_snapshot *snapshot = walk->reader->snapshot;
	const char *slash = strrchr(path, '/');
	struct stat status;
	const char *name;
	char *own_name;

	if (fstatat(dir, link, &status, 0) < 0) {
		if (!mapping)
			return 0;
		status = (struct stat){ .st_dev = mapping->device,
					.st_ino = mapping->inode,
					.st_size = (off_t)(mapping->end - mapping->start),
					.st_uid = walk->process->uids[1],
					.st_gid = walk->process->gids[1] };
	}
	const enum ipck_type type = ipck_posix_classify(slash ? slash + 1 : path, &name);

	if (status.st_nlink)
		return 0;
	if (asprintf(&own_name, "/%s", name) < 0)
		return -ENOMEM;
	struct ipck_object *object = IPCK_APPEND(snapshot->unlinked, snapshot->unlinked_count);

	if (!object) {
		free(own_name);
		return -ENOMEM;
	}
	*object = (struct ipck_object){ .type = type, .posix.name = own_name };
	ipck_posix_describe(&status, object);
	object->mode |= IPCK_MODE_DEST;
	return 0;
}

int ipck_proc_note_mapping(const struct ipck_reader *reader, int dir,
			   const struct ipck_process *process, const struct ipck_mapping *mapping)
{
	static const char deleted[] = " (deleted)";
	const size_t length = strlen(mapping->path);
	char link[48];

	if (!reader->interest->shm_device || mapping->device != reader->interest->shm_device)
		return 0;
	const int error = ipck_proc_add_hold(
		reader, (struct ipck_hold){ IPCK_HOLD_MAPPED, mapping->inode, process->pid });

	if (error || length < strlen(deleted) ||
	    strcmp(mapping->path + length - strlen(deleted), deleted) != 0)
		return error;
	snprintf(link, sizeof(link), "map_files/%" PRIx64 "-%" PRIx64, mapping->start,
		 mapping->end);
	return add_unlinked(&(struct walk){ reader, process }, dir, link, mapping->path, mapping);
}

static int visit_descriptor(int dir, const char *name, void *context)
{
	const struct walk *walk = context;
	const struct ipck_interest *interest = walk->reader->interest;
	char path[PATH_MAX] = "";
	struct statx status;

	/* Cached attributes do, and keep a hung server's files from hanging us. */
	if (statx(dir, name, AT_STATX_DONT_SYNC, STATX_TYPE | STATX_INO | STATX_NLINK, &status) < 0)
		return errno == ENOENT ? 0 : -errno;
	const uint64_t device = makedev(status.stx_dev_major, status.stx_dev_minor);
	const bool in_shm = device == interest->shm_device;

	if (!S_ISREG(status.stx_mode) || (!in_shm && device != interest->mqueue_device))
		return 0;
	const int error = ipck_proc_add_hold(
		walk->reader, (struct ipck_hold){ in_shm ? IPCK_HOLD_OPEN : IPCK_HOLD_QUEUE_OPEN,
						  status.stx_ino, walk->process->pid });

	if (error || !in_shm || status.stx_nlink ||
	    readlinkat(dir, name, path, sizeof(path) - 1) < 0)
		return error;
	return add_unlinked(walk, dir, name, path, NULL);
}

int ipck_proc_read_descriptors(const struct ipck_reader *reader, int dir,
			       struct ipck_process *process)
{
	struct walk walk = { reader, process };
	const int error = ipck_file_entries(dir, "fd", visit_descriptor, &walk);

	process->files_hidden |= error && error != -ENOENT && error != -ESRCH;
	return ipck_file_shortage(error);
}
