/* -P: the report of POSIX, and with -A that of Solaris. */
#include <errno.h>
#include <stdlib.h>
#include <time.h>

#include "base/array.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "ipc/limits.h"
#include "ipcs/views.h"

static const struct field {
	const char *heading;
	const char *column; /* the field is for the types that have this */
	unsigned int group; /* of enum portable_group; 0 for always */
	size_t width;
} fields[] = {
	{ "OWNER", "owner", 0, 8 },
	{ "GROUP", "group", 0, 8 },
	{ "CREATOR", "cuser", PORTABLE_CREATOR, 8 },
	{ "CGROUP", "cgroup", PORTABLE_CREATOR, 8 },
	{ "CBYTES", "cbytes", PORTABLE_OUTSTANDING, 6 },
	{ "QNUM", "qnum", PORTABLE_OUTSTANDING, 5 },
	{ "NATTCH", "nattch", PORTABLE_OUTSTANDING, 6 },
	{ "QBYTES", "qbytes", PORTABLE_SIZE, 6 },
	{ "SEGSZ", "size", PORTABLE_SIZE, 10 },
	{ "NSEMS", "nsems", PORTABLE_SIZE, 5 },
	{ "LSPID", "lspid", PORTABLE_PID, 7 },
	{ "LRPID", "lrpid", PORTABLE_PID, 7 },
	{ "CPID", "cpid", PORTABLE_PID, 7 },
	{ "LPID", "lpid", PORTABLE_PID, 7 },
	{ "STIME", "stime", PORTABLE_TIME, 8 },
	{ "RTIME", "rtime", PORTABLE_TIME, 8 },
	{ "ATIME", "atime", PORTABLE_TIME, 8 },
	{ "DTIME", "dtime", PORTABLE_TIME, 8 },
	{ "OTIME", "otime", PORTABLE_TIME, 8 },
	{ "CTIME", "ctime", PORTABLE_TIME, 8 },
};

static const struct report {
	enum ipck_type type;
	char letter;
	const char *title, *facility;
} reports[] = {
	{ IPCK_MSG, 'q', "Message Queues", "Message Queue" },
	{ IPCK_SHM, 'm', "Shared Memory", "Shared Memory" },
	{ IPCK_SEM, 's', "Semaphores", "Semaphore" },
};

static bool has_user(const struct ipck_row *row, enum ipck_role role)
{
	for (size_t i = 0; row->verdict && i < row->verdict->user_count; i++) {
		if (row->judgement->users[row->verdict->first_user + i].role == role)
			return true;
	}
	return false;
}

static void put_mode(const struct ipck_row *row)
{
	const struct ipck_object *object = &row->entry->object;
	const char *letters = object->type == IPCK_SEM ? "ra-" : "rw-";

	out_char(has_user(row, IPCK_ROLE_SENDING) ? 'S' : '-');
	out_char(has_user(row, IPCK_ROLE_RECEIVING) ? 'R' : '-');
	for (unsigned int i = 0; i < 9; i++)
		out_char((char)(object->mode & (0400U >> i) ? letters[i % 3] : '-'));
}

static void put_field(const struct field *field, const struct column *column,
		      const struct ipck_row *row)
{
	struct value value = column_value(column, row);
	const time_t seconds = (time_t)value.number;
	struct tm local;

	out_char(' ');
	if (column->kind == VALUE_TEXT)
		out_right(escape_also(value.text, " "), field->width);
	else if (column->kind != VALUE_TIME)
		out_right(digits_of(value.number, 10, 1).text, field->width);
	else if (value.known && localtime_r(&seconds, &local))
		out_format("%2d:%2.2d:%2.2d", local.tm_hour, local.tm_min, local.tm_sec);
	else
		out_text("no-entry");
	value_free(&value);
}

/* Linux has neither intimate shared memory nor projects. */
static void end_line(unsigned int groups, enum ipck_type type, bool heading)
{
	if (groups & PORTABLE_SOLARIS && type == IPCK_SHM)
		out_right(heading ? "ISMATTCH" : "0", 9);
	if (groups & PORTABLE_SOLARIS)
		out_right(heading ? "PROJECT" : "-", 8);
	out_char('\n');
}

static void print_report(const struct report *report, unsigned int groups,
			 const struct listing *listing)
{
	const struct column *shown[IPCK_COUNT(fields)];

	out_format("T %10s %-10s %-11s", "ID", "KEY", "MODE");
	for (size_t f = 0; f < IPCK_COUNT(fields); f++) {
		shown[f] = column_find(fields[f].column);
		if (!(shown[f]->types & IPCK_TYPE_BIT(report->type)) || fields[f].group & ~groups)
			shown[f] = NULL;
		else
			out_right(fields[f].heading, fields[f].width + 1);
	}
	end_line(groups, report->type, true);
	out_format("%s:\n", report->title);
	for (size_t i = 0; i < listing->count; i++) {
		const struct ipck_row *row = &listing->rows[i];

		if (row->entry->object.type != report->type)
			continue;
		out_format("%c %10d 0x%-8x ", report->letter, row->entry->object.id,
			   row->entry->object.key);
		put_mode(row);
		for (size_t f = 0; f < IPCK_COUNT(fields); f++) {
			if (shown[f])
				put_field(&fields[f], shown[f], row);
		}
		end_line(groups, report->type, false);
	}
}

int show_portable(const struct command_line *args)
{
	struct query query = query_of(args);
	const time_t now = time(NULL);
	struct listing listing;
	struct ipck_usage usage;
	struct tm local;
	char date[64] = "";

	/* Only the processes show who waits on a queue. */
	query.with_verdicts = args->types & IPCK_TYPE_BIT(IPCK_MSG) &&
			      ipck_usage_read(IPCK_MSG, &usage) == 0 && usage.objects;
	listing_take(&query, &listing);
	if (localtime_r(&now, &local))
		strftime(date, sizeof(date), "%a %b %e %H:%M:%S %Z %Y", &local);
	out_format("IPC status from <running system> as of %s\n", date);
	for (const struct report *report = reports; report < reports + IPCK_COUNT(reports);
	     report++) {
		if (!(args->types & IPCK_TYPE_BIT(report->type)))
			continue;
		if (ipck_usage_read(report->type, &usage) == -ENOSYS)
			out_format("%s facility not in system.\n", report->facility);
		else
			print_report(report, args->portable_groups, &listing);
	}
	listing_free(&listing);
	return EXIT_SUCCESS;
}
