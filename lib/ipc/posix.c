#include "ipc/posix.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <mqueue.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"

#define SEMAPHORE_PREFIX "sem."

struct file_name {
	char text[IPCK_NAME_SIZE + sizeof(SEMAPHORE_PREFIX)];
};

static struct file_name file_of(enum ipck_type type, const char *name)
{
	struct file_name file;

	snprintf(file.text, sizeof(file.text), "%s%s", type == IPCK_PSEM ? SEMAPHORE_PREFIX : "",
		 name + 1);
	return file;
}

enum ipck_type ipck_posix_classify(const char *file, const char **name)
{
	const size_t prefix = strlen(SEMAPHORE_PREFIX);
	const bool semaphore = strncmp(file, SEMAPHORE_PREFIX, prefix) == 0 && file[prefix];

	*name = file + (semaphore ? prefix : 0);
	return semaphore ? IPCK_PSEM : IPCK_PSHM;
}

int ipck_posix_name(enum ipck_type type, const char *text, char name[IPCK_NAME_SIZE])
{
	text += *text == '/';
	if (!*text || strchr(text, '/') ||
	    (type != IPCK_PSEM && (strcmp(text, ".") == 0 || strcmp(text, "..") == 0)))
		return -EINVAL;
	if (strlen(text) + (type == IPCK_PSEM ? strlen(SEMAPHORE_PREFIX) : 0) > NAME_MAX)
		return -ENAMETOOLONG;
	snprintf(name, IPCK_NAME_SIZE, "/%s", text);
	return 0;
}

void ipck_posix_describe(const struct stat *status, struct ipck_object *object)
{
	object->uid = object->cuid = status->st_uid;
	object->gid = object->cgid = status->st_gid;
	object->mode = status->st_mode & IPCK_MODE_ACCESS;
	object->ctime = status->st_ctime;
	object->posix.atime = status->st_atime;
	object->posix.device = status->st_dev;
	object->posix.inode = status->st_ino;
	object->posix.size = (uint64_t)status->st_size;
	object->posix.rss = (uint64_t)status->st_blocks * 512;
}

int ipck_posix_open(const struct ipck_posix_dirs *dirs, const struct ipck_object *object, int flags)
{
	const int how = O_RDONLY | O_NONBLOCK | O_CLOEXEC;
	const int dir = ipck_posix_dir_of(dirs, object->type);
	const int fd = dir < 0 ? mq_open(object->posix.name, how)
			       : openat(dir, file_of(object->type, object->posix.name).text,
					how | O_NOFOLLOW | O_NOCTTY | flags);
	struct stat status;

	if (fd < 0)
		return -errno;
	if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
	    status.st_ino == object->posix.inode)
		return fd;
	close(fd);
	return -ENOENT;
}

/* Neither moves a time: a queue's file is not read, and only O_NOATIME may read a semaphore's. */
static void read_contents(const struct ipck_posix_dirs *dirs, struct ipck_object *object)
{
	const bool queue = object->type == IPCK_PMSG;
	const int fd = queue || object->posix.size == sizeof(sem_t)
			       ? ipck_posix_open(dirs, object, queue ? 0 : O_NOATIME)
			       : -1;
	struct mq_attr attributes;
	sem_t copy;
	int value;

	if (fd < 0)
		return;
	if (queue && mq_getattr(fd, &attributes) == 0) {
		object->posix.has_count = true;
		object->posix.count = (uint32_t)attributes.mq_curmsgs;
		object->posix.maxmsg = (uint32_t)attributes.mq_maxmsg;
		object->posix.msgsize = (uint32_t)attributes.mq_msgsize;
	} else if (!queue && read(fd, &copy, sizeof(copy)) == sizeof(copy) &&
		   sem_getvalue(&copy, &value) == 0 && value >= 0) {
		object->posix.has_count = true;
		object->posix.count = (uint32_t)value;
	}
	close(fd);
}

/* A queue can be reached by its name without any mount. */
static int stat_unmounted_queue(const char *name, struct stat *status)
{
	const mqd_t queue = mq_open(name, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	const int error = queue < 0 || fstat(queue, status) < 0 ? -errno : 0;

	if (queue >= 0)
		mq_close(queue);
	return error;
}

int ipck_posix_get(const struct ipck_posix_dirs *dirs, enum ipck_type type, const char *name,
		   struct ipck_object *object)
{
	const int dir = ipck_posix_dir_of(dirs, type);
	struct stat status = { 0 };
	int error = dir;

	if (dir >= 0)
		error = fstatat(dir, file_of(type, name).text, &status, AT_SYMLINK_NOFOLLOW) < 0
				? -errno
				: 0;
	else if (type == IPCK_PMSG)
		error = stat_unmounted_queue(name, &status);
	if (error || !S_ISREG(status.st_mode))
		return error ? error : -EISDIR;
	*object = (struct ipck_object){ .type = type, .posix.name = name };
	ipck_posix_describe(&status, object);
	if (type != IPCK_PSHM)
		read_contents(dirs, object);
	return 0;
}

struct names {
	enum ipck_type type;
	char **items;
	size_t count;
};

static int add_name(int dir, const char *file, void *context)
{
	struct names *names = context;
	const char *name = file;

	(void)dir;
	if (names->type != IPCK_PMSG && ipck_posix_classify(file, &name) != names->type)
		return 0;
	char **slot = IPCK_APPEND(names->items, names->count);

	if (slot && asprintf(slot, "/%s", name) >= 0)
		return 0;
	names->count -= slot != NULL;
	return -ENOMEM;
}

static int by_name(const void *left, const void *right)
{
	return strcmp(*(char *const *)left, *(char *const *)right);
}

int ipck_posix_each(const struct ipck_posix_dirs *dirs, enum ipck_type type, ipck_object_fn *visit,
		    void *context)
{
	struct names names = { .type = type };
	int result = ipck_file_entries(ipck_posix_dir_of(dirs, type), ".", add_name, &names);

	ipck_array_sort(names.items, names.count, sizeof(*names.items), by_name);
	for (size_t i = 0; i < names.count; i++) {
		struct ipck_object object;

		if (!result && ipck_posix_get(dirs, type, names.items[i], &object) == 0)
			result = visit(&object, context);
		free(names.items[i]);
	}
	free(names.items);
	return result;
}

int ipck_posix_remove(const struct ipck_posix_dirs *dirs, enum ipck_type type, const char *name)
{
	struct ipck_object object;

	if (type == IPCK_PMSG)
		return mq_unlink(name) < 0 ? -errno : 0;
	const int error = ipck_posix_get(dirs, type, name, &object);

	if (error)
		return error;
	return unlinkat(dirs->shm, file_of(type, name).text, 0) < 0 ? -errno : 0;
}

int ipck_posix_test_read(const struct ipck_posix_dirs *dirs, const struct ipck_object *object)
{
	const struct file_name file = file_of(object->type, object->posix.name);
	const int dir = ipck_posix_dir_of(dirs, object->type);

	return faccessat(dir, file.text, R_OK, AT_EACCESS) < 0 ? -errno : 0;
}

static int make_file(const struct ipck_request *request, const char *name)
{
	const int flags = O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC;

	if (request->type == IPCK_PMSG)
		return mq_open(name, flags, 0600, NULL);
	if (request->type == IPCK_PSHM)
		return shm_open(name, flags, 0600);
	sem_t *const semaphore =
		sem_open(name, O_CREAT | O_EXCL, 0600, (unsigned int)request->size);

	if (semaphore == SEM_FAILED)
		return -1;
	sem_close(semaphore);
	const int fd = shm_open(file_of(IPCK_PSEM, name).text, O_RDONLY | O_CLOEXEC, 0);

	if (fd < 0)
		sem_unlink(name);
	return fd;
}

int ipck_posix_create(const struct ipck_request *request, const char *name,
		      const struct ipck_change *owner)
{
	if (request->size > INT64_MAX)
		return -EFBIG;
	const mode_t mask = umask(0);
	const int fd = make_file(request, name);
	int error = fd < 0 ? -errno : 0;

	umask(mask);
	if (error)
		return error;
	if ((request->type == IPCK_PSHM && ftruncate(fd, (off_t)request->size) < 0) ||
	    fchmod(fd, request->mode) < 0 ||
	    fchown(fd, owner->set_uid ? owner->uid : (uid_t)-1,
		   owner->set_gid ? owner->gid : (gid_t)-1) < 0) {
		error = -errno;
		(request->type == IPCK_PMSG   ? mq_unlink
		 : request->type == IPCK_PSEM ? sem_unlink
					      : shm_unlink)(name);
	}
	close(fd);
	return error;
}
