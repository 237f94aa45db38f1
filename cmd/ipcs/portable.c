/* The view of -P: the report that POSIX specifies for ipcs, or with -A that of Solaris. */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

#include "base/array.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "ipc/limits.h"
#include "ipcs/views.h"

enum {
	ISMATTCH_WIDTH = 9,
	PROJECT_WIDTH = 8,
};

/* The fields that follow the mode. The columns of this table are heading, column, group, width. */
static const struct field {
	const char *heading;
	const char *column; /* gives the value; types without that column lack the field */
	unsigned int group; /* the enum portable_group that asks for it; 0 for always */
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
	{ .type = IPCK_MSG, .letter = 'q', .title = "Message Queues", .facility = "Message Queue" },
	{ .type = IPCK_SHM, .letter = 'm', .title = "Shared Memory", .facility = "Shared Memory" },
	{ .type = IPCK_SEM, .letter = 's', .title = "Semaphores", .facility = "Semaphore" },
};

static bool has_user(const struct ipck_row *row, enum ipck_role role)
{
	if (!row->verdict)
		return false;
	for (size_t i = 0; i < row->verdict->user_count; i++) {
		if (row->judgement->users[row->verdict->first_user + i].role == role)
			return true;
	}
	return false;
}

/* Prints three letters for the lowest three bits. POSIX calls writing to a semaphore "alter". */
static void put_access(uint32_t bits, enum ipck_type type)
{
	const int write_letter = type == IPCK_SEM ? 'a' : 'w';

	out_char(bits & S_IROTH ? 'r' : '-');
	out_char((char)(bits & S_IWOTH ? write_letter : '-'));
	out_char('-');
}

/* The first two letters say whether a process is waiting to send, and waiting to receive. */
static void put_mode(const struct ipck_row *row)
{
	const struct ipck_object *object = &row->entry->object;

	out_char(has_user(row, IPCK_ROLE_SENDING) ? 'S' : '-');
	out_char(has_user(row, IPCK_ROLE_RECEIVING) ? 'R' : '-');
	put_access((object->mode & S_IRWXU) >> 6, object->type);
	put_access((object->mode & S_IRWXG) >> 3, object->type);
	put_access(object->mode & S_IRWXO, object->type);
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

/* Solaris has two more fields, for intimate shared memory and for projects. Linux has neither. */
static void put_solaris_fields(enum ipck_type type, const char *ismattch, const char *project)
{
	if (type == IPCK_SHM)
		out_right(ismattch, ISMATTCH_WIDTH);
	out_right(project, PROJECT_WIDTH);
}

/* The column that gives a field its value, or NULL if this report does not show the field. */
static const struct column *column_for(const struct field *field, enum ipck_type type,
				       unsigned int groups)
{
	const struct column *column = column_find(field->column);
	const bool is_asked_for = !field->group || field->group & groups;
	const bool type_has_it = column->types & IPCK_TYPE_BIT(type);

	return is_asked_for && type_has_it ? column : NULL;
}

static void print_report(const struct report *report, unsigned int groups,
			 const struct listing *listing)
{
	const struct column *shown[IPCK_COUNT(fields)];

	out_format("T %10s %-10s %-11s", "ID", "KEY", "MODE");
	for (size_t f = 0; f < IPCK_COUNT(fields); f++) {
		shown[f] = column_for(&fields[f], report->type, groups);
		if (shown[f])
			out_right(fields[f].heading, fields[f].width + 1);
	}
	if (groups & PORTABLE_SOLARIS)
		put_solaris_fields(report->type, "ISMATTCH", "PROJECT");
	out_char('\n');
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
		if (groups & PORTABLE_SOLARIS)
			put_solaris_fields(report->type, "0", "-");
		out_char('\n');
	}
}

static bool shows_any_queue(const struct command_line *args)
{
	struct ipck_usage usage;

	if (!(args->types & IPCK_TYPE_BIT(IPCK_MSG)))
		return false;
	return ipck_usage_read(IPCK_MSG, &usage) == 0 && usage.objects > 0;
}

int show_portable(const struct command_line *args)
{
	struct query query = query_of(args);
	const time_t now = time(NULL);
	struct listing listing;
	struct ipck_usage usage;
	struct tm local;
	char date[64] = "";

	/* Finding who waits on a queue means reading all processes, so do it only if needed. */
	query.with_verdicts = shows_any_queue(args);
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
