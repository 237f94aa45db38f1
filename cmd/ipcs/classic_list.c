/* The classic listings. Widths and spacing follow util-linux's output, oddities included. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/human.h"
#include "common/cli/names.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "ipc/sysv.h"
#include "ipcs/classic.h"

enum {
	FIELD = 10
};

typedef void row_fn(const struct ipck_object *object, enum classic_unit unit);

const char *classic_time(int64_t time, size_t offset, size_t length)
{
	/* Neighbouring rows mostly share their times, and conversion is the dear part of a row. */
	static struct {
		int64_t time;
		char text[32];
	} recent[64];
	static char part[32];

	if (!time)
		return "Not set";
	const size_t slot = (uint64_t)time % 64;

	if (recent[slot].time != time) {
		const time_t seconds = (time_t)time;
		struct tm local;

		recent[slot].time = time;
		if (!localtime_r(&seconds, &local) ||
		    !strftime(recent[slot].text, sizeof(recent[slot].text), "%a %b %e %H:%M:%S %Y",
			      &local))
			memset(recent[slot].text, 0, sizeof(recent[slot].text));
	}
	memcpy(part, recent[slot].text + offset, length);
	part[length] = '\0';
	return part;
}

/* Pipes get a name's own bytes, as scripts expect; only a terminal needs protecting. */
static const char *shown(const char *name)
{
	return out_is_terminal() ? escaped(name) : name;
}

static void put_owner(const struct ipck_object *object)
{
	const char *name = shown(user_name(object->uid));
	const size_t length = strnlen(name, FIELD);

	out_bytes(name, length);
	out_spaces(FIELD - length);
}

static void put_id(const struct ipck_object *object, size_t width)
{
	out_number((uint32_t)object->id, width);
	out_char(' ');
}

static void put_number(uint64_t value, size_t width)
{
	out_char(' ');
	out_number(value, width);
}

static void put_text(const char *text, size_t width)
{
	out_char(' ');
	out_left(text, width);
}

static void put_size(uint64_t bytes, enum classic_unit unit, size_t width)
{
	out_char(' ');
	if (unit != UNIT_HUMAN) {
		out_number(bytes, width);
		return;
	}
	out_right(ipck_human_size(bytes).text, 6);
	out_spaces(width - 6);
}

static void default_row(const struct ipck_object *object, enum classic_unit unit)
{
	out_bytes("0x", 2);
	out_bytes(digits_of(object->key, 16, 8).text, 8);
	out_char(' ');
	put_id(object, FIELD);
	put_owner(object);
	put_text(digits_of(object->mode & IPCK_MODE_ACCESS, 8, 1).text, FIELD);
	if (object->type == IPCK_SHM) {
		put_size(object->shm.size, unit, FIELD);
		put_number(object->shm.nattch, FIELD);
		put_text(object->mode & IPCK_MODE_DEST ? "dest" : "", 6);
		put_text(object->mode & IPCK_MODE_LOCKED ? "locked" : "", 6);
	} else if (object->type == IPCK_SEM) {
		put_number(object->sem.nsems, FIELD);
	} else {
		put_size(object->msg.cbytes, unit, 12);
		put_number(object->msg.qnum, 12);
	}
}

static void time_row(const struct ipck_object *object, enum classic_unit unit)
{
	const bool segment = object->type == IPCK_SHM;

	(void)unit;
	put_id(object, segment ? FIELD : 8);
	put_owner(object);
	if (object->type == IPCK_SEM) {
		out_char(' ');
		put_text(classic_time(object->sem.otime, 0, 24), 26);
		put_text(classic_time(object->ctime, 0, 24), 26);
		return;
	}
	put_text(classic_time(segment ? object->shm.atime : object->msg.stime, 4, 15), 20);
	put_text(classic_time(segment ? object->shm.dtime : object->msg.rtime, 4, 15), 20);
	put_text(classic_time(object->ctime, 4, 15), 20);
}

static void pid_row(const struct ipck_object *object, enum classic_unit unit)
{
	(void)unit;
	put_id(object, object->type == IPCK_SHM ? FIELD : 8);
	put_owner(object);
	if (object->type == IPCK_SHM) {
		put_number((uint32_t)object->shm.cpid, FIELD);
		put_number((uint32_t)object->shm.lpid, FIELD);
		return;
	}
	out_spaces(2);
	out_right(digits_of((uint32_t)object->msg.lspid, 10, 1).text, 5);
	out_spaces(5);
	out_right(digits_of((uint32_t)object->msg.lrpid, 10, 1).text, 5);
}

static void creator_row(const struct ipck_object *object, enum classic_unit unit)
{
	(void)unit;
	put_id(object, FIELD);
	out_left(digits_of(object->mode & IPCK_MODE_ACCESS, 8, 1).text, FIELD);
	put_text(shown(user_name(object->cuid)), FIELD);
	put_text(shown(group_name(object->cgid)), FIELD);
	put_text(shown(user_name(object->uid)), FIELD);
	put_text(shown(group_name(object->gid)), FIELD);
}

static row_fn *const rows[] = {
	[VIEW_DEFAULT] = default_row,
	[VIEW_TIME] = time_row,
	[VIEW_PID] = pid_row,
	[VIEW_CREATOR] = creator_row,
};

static const struct heading {
	const char *title;
	const char *columns;
	const char *human_columns;
} headings[VIEW_CREATOR + 1][IPCK_MSG + 1] = {
	[VIEW_DEFAULT]
		[IPCK_SHM] = { "Shared Memory Segments",
			       "key        shmid      owner      perms      bytes      nattch     status      ",
			       "key        shmid      owner      perms      size       nattch     status      " },
	[VIEW_DEFAULT][IPCK_SEM] = { "Semaphore Arrays",
				     "key        semid      owner      perms      nsems     " },
	[VIEW_DEFAULT]
		[IPCK_MSG] = { "Message Queues",
			       "key        msqid      owner      perms      used-bytes   messages    ",
			       "key        msqid      owner      perms      size         messages    " },
	[VIEW_TIME]
		[IPCK_SHM] = { "Shared Memory Attach/Detach/Change Times",
			       "shmid      owner      attached             detached             changed             " },
	[VIEW_TIME]
		[IPCK_SEM] = { "Semaphore Operation/Change Times",
			       "semid    owner      last-op                    last-changed              " },
	[VIEW_TIME]
		[IPCK_MSG] = { "Message Queues Send/Recv/Change Times",
			       "msqid    owner      send                 recv                 change              " },
	[VIEW_PID][IPCK_SHM] = { "Shared Memory Creator/Last-op PIDs",
				 "shmid      owner      cpid       lpid      " },
	[VIEW_PID][IPCK_MSG] = { "Message Queues PIDs",
				 "msqid      owner      lspid      lrpid     " },
	[VIEW_CREATOR]
		[IPCK_SHM] = { "Shared Memory Segment Creators/Owners",
			       "shmid      perms      cuid       cgid       uid        gid       " },
	[VIEW_CREATOR]
		[IPCK_SEM] = { "Semaphore Arrays Creators/Owners",
			       "semid      perms      cuid       cgid       uid        gid       " },
	[VIEW_CREATOR]
		[IPCK_MSG] = { "Message Queues Creators/Owners",
			       "msqid      perms      cuid       cgid       uid        gid       " },
};

struct row_format {
	row_fn *row;
	enum classic_unit unit;
};

static int print_row(const struct ipck_object *object, void *context)
{
	const struct row_format *format = context;

	format->row(object, format->unit);
	out_char('\n');
	return 0;
}

int classic_list(enum ipck_type type, enum classic_view view, enum classic_unit unit,
		 const struct listing *selected)
{
	const struct heading *heading = &headings[view][type];
	struct row_format format = { .row = rows[view], .unit = unit };

	if (!heading->title)
		return EXIT_SUCCESS;
	out_format("------ %s --------\n%s\n", heading->title,
		   unit == UNIT_HUMAN && heading->human_columns ? heading->human_columns
								: heading->columns);
	for (size_t i = 0; selected && i < selected->count; i++) {
		if (selected->rows[i].entry->object.type == type)
			print_row(&selected->rows[i].entry->object, &format);
	}
	const int error = selected ? 0 : ipck_sysv_each(type, print_row, &format);

	/* Without the facility util-linux prints the heading and no more. */
	if (!error || error == -ENOSYS)
		return EXIT_SUCCESS;
	complain("cannot list the %ss: %s", ipck_type_noun(type), strerror(-error));
	return EXIT_FAILURE;
}
