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
#include "kernel/proc/reader.h"

enum {
	LEAST_PASSES = 2,
	MOST_PASSES = 16,
};

int ipck_proc_add_hold(const struct ipck_reader *reader, struct ipck_hold hold)
{
	struct ipck_hold *slot = IPCK_APPEND(reader->snapshot->holds, reader->snapshot->hold_count);

	if (!slot)
		return -ENOMEM;
	*slot = hold;
	return 0;
}

static bool has_number(const uint32_t *sorted, size_t count, uint32_t number)
{
	return count && bsearch(&number, sorted, count, sizeof(number), ipck_compare_u32);
}

static bool is_of_interest(const struct ipck_interest *interest, const struct ipck_process *process)
{
	for (size_t i = 0; i < IPCK_ID_KINDS; i++) {
		if (has_number(interest->uids, interest->uid_count, process->uids[i]))
			return true;
	}
	return interest->all_uids;
}

/* Each thread has its own IPC namespace and its own call. */
static int read_thread(const struct ipck_reader *reader, int dir, struct ipck_process *process)
{
	const uint64_t ns = ipck_proc_namespace(dir, "ns/ipc");
	const bool known = ns && reader->ipc_namespace;

	if (!process->ipc_namespace)
		process->ipc_namespace = ns;
	if (known && ns != reader->ipc_namespace)
		return 0;
	if (process->place != IPCK_HERE)
		process->place = known ? IPCK_HERE : IPCK_MAYBE_HERE;
	return reader->interest->waits ? ipck_proc_read_wait(reader, dir, process) : 0;
}

static int read_memory(const struct ipck_reader *reader, int dir, struct ipck_process *process)
{
	const struct ipck_interest *interest = reader->interest;
	const bool near = process->place != IPCK_ELSEWHERE;
	const bool suspect = near && is_of_interest(interest, process);
	int error = 0;

	if (suspect || (near && interest->attachments) || interest->shm_device)
		error = ipck_proc_read_maps(reader, dir, process, suspect);
	if (!error && (interest->shm_device || interest->mqueue_device))
		error = ipck_proc_read_descriptors(reader, dir, process);
	if (!error && suspect && !process->forked)
		error = ipck_proc_read_mentions(reader, dir, process);
	return error;
}

struct threads {
	const struct ipck_reader *reader;
	struct ipck_process *process;
	int survivor; /* the folder of a thread that stands in for a leader that has ended */
};

static int visit_thread(int parent, const char *name, void *context)
{
	struct threads *threads = context;
	struct ipck_process *process = threads->process;
	int32_t tid;

	if (ipck_parse_int32(name, &tid) < 0 || (process->zombie && tid == process->pid))
		return 0;
	const int dir = openat(parent, name, O_PATH | O_CLOEXEC);

	if (dir < 0)
		return ipck_file_shortage(-errno);
	const int error = read_thread(threads->reader, dir, process);

	if (process->zombie && threads->survivor < 0)
		threads->survivor = dir;
	else
		close(dir);
	return error;
}

static int read_threads(const struct ipck_reader *reader, int dir, struct ipck_process *process)
{
	struct threads threads = { reader, process, -1 };
	int error = ipck_file_entries(dir, "task", visit_thread, &threads);

	if (error || !process->ipc_namespace)
		process->place = IPCK_MAYBE_HERE;
	error = ipck_file_shortage(error);
	process->zombie = false;
	if (!error)
		error = read_memory(reader, threads.survivor < 0 ? dir : threads.survivor, process);
	if (threads.survivor >= 0)
		close(threads.survivor);
	return error;
}

static int read_stat(int dir, struct ipck_process *process, struct ipck_stat_extras *extras)
{
	char text[1024];
	const ssize_t length = ipck_file_read(dir, "stat", text, sizeof(text));

	return length < 0 ? (int)length : ipck_proc_parse_stat(text, process, extras);
}

/* Returns 1 for a kernel thread. */
static int read_process(const struct ipck_reader *reader, int dir, struct ipck_process *process)
{
	struct ipck_stat_extras extras;
	int error = read_stat(dir, process, &extras);

	if (error || extras.kernel_thread)
		return error ? error : 1;
	process->is_init = process->pid == 1;
	process->start_ms =
		reader->boot_ms + (int64_t)extras.start_ticks * 1000 / reader->ticks_per_second;
	error = ipck_file_lines(dir, "status", ipck_proc_parse_status_line, process);
	if (error || (process->zombie && extras.threads <= 1))
		return error;
	process->place = IPCK_ELSEWHERE;
	if (extras.threads > 1)
		return read_threads(reader, dir, process);
	error = read_thread(reader, dir, process);
	if (!error)
		error = read_memory(reader, dir, process);
	/* What looks hidden may only have ended while we were reading it. */
	if (!error &&
	    (!process->ipc_namespace || (process->place == IPCK_HERE && !process->image.read))) {
		error = read_stat(dir, process, &extras);
		process->zombie &= extras.threads <= 1;
	}
	return error;
}

struct pass {
	const struct ipck_reader *reader;
	uint32_t *seen;
	size_t seen_count;
	size_t sorted_count; /* those of earlier passes */
	bool missed;	     /* a process ended before we read it, and may have left a child */
};

static int keep(struct ipck_snapshot *snapshot, const struct ipck_process *process)
{
	struct ipck_process *slot = IPCK_APPEND(snapshot->processes, snapshot->process_count);

	if (!slot)
		return -ENOMEM;
	*slot = *process;
	return 0;
}

static int visit_process(int proc, const char *name, void *context)
{
	struct pass *pass = context;
	struct ipck_snapshot *snapshot = pass->reader->snapshot;
	struct ipck_process process = { 0 };

	if (ipck_parse_int32(name, &process.pid) < 0 ||
	    has_number(pass->seen, pass->sorted_count, (uint32_t)process.pid))
		return 0;
	if (!IPCK_APPEND(pass->seen, pass->seen_count))
		return -ENOMEM;
	pass->seen[pass->seen_count - 1] = (uint32_t)process.pid;
	const int dir = openat(proc, name, O_PATH | O_CLOEXEC);
	int result = dir < 0 ? -errno : read_process(pass->reader, dir, &process);

	if (dir >= 0)
		close(dir);
	pass->missed |= result < 0 || process.zombie;
	if (result == 0 && (result = keep(snapshot, &process)) == 0)
		return 0;
	free(process.groups);
	if (result < 0 && result != -ENOENT && result != -ESRCH && !snapshot->blindness)
		snapshot->blindness = IPCK_UNREAD_PROCESS;
	return ipck_file_shortage(result);
}

/* A daemon that forks and exits can slip through one listing, so newcomers are read in turn. */
static int read_processes(const struct ipck_reader *reader)
{
	struct pass pass = { .reader = reader };
	int error = 0;

	for (int i = 0; !error && i < MOST_PASSES && (i < LEAST_PASSES || pass.missed); i++) {
		pass.missed = false;
		error = ipck_file_entries(AT_FDCWD, "/proc", visit_process, &pass);
		ipck_array_sort(pass.seen, pass.seen_count, sizeof(*pass.seen), ipck_compare_u32);
		pass.sorted_count = pass.seen_count;
	}
	free(pass.seen);
	if (error)
		reader->snapshot->blindness = IPCK_NO_PROC;
	return ipck_file_shortage(error);
}

int ipck_snapshot_take(const struct ipck_interest *interest, struct ipck_image_cache *images,
		       struct ipck_snapshot *snapshot)
{
	struct ipck_reader reader = { .snapshot = snapshot,
				      .interest = interest,
				      .images = images };
	int error = 0;

	*snapshot = (struct ipck_snapshot){ 0 };
	ipck_proc_read_view(&reader);
	if (snapshot->blindness != IPCK_NO_PROC && snapshot->blindness != IPCK_FOREIGN_PROC)
		error = read_processes(&reader);
	if (error)
		ipck_snapshot_free(snapshot);
	ipck_snapshot_sort(snapshot);
	return error;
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
