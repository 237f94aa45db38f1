/* The evidence on POSIX objects that follows the snapshot. */
#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/file.h"
#include "kernel/survey.h"

static bool has_holder(const struct ipck_snapshot *snapshot, const struct ipck_object *object)
{
	const uint64_t inode = object->posix.inode;
	size_t count;

	if (object->type == IPCK_PMSG)
		return ipck_holds_find(snapshot, IPCK_HOLD_QUEUE_OPEN, inode, &count);
	return ipck_holds_find(snapshot, IPCK_HOLD_MAPPED, inode, &count) ||
	       ipck_holds_find(snapshot, IPCK_HOLD_OPEN, inode, &count);
}

/* A lease stalls an opener for a moment, so files that are known to be in use are left alone. */
static int examine_file(const struct ipck_survey *survey, struct ipck_entry *entry)
{
	const int error =
		has_holder(&survey->snapshot, &entry->object)
			? 0
			: ipck_posix_test_use(&survey->realm, &entry->object, &entry->lease);

	entry->readable = !error;
	entry->gone = error == -ENOENT;
	return ipck_file_shortage(error);
}

/* The larger record first: it has more of the file. */
static int by_inode(const void *left, const void *right)
{
	const struct ipck_object *a = left, *b = right;

	return a->posix.inode != b->posix.inode ? IPCK_COMPARE(a->posix.inode, b->posix.inode)
						: IPCK_COMPARE(b->posix.size, a->posix.size);
}

/* The creator of a named semaphore maps it under a name that is gone, while the file is not. */
static int add_unlinked(struct ipck_survey *survey)
{
	struct ipck_object *const files = survey->snapshot.unlinked;
	const size_t count = survey->snapshot.unlinked_count;
	bool *const listed = calloc(count + 1, sizeof(*listed));
	int error = listed ? 0 : -ENOMEM;

	ipck_array_sort(files, count, sizeof(*files), by_inode);
	for (size_t i = 0; !error && survey->entries && i < survey->count; i++) {
		struct ipck_object key = survey->entries[i].object;

		if (key.type != IPCK_PSHM && key.type != IPCK_PSEM)
			continue;
		key.posix.size = UINT64_MAX;
		const size_t at = ipck_array_lower_bound(&key, files, count, sizeof(key), by_inode);

		listed[at] |= at < count && files[at].posix.inode == key.posix.inode;
	}
	for (size_t i = 0; !error && i < count; i++) {
		if (!listed[i] && (!i || files[i].posix.inode != files[i - 1].posix.inode))
			error = ipck_survey_add(&files[i], survey);
	}
	free(listed);
	return error;
}

int ipck_survey_examine_files(struct ipck_survey *survey)
{
	for (struct ipck_entry *entry = survey->entries;
	     entry && entry < survey->entries + survey->count; entry++) {
		const int error = ipck_is_posix(entry->object.type) && !entry->gone
					  ? examine_file(survey, entry)
					  : 0;

		if (error)
			return error;
	}
	return add_unlinked(survey);
}
