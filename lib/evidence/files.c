/* The evidence on POSIX objects that is gathered after the snapshot has been taken. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"
#include "evidence/parts.h"
#include "ipc/posix.h"

static bool has_ref(const struct ipck_snapshot *snapshot, enum ipck_ref_kind kind,
		    const struct ipck_object *file)
{
	size_t count;
	const struct ipck_ref *refs = ipck_refs_find(snapshot, kind, file->posix.inode, &count);

	for (size_t i = 0; i < count; i++) {
		if (refs[i].scope == file->posix.device)
			return true;
	}
	return false;
}

static bool may_hide_holder(const struct ipck_snapshot *snapshot, const struct ipck_object *file)
{
	return snapshot->blindness || snapshot->inner_pids ||
	       ipck_find_hidden_holder(snapshot, file);
}

/* Reading /proc/locks stalls all file locks for a moment, so it is done once at most. */
struct leased_files {
	bool is_read;
	struct ipck_numbers inodes;
};

static int try_lease(const struct ipck_evidence *evidence, struct ipck_entry *entry,
		     struct leased_files *leased)
{
	const int error = leased->is_read ? 0 : ipck_leases_list(&leased->inodes);

	leased->is_read = true;
	if (error || ipck_numbers_have(&leased->inodes, entry->object.posix.inode))
		return error;
	return ipck_lease_try(&evidence->dirs, &entry->object, &entry->lease);
}

static int examine_file(const struct ipck_evidence *evidence, struct ipck_entry *entry,
			struct leased_files *leased)
{
	const struct ipck_snapshot *snapshot = evidence->snapshot;
	const struct ipck_object *file = &entry->object;

	entry->lease = IPCK_LEASE_UNTRIED;
	entry->readable = true;
	if (has_ref(snapshot, IPCK_REF_MAPPED_FILE, file) ||
	    has_ref(snapshot, IPCK_REF_OPEN_FILE, file))
		return 0;
	int error = ipck_posix_test_read(&evidence->dirs, file);

	if (!error && evidence->may_lease && may_hide_holder(snapshot, file))
		error = try_lease(evidence, entry, leased);
	entry->readable = !error;
	entry->gone = error == -ENOENT;
	return ipck_error_if_shortage(error);
}

static bool is_same_folder(const char *path, const struct stat *folder, bool *is_on_its_device)
{
	struct stat status;

	if (stat(path, &status) < 0 || status.st_dev != folder->st_dev)
		return false;
	*is_on_its_device = true;
	return status.st_ino == folder->st_ino;
}

/*
 * Whether an unlinked file was in this /dev/shm or below it. The device alone does not tell: each
 * container may have a folder of one large tmpfs. If no folder on the file's path can be found on
 * that device, the answer is yes, because the device is then all that we know.
 */
static bool was_in_folder(const struct ipck_unlinked_file *file, const struct stat *folder)
{
	bool is_on_its_device = false;
	char path[PATH_MAX];

	if (file->object.posix.device != folder->st_dev)
		return false;
	const int root_length = snprintf(path, sizeof(path), "/proc/%d/root", file->holder);
	char *const below_root = path + root_length;

	snprintf(below_root, sizeof(path) - (size_t)root_length, "%s", file->folder);
	while (!is_same_folder(path, folder, &is_on_its_device)) {
		char *const slash = strrchr(below_root, '/');

		if (!slash)
			return !is_on_its_device;
		*slash = '\0';
	}
	return true;
}

/* A mapping may show only a part of a file, so the largest record of each file comes first. */
static int by_inode(const void *left, const void *right)
{
	const struct ipck_object *a = &(*(const struct ipck_unlinked_file *const *)left)->object;
	const struct ipck_object *b = &(*(const struct ipck_unlinked_file *const *)right)->object;

	if (a->posix.inode != b->posix.inode)
		return IPCK_COMPARE(a->posix.inode, b->posix.inode);
	return IPCK_COMPARE(b->posix.size, a->posix.size);
}

/* The inode numbers of the files of /dev/shm that have an entry. */
static int list_inodes(const struct ipck_evidence *evidence, struct ipck_numbers *inodes)
{
	int error = 0;

	for (size_t i = 0; !error && i < evidence->count; i++) {
		const struct ipck_object *object = &evidence->entries[i].object;

		if (IPCK_TYPE_BIT(object->type) & IPCK_DEV_SHM_TYPES)
			error = ipck_numbers_add(inodes, object->posix.inode);
	}
	return error;
}

/*
 * Adds each unlinked file once. One that has an entry already only looks unlinked: sem_open(3)
 * maps a new semaphore under a temporary name, which it then removes.
 */
static int add_unlinked(struct ipck_evidence *evidence, const struct stat *folder)
{
	const size_t count = evidence->snapshot->unlinked_count;
	const struct ipck_unlinked_file **files = calloc(count, sizeof(*files));
	struct ipck_numbers listed = { 0 };

	if (!files)
		return -ENOMEM;
	int error = list_inodes(evidence, &listed);

	for (size_t i = 0; i < count; i++)
		files[i] = &evidence->snapshot->unlinked[i];
	ipck_array_sort(files, count, sizeof(*files), by_inode);
	for (size_t i = 0; !error && i < count; i++) {
		const uint64_t inode = files[i]->object.posix.inode;

		if (ipck_numbers_have(&listed, inode) || !was_in_folder(files[i], folder))
			continue;
		error = ipck_evidence_add(evidence, &files[i]->object);
		if (!error)
			error = ipck_numbers_add(&listed, inode);
	}
	free(listed.items);
	free(files);
	return error;
}

int ipck_evidence_examine_files(struct ipck_evidence *evidence)
{
	struct leased_files leased = { 0 };
	struct stat folder;
	int error = 0;

	for (size_t i = 0; !error && i < evidence->count; i++) {
		struct ipck_entry *entry = &evidence->entries[i];

		if (ipck_is_posix(entry->object.type) && !entry->gone)
			error = examine_file(evidence, entry, &leased);
	}
	free(leased.inodes.items);
	if (error)
		return error;
	if (!(evidence->types & IPCK_DEV_SHM_TYPES) || !evidence->snapshot->unlinked_count)
		return 0;
	return fstat(evidence->dirs.shm, &folder) < 0 ? 0 : add_unlinked(evidence, &folder);
}
