/* The walk over /proc. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "base/parse.h"
#include "proc/reader.h"

enum {
	LEAST_PASSES = 2,
	MOST_PASSES = 32,
};

struct pass {
	struct ipck_reader *reader;
	struct ipck_numbers seen;
	bool missed; /* a process ended before we read it, and may have left a child */
};

static int keep(struct ipck_snapshot *snapshot, const struct ipck_process *process)
{
	struct ipck_process *slot = IPCK_APPEND(snapshot->processes, snapshot->process_count);

	if (!slot)
		return -ENOMEM;
	*slot = *process;
	snapshot->has_hidden_files |= process->files_hidden;
	return 0;
}

static int read_process(struct ipck_reader *reader, int proc, const char *name,
			struct ipck_process *process)
{
	const int dir = openat(proc, name, O_PATH | O_CLOEXEC);

	if (dir < 0)
		return -errno;
	const int result = ipck_proc_read_process(reader, dir, process);

	close(dir);
	return result;
}

static int visit_process(int proc, const char *name, void *context)
{
	struct pass *pass = context;
	struct ipck_snapshot *snapshot = pass->reader->snapshot;
	struct ipck_process process = { 0 };

	if (ipck_parse_int32(name, &process.pid) < 0 ||
	    ipck_numbers_have(&pass->seen, (uint32_t)process.pid))
		return 0;
	int result = ipck_numbers_add(&pass->seen, (uint32_t)process.pid);

	if (result == 0)
		result = read_process(pass->reader, proc, name, &process);
	if (result == 0)
		result = keep(snapshot, &process);
	if (result != 0)
		free(process.groups);
	if (result < 0 || process.zombie)
		pass->missed = true;
	const bool has_ended = result == -ENOENT || result == -ESRCH;

	if (result < 0 && !has_ended && !snapshot->blindness)
		snapshot->blindness = IPCK_UNREAD_PROCESS;
	return ipck_error_if_shortage(result);
}

/*
 * A daemon can fork and exit while we walk, so that we see neither it nor its child. So /proc is
 * listed again, and the newcomers are read, until no process has ended before we read it.
 */
static int read_processes(struct ipck_reader *reader)
{
	struct ipck_snapshot *snapshot = reader->snapshot;
	struct pass pass = { .reader = reader };
	int error = 0;

	for (int passes = 1; !error && passes <= MOST_PASSES; passes++) {
		pass.missed = false;
		error = ipck_file_entries(AT_FDCWD, "/proc", visit_process, &pass);
		if (passes >= LEAST_PASSES && !pass.missed)
			break;
	}
	free(pass.seen.items);
	if (error)
		snapshot->blindness = IPCK_NO_PROC;
	else if (pass.missed && !snapshot->blindness)
		snapshot->blindness = IPCK_TOO_BUSY;
	return ipck_error_if_shortage(error);
}

int ipck_snapshot_take(const struct ipck_interest *interest, struct ipck_snapshot *snapshot)
{
	struct ipck_reader reader = { .snapshot = snapshot, .interest = interest };
	int error = 0;

	ipck_snapshot_clear(snapshot);
	ipck_proc_read_view(&reader);
	if (snapshot->blindness != IPCK_NO_PROC && snapshot->blindness != IPCK_FOREIGN_PROC)
		error = read_processes(&reader);
	free(reader.known_maps);
	snapshot->last_pid = ipck_proc_read_last_pid();
	ipck_snapshot_sort(snapshot);
	return error ? error : ipck_proc_complete_units(snapshot);
}

void ipck_interest_free(struct ipck_interest *interest)
{
	free(interest->namespaces.items);
	free(interest->uids.items);
	free(interest->devices.items);
}

bool ipck_process_command_line(int32_t pid, char *buffer, size_t size)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d/cmdline", pid);
	const ssize_t length = ipck_file_read(AT_FDCWD, path, buffer, size);

	for (ssize_t i = 0; i < length - 1; i++) {
		if (!buffer[i])
			buffer[i] = ' ';
	}
	return length > 0;
}
