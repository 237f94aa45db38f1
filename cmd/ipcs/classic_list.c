#include "ipcs/classic_list.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/human.h"
#include "common/cli/names.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "ipc/sysv.h"
#include "ipcs/classic_time.h"

/* The widths of columns, in bytes. */
enum {
	FIELD = 10, /* most columns */
	KEY_DIGITS = 8,
	NARROW_ID = 8,
	STATUS_WORD = 6,
	HUMAN_SIZE = 6,
	QUEUE_AMOUNT = 12,
	FULL_TIME = 26,
	SHORT_TIME = 20,
	QUEUE_PID = 5,
};

/* Prints one row, without its newline. */
typedef void row_fn(const struct ipck_object *object, enum classic_unit unit);

/* Scripts expect a name's own bytes, so a name is escaped only for a terminal. */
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
	out_right(ipck_human_size(bytes).text, HUMAN_SIZE);
	out_spaces(width - HUMAN_SIZE);
}

static void default_row(const struct ipck_object *object, enum classic_unit unit)
{
	out_bytes("0x", 2);
	out_bytes(digits_of(object->key, 16, KEY_DIGITS).text, KEY_DIGITS);
	out_char(' ');
	put_id(object, FIELD);
	put_owner(object);
	put_text(digits_of(object->mode & IPCK_MODE_ACCESS, 8, 1).text, FIELD);
	if (object->type == IPCK_SHM) {
		put_size(object->shm.size, unit, FIELD);
		put_number(object->shm.nattch, FIELD);
		put_text(object->mode & IPCK_MODE_DEST ? "dest" : "", STATUS_WORD);
		put_text(object->mode & IPCK_MODE_LOCKED ? "locked" : "", STATUS_WORD);
	} else if (object->type == IPCK_SEM) {
		put_number(object->sem.nsems, FIELD);
	} else {
		put_size(object->msg.cbytes, unit, QUEUE_AMOUNT);
		put_number(object->msg.qnum, QUEUE_AMOUNT);
	}
}

static void time_row(const struct ipck_object *object, enum classic_unit unit)
{
	(void)unit;
	put_id(object, object->type == IPCK_SHM ? FIELD : NARROW_ID);
	put_owner(object);
	if (object->type == IPCK_SHM) {
		put_text(classic_time_short(object->shm.atime).text, SHORT_TIME);
		put_text(classic_time_short(object->shm.dtime).text, SHORT_TIME);
		put_text(classic_time_short(object->ctime).text, SHORT_TIME);
	} else if (object->type == IPCK_SEM) {
		out_char(' ');
		put_text(classic_time(object->sem.otime).text, FULL_TIME);
		put_text(classic_time(object->ctime).text, FULL_TIME);
	} else {
		put_text(classic_time_short(object->msg.stime).text, SHORT_TIME);
		put_text(classic_time_short(object->msg.rtime).text, SHORT_TIME);
		put_text(classic_time_short(object->ctime).text, SHORT_TIME);
	}
}

static void pid_row(const struct ipck_object *object, enum classic_unit unit)
{
	(void)unit;
	put_id(object, object->type == IPCK_SHM ? FIELD : NARROW_ID);
	put_owner(object);
	if (object->type == IPCK_SHM) {
		put_number((uint32_t)object->shm.cpid, FIELD);
		put_number((uint32_t)object->shm.lpid, FIELD);
		return;
	}
	out_spaces(2);
	out_right(digits_of((uint32_t)object->msg.lspid, 10, 1).text, QUEUE_PID);
	out_spaces(FIELD - QUEUE_PID);
	out_right(digits_of((uint32_t)object->msg.lrpid, 10, 1).text, QUEUE_PID);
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

struct heading {
	const char *title; /* NULL if the view has nothing for the type */
	const char *columns;
	const char *human_columns; /* for --human, if they differ */
};

static const struct heading default_headings[IPCK_TYPE_COUNT] = {
[IPCK_SHM] = {
.title = "Shared Memory Segments",
.columns = "key        shmid      owner      perms      bytes      nattch     status      ",
.human_columns = "key        shmid      owner      perms      size       nattch     status      ",
},
[IPCK_SEM] = {
.title = "Semaphore Arrays",
.columns = "key        semid      owner      perms      nsems     ",
},
[IPCK_MSG] = {
.title = "Message Queues",
.columns = "key        msqid      owner      perms      used-bytes   messages    ",
.human_columns = "key        msqid      owner      perms      size         messages    ",
},
};

static const struct heading time_headings[IPCK_TYPE_COUNT] = {
[IPCK_SHM] = {
.title = "Shared Memory Attach/Detach/Change Times",
.columns = "shmid      owner      attached             detached             changed             ",
},
[IPCK_SEM] = {
.title = "Semaphore Operation/Change Times",
.columns = "semid    owner      last-op                    last-changed              ",
},
[IPCK_MSG] = {
.title = "Message Queues Send/Recv/Change Times",
.columns = "msqid    owner      send                 recv                 change              ",
},
};

static const struct heading pid_headings[IPCK_TYPE_COUNT] = {
[IPCK_SHM] = {
.title = "Shared Memory Creator/Last-op PIDs",
.columns = "shmid      owner      cpid       lpid      ",
},
[IPCK_MSG] = {
.title = "Message Queues PIDs",
.columns = "msqid      owner      lspid      lrpid     ",
},
};

static const struct heading creator_headings[IPCK_TYPE_COUNT] = {
[IPCK_SHM] = {
.title = "Shared Memory Segment Creators/Owners",
.columns = "shmid      perms      cuid       cgid       uid        gid       ",
},
[IPCK_SEM] = {
.title = "Semaphore Arrays Creators/Owners",
.columns = "semid      perms      cuid       cgid       uid        gid       ",
},
[IPCK_MSG] = {
.title = "Message Queues Creators/Owners",
.columns = "msqid      perms      cuid       cgid       uid        gid       ",
},
};

static const struct {
	const struct heading *headings; /* one for each type */
	row_fn *row;
} views[] = {
	[VIEW_DEFAULT] = { .headings = default_headings, .row = default_row },
	[VIEW_TIME] = { .headings = time_headings, .row = time_row },
	[VIEW_PID] = { .headings = pid_headings, .row = pid_row },
	[VIEW_CREATOR] = { .headings = creator_headings, .row = creator_row },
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

static void print_heading(const struct heading *heading, enum classic_unit unit)
{
	const char *columns = heading->columns;

	if (unit == UNIT_HUMAN && heading->human_columns)
		columns = heading->human_columns;
	out_format("------ %s --------\n%s\n", heading->title, columns);
}

int classic_list(enum ipck_type type, enum classic_view view, enum classic_unit unit,
		 const struct listing *selected)
{
	const struct heading *heading = &views[view].headings[type];
	struct row_format format = { .row = views[view].row, .unit = unit };

	if (!heading->title)
		return EXIT_SUCCESS;
	print_heading(heading, unit);
	if (selected) {
		for (size_t i = 0; i < selected->count; i++) {
			if (selected->rows[i].entry->object.type == type)
				print_row(&selected->rows[i].entry->object, &format);
		}
		return EXIT_SUCCESS;
	}
	const int error = ipck_sysv_each(type, print_row, &format);

	/* On a kernel without this type, util-linux prints the heading and nothing more. */
	if (!error || error == -ENOSYS)
		return EXIT_SUCCESS;
	complain("cannot list the %ss: %s", ipck_type_noun(type), strerror(-error));
	return EXIT_FAILURE;
}
