/* What a process has mapped: segments, and the files of its code. */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "kernel/proc/reader.h"

struct ipck_cached_image {
	uint64_t device, inode;
	struct ipck_image image;
};

struct walk {
	const struct ipck_reader *reader;
	int dir;
	struct ipck_process *process;
	bool with_image;
	bool saw_code;
	char program[PATH_MAX];
};

/* The modules through which Python, PHP, Ruby, Perl and Lua call arbitrary C functions. */
static const char *const foreign_modules[] = { "/_ctypes.", "/_cffi_backend.", "/ffi.so",
					       "/ffi_c.so", "/fiddle.so",      "/Platypus.so",
					       "/libluajit" };

static int open_regular(int dir, const char *path)
{
	struct stat status;

	if (fstatat(dir, path, &status, 0) < 0 || !S_ISREG(status.st_mode))
		return -1;
	return openat(dir, path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
}

static int open_code(const struct walk *walk, const struct ipck_mapping *mapping, bool is_program)
{
	char path[PATH_MAX];

	if (is_program)
		return open_regular(walk->dir, "exe");
	/* This finds a library that has since been replaced, but only for root. */
	snprintf(path, sizeof(path), "map_files/%" PRIx64 "-%" PRIx64, mapping->start,
		 mapping->end);
	const int fd = open_regular(walk->dir, path);

	if (fd >= 0)
		return fd;
	snprintf(path, sizeof(path), "root%s", mapping->path);
	return open_regular(walk->dir, path);
}

static struct ipck_image read_code(const struct walk *walk, const struct ipck_mapping *mapping)
{
	const bool is_program = strcmp(mapping->path, walk->program) == 0;
	struct ipck_image image = { .read = true };

	/* It is in many daemons, and its sets are known by their keys. */
	if (strstr(mapping->path, "/libdevmapper"))
		return image;
	for (size_t i = 0; i < IPCK_COUNT(foreign_modules); i++)
		image.foreign |= strstr(mapping->path, foreign_modules[i]) != NULL;
	const int fd = open_code(walk, mapping, is_program);

	image.read = fd >= 0;
	if (fd >= 0) {
		ipck_image_add_file(fd, is_program, &image);
		close(fd);
	}
	return image;
}

static int by_file(const void *left, const void *right)
{
	const struct ipck_cached_image *a = left, *b = right;

	return a->inode != b->inode ? IPCK_COMPARE(a->inode, b->inode)
				    : IPCK_COMPARE(a->device, b->device);
}

static int add_code(struct walk *walk, const struct ipck_mapping *mapping)
{
	struct ipck_image_cache *cache = walk->reader->images;
	struct ipck_image *image = &walk->process->image;
	struct ipck_cached_image file = { .device = mapping->device, .inode = mapping->inode };
	const size_t at =
		ipck_array_lower_bound(&file, cache->files, cache->count, sizeof(file), by_file);

	if (at < cache->count && by_file(&cache->files[at], &file) == 0) {
		file = cache->files[at];
	} else if ((file.image = read_code(walk, mapping)).read) {
		if (!IPCK_APPEND(cache->files, cache->count))
			return -ENOMEM;
		memmove(&cache->files[at + 1], &cache->files[at],
			(cache->count - 1 - at) * sizeof(file));
		cache->files[at] = file;
	}
	image->calls |= file.image.calls;
	image->foreign |= file.image.foreign;
	image->opaque |= file.image.opaque;
	image->read = file.image.read && (image->read || !walk->saw_code);
	walk->saw_code = true;
	return 0;
}

static int visit_mapping(char *line, void *context)
{
	struct walk *walk = context;
	struct ipck_mapping mapping;

	if (ipck_proc_parse_mapping(line, &mapping) < 0 || mapping.path[0] != '/')
		return 0;
	/* The inode number of a segment is its id. */
	if (strncmp(mapping.path, "/SYSV", 5) == 0 && walk->process->place != IPCK_ELSEWHERE)
		return ipck_proc_add_hold(walk->reader,
					  (struct ipck_hold){ .kind = IPCK_HOLD_ATTACHED,
							      .number = mapping.inode,
							      .pid = walk->process->pid });
	const int error = ipck_proc_note_mapping(walk->reader, walk->dir, walk->process, &mapping);

	return !error && walk->with_image && mapping.executable ? add_code(walk, &mapping) : error;
}

int ipck_proc_read_maps(const struct ipck_reader *reader, int dir, struct ipck_process *process,
			bool with_image)
{
	struct walk walk = { reader, dir, process, with_image };

	if (with_image && readlinkat(dir, "exe", walk.program, sizeof(walk.program) - 1) < 0)
		walk.with_image = false;
	const int error = ipck_file_lines(dir, "maps", visit_mapping, &walk);

	process->files_hidden |= error == -EACCES || error == -EPERM;
	if (error && with_image)
		process->image.read = false;
	return ipck_file_shortage(error);
}
