/* The code files that a process has mapped. Each file is read once, however many run it. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "proc/reader.h"

static int open_regular(int dir, const char *path)
{
	struct stat status;

	if (fstatat(dir, path, &status, 0) < 0 || !S_ISREG(status.st_mode))
		return -1;
	return openat(dir, path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
}

static int open_code(int dir, const struct ipck_mapping *mapping, bool is_program)
{
	char path[PATH_MAX];

	if (is_program)
		return open_regular(dir, "exe");
	/* This finds a library that has since been replaced, but only for root. */
	snprintf(path, sizeof(path), "map_files/%" PRIx64 "-%" PRIx64, mapping->start,
		 mapping->end);
	const int fd = open_regular(dir, path);

	if (fd >= 0)
		return fd;
	snprintf(path, sizeof(path), "root%s", mapping->path);
	return open_regular(dir, path);
}

/* The kernel writes " (deleted)" behind a file that an upgrade has replaced. */
static void set_name(struct ipck_code_file *file, const char *path)
{
	snprintf(file->name, sizeof(file->name), "%s", strrchr(path, '/') + 1);
	char *const mark = strstr(file->name, " (deleted)");

	if (mark)
		*mark = '\0';
}

static int by_inode(const void *left, const void *right)
{
	const struct ipck_code_file *a = *(const struct ipck_code_file *const *)left;
	const struct ipck_code_file *b = *(const struct ipck_code_file *const *)right;

	if (a->inode != b->inode)
		return IPCK_COMPARE(a->inode, b->inode);
	return IPCK_COMPARE(a->device, b->device);
}

/* Sets `*found` to the snapshot's record of the file, or to NULL if it cannot be read. */
static int find_file(struct ipck_snapshot *snapshot, int dir, const struct ipck_mapping *mapping,
		     bool is_program, const struct ipck_code_file **found)
{
	struct ipck_code_file file = { .device = mapping->device, .inode = mapping->inode };
	const struct ipck_code_file *key = &file;
	const size_t at = ipck_array_lower_bound(&key, snapshot->code_files,
						 snapshot->code_file_count, sizeof(key), by_inode);

	if (at < snapshot->code_file_count && by_inode(&snapshot->code_files[at], &key) == 0) {
		*found = snapshot->code_files[at];
		return 0;
	}
	const int fd = open_code(dir, mapping, is_program);

	*found = NULL;
	if (fd < 0)
		return 0;
	set_name(&file, mapping->path);
	ipck_code_file_read(fd, is_program, &file);
	close(fd);
	struct ipck_code_file *copy = malloc(sizeof(*copy));

	if (!copy || !IPCK_INSERT(snapshot->code_files, snapshot->code_file_count, at)) {
		free(copy);
		return -ENOMEM;
	}
	*copy = file;
	snapshot->code_files[at] = copy;
	*found = copy;
	return 0;
}

int ipck_proc_add_code(const struct ipck_reader *reader, int dir,
		       const struct ipck_mapping *mapping, const char *program,
		       struct ipck_image *image)
{
	const bool is_program = strcmp(mapping->path, program) == 0;
	const struct ipck_code_file *file;
	const int error = find_file(reader->snapshot, dir, mapping, is_program, &file);

	if (error)
		return error;
	if (!file) {
		image->is_partial = true;
		return 0;
	}
	if (!IPCK_APPEND(image->files, image->file_count))
		return -ENOMEM;
	image->files[image->file_count - 1] = file;
	if (is_program)
		image->program = file;
	return 0;
}
