/* The call that a thread is blocked in. It is the only trace of a process that waits on a queue. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/sem.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "base/number.h"
#include "base/scan.h"
#include "proc/reader.h"

enum {
	ARGUMENTS = 6,
	OPERATIONS_READ = 16,
};

/* The number of a system call, and the kind of wait that it stands for. */
struct call {
	int64_t number;
	enum ipck_ref_kind kind;
};

static const struct call direct_calls[] = {
#ifdef SYS_semop
	{ SYS_semop, IPCK_REF_SEMOP_WAIT },
#endif
#ifdef SYS_semtimedop
	{ SYS_semtimedop, IPCK_REF_SEMOP_WAIT },
#endif
#ifdef SYS_msgrcv
	{ SYS_msgrcv, IPCK_REF_RECEIVE_WAIT },
	{ SYS_msgsnd, IPCK_REF_SEND_WAIT },
#endif
	/* Those of 32-bit programs. No 64-bit call has these numbers. */
	{ 400, IPCK_REF_SEND_WAIT },
	{ 401, IPCK_REF_RECEIVE_WAIT },
	{ 420, IPCK_REF_SEMOP_WAIT },
#if defined(__i386__) /* under a 64-bit kernel, the calls of 64-bit programs */
	{ 65, IPCK_REF_SEMOP_WAIT },
	{ 69, IPCK_REF_SEND_WAIT },
	{ 70, IPCK_REF_RECEIVE_WAIT },
	{ 220, IPCK_REF_SEMOP_WAIT },
#elif defined(__aarch64__) /* those of 32-bit ARM programs */
	{ 298, IPCK_REF_SEMOP_WAIT },	{ 301, IPCK_REF_SEND_WAIT },
	{ 302, IPCK_REF_RECEIVE_WAIT }, { 312, IPCK_REF_SEMOP_WAIT },
#endif
};

/* ipc(2) takes one of these as its first argument. */
static const struct call multiplexed_calls[] = {
	{ 1, IPCK_REF_SEMOP_WAIT },
	{ 4, IPCK_REF_SEMOP_WAIT },
	{ 11, IPCK_REF_SEND_WAIT },
	{ 12, IPCK_REF_RECEIVE_WAIT },
};

#if defined(SYS_ipc)
#define IS_MULTIPLEXER(number) ((number) == SYS_ipc)
#elif defined(__x86_64__) /* of 32-bit programs; the 64-bit call of that number never blocks */
#define IS_MULTIPLEXER(number) ((number) == 117)
#else
#define IS_MULTIPLEXER(number) false
#endif

static const struct call *find_call(const struct call *calls, size_t count, int64_t number)
{
	for (size_t i = 0; i < count; i++) {
		if (calls[i].number == number)
			return &calls[i];
	}
	return NULL;
}

/* Reads the operations of a semop(2) from its caller's memory, and adds each that can block. */
static int add_operations(const struct ipck_reader *reader, int dir, struct ipck_ref ref,
			  uint64_t address, uint64_t count)
{
	struct sembuf operations[OPERATIONS_READ];
	const int fd = openat(dir, "mem", O_RDONLY | O_CLOEXEC);
	ssize_t length = 0;
	int error = 0;

	if (fd >= 0) {
		length = pread(fd, operations,
			       (size_t)ipck_min(count, OPERATIONS_READ) * sizeof(*operations),
			       (off_t)address);
		close(fd);
	}
	for (ssize_t i = 0; !error && i < length / (ssize_t)sizeof(*operations); i++) {
		if (operations[i].sem_op > 0)
			continue;
		ref.has_semaphore = true;
		ref.semaphore = operations[i].sem_num;
		error = ipck_snapshot_add_ref(reader->snapshot, ref);
	}
	return ref.has_semaphore ? error : ipck_snapshot_add_ref(reader->snapshot, ref);
}

/*
 * The security module Yama can hide a process's system call even from its own user. The file wchan
 * still names the kernel function that it sleeps in. A stopped process shows a function with
 * "signal" in its name, which does not tell what it was doing, so it may be waiting too.
 */
static bool may_wait_on_queue(int dir)
{
	char function[64];

	/* The file has "0" if the process runs, or if this is hidden too. */
	if (ipck_file_read(dir, "wchan", function, sizeof(function)) <= 1)
		return true;
	return strstr(function, "msgrcv") || strstr(function, "msgsnd") ||
	       strstr(function, "signal");
}

/* ipc(2) serves all the calls: its first argument says which, and the others move up by one. */
static int add_wait(const struct ipck_reader *reader, int dir, struct ipck_ref ref, int64_t number,
		    const uint64_t arguments[ARGUMENTS])
{
	const struct call *call;
	uint64_t operations;

	if (IS_MULTIPLEXER(number)) {
		call = find_call(multiplexed_calls, IPCK_COUNT(multiplexed_calls),
				 (int64_t)(arguments[0] & 0xffff));
		ref.number = (uint32_t)arguments[1];
		operations = arguments[4];
	} else {
		call = find_call(direct_calls, IPCK_COUNT(direct_calls), number);
		ref.number = (uint32_t)arguments[0];
		operations = arguments[1];
	}
	if (!call)
		return 0;
	ref.kind = call->kind;
	if (call->kind != IPCK_REF_SEMOP_WAIT)
		return ipck_snapshot_add_ref(reader->snapshot, ref);
	return add_operations(reader, dir, ref, operations, arguments[2]);
}

int ipck_proc_read_wait(const struct ipck_reader *reader, int dir, uint64_t ipc_namespace,
			struct ipck_process *process)
{
	char text[256];
	struct ipck_scan scan = { .at = text };
	uint64_t arguments[ARGUMENTS];
	const ssize_t length = ipck_file_read(dir, "syscall", text, sizeof(text));

	if (ipck_error_if_shortage((int)length))
		return (int)length;
	if (length < 0 && length != -ESRCH && faccessat(dir, "stat", F_OK, 0) == 0)
		process->calls_hidden |= may_wait_on_queue(dir);
	const int64_t number = ipck_scan_i64(&scan);

	for (size_t i = 0; i < ARGUMENTS; i++)
		arguments[i] = ipck_scan_number(&scan, 16);
	if (scan.failed)
		return 0;
	const struct ipck_ref ref = { .scope = ipc_namespace, .pid = process->pid };

	return add_wait(reader, dir, ref, number, arguments);
}
