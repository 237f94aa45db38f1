#include "ipcs/classic_detail.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/human.h"
#include "common/output/message.h"
#include "ipc/sysv.h"
#include "ipcs/classic_time.h"

static void put_time(const char *label, int64_t time)
{
	out_format("%s%-26s\n", label, classic_time(time).text);
}

/* With the prefix "c" it prints "cbytes=2000", or "csize=2K" for --human. */
static void put_size(const char *prefix, uint64_t bytes, enum classic_unit unit)
{
	if (unit == UNIT_HUMAN)
		out_format("%ssize=%s\t", prefix, ipck_human_size(bytes).text);
	else
		out_format("%sbytes=%" PRIu64 "\t", prefix, bytes);
}

static void put_owners(const struct ipck_object *object, const char *gap)
{
	out_format("uid=%u%sgid=%u%scuid=%u%scgid=%u", object->uid, gap, object->gid, gap,
		   object->cuid, gap, object->cgid);
}

static void print_segment(const struct ipck_object *object, enum classic_unit unit)
{
	out_format("\nShared memory Segment shmid=%d\n", object->id);
	put_owners(object, "\t");
	out_format("\nmode=%#o\taccess_perms=%#o\n", object->mode, object->mode & IPCK_MODE_ACCESS);
	put_size("", object->shm.size, unit);
	out_format("lpid=%d\tcpid=%d\tnattch=%" PRIu64 "\n", object->shm.lpid, object->shm.cpid,
		   object->shm.nattch);
	put_time("att_time=", object->shm.atime);
	put_time("det_time=", object->shm.dtime);
	put_time("change_time=", object->ctime);
}

static void print_queue(const struct ipck_object *object, enum classic_unit unit)
{
	out_format("\nMessage Queue msqid=%d\n", object->id);
	put_owners(object, "\t");
	out_format("\tmode=%#o\n", object->mode);
	put_size("c", object->msg.cbytes, unit);
	/* util-linux shows 0 here for a queue that it may not read. */
	put_size("q", ipck_sysv_readable(IPCK_MSG, object->id) ? object->msg.qbytes : 0, unit);
	out_format("qnum=%" PRIu64 "\tlspid=%d\tlrpid=%d\n", object->msg.qnum, object->msg.lspid,
		   object->msg.lrpid);
	put_time("send_time=", object->msg.stime);
	put_time("rcv_time=", object->msg.rtime);
	put_time("change_time=", object->ctime);
}

static void print_set(const struct ipck_object *object, const struct ipck_semaphore *semaphores)
{
	out_format("\nSemaphore Array semid=%d\n", object->id);
	put_owners(object, "\t ");
	out_format("\nmode=%#o, access_perms=%#o\nnsems = %u\n", object->mode,
		   object->mode & IPCK_MODE_ACCESS, object->sem.nsems);
	put_time("otime = ", object->sem.otime);
	put_time("ctime = ", object->ctime);
	out_text("semnum     value      ncount     zcount     pid       \n");
	for (uint32_t i = 0; i < object->sem.nsems; i++)
		out_format("%-10u %-10u %-10u %-10u %-10d\n", i, semaphores[i].value,
			   semaphores[i].ncount, semaphores[i].zcount, semaphores[i].pid);
}

static int read_and_print_set(const struct ipck_object *object)
{
	struct ipck_semaphore *semaphores = must(calloc(object->sem.nsems, sizeof(*semaphores)));
	const int error = ipck_semaphores_read(object, semaphores);
	int status = EXIT_SUCCESS;

	if (!error) {
		print_set(object, semaphores);
		out_char('\n');
	} else if (error == -ENOENT) {
		/* util-linux exits with 0 for an id that does not exist. */
		complain("id %d not found", object->id);
	} else {
		complain("semctl(GETVAL) failed: %s", strerror(-error));
		complain("cannot read set %d, which has mode %04o", object->id, object->mode);
		status = EXIT_FAILURE;
	}
	free(semaphores);
	return status;
}

int classic_detail(const struct ipck_object *object, enum classic_unit unit)
{
	if (object->type == IPCK_SEM)
		return read_and_print_set(object);
	if (object->type == IPCK_SHM)
		print_segment(object, unit);
	else
		print_queue(object, unit);
	out_char('\n');
	return EXIT_SUCCESS;
}
