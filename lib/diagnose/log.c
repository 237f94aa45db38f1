#include "diagnose/log.h"

#include <bsd/string.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>

#include "base/array.h"
#include "base/number.h"
#include "base/scan.h"
#include "base/text.h"

enum {
	LINE = 1024 /* bytes; of a longer line, only the start is searched for a call */
};

/*
 * The causes of a failed shmget that its errno can rule out. ENOSPC means SHMMNI or SHMALL, EINVAL
 * means SHMMAX, and ENOMEM means memory.
 */
static const ipck_causes told_by_errno =
	IPCK_CAUSE_BIT(IPCK_CAUSE_SHMMNI) | IPCK_CAUSE_BIT(IPCK_CAUSE_SHMALL) |
	IPCK_CAUSE_BIT(IPCK_CAUSE_SHMMAX) | IPCK_CAUSE_BIT(IPCK_CAUSE_MEMORY);

/* clang-format off */
#define NAMED(code) { .number = (code), .name = #code }
/* clang-format on */
static const struct {
	int number;
	const char *name;
} errnos[] = { NAMED(E2BIG),  NAMED(EACCES), NAMED(EAGAIN), NAMED(EEXIST), NAMED(EFAULT),
	       NAMED(EFBIG),  NAMED(EIDRM),  NAMED(EINTR),  NAMED(EINVAL), NAMED(EMFILE),
	       NAMED(ENFILE), NAMED(ENOENT), NAMED(ENOMEM), NAMED(ENOSPC), NAMED(ENOSYS),
	       NAMED(EPERM),  NAMED(ERANGE) };

/* Columns: how a log names a call, and its name in the table of errors. */
static const struct {
	const char *text, *call;
} calls[] = { { "shmget", "shmget" },	 { "shmat", "shmat" },	 { "semget", "semget" },
	      { "semop", "semop" },	 { "msgget", "msgget" }, { "msgsnd", "msgsnd" },
	      { "semtimedop", "semop" }, { "sem_get", "semget" } };

static void mark(const char *code, bool *found)
{
	for (size_t i = 0; i < ipck_error_count; i++) {
		if (strcmp(ipck_errors[i].code, code) == 0)
			found[i] = true;
	}
}

static void mark_call(const char *call, const char *errno_name, bool *found)
{
	char code[32];

	snprintf(code, sizeof(code), "%s %s", call, errno_name);
	mark(code, found);
}

/* The number after a label and any of " :=-", or 0. */
static uint64_t number_after(const char *line, const char *label)
{
	const char *at = strcasestr(line, label);

	if (!at)
		return 0;
	at += strlen(label);
	return ipck_scan_u64(&(struct ipck_scan){ .at = at + strspn(at, " :=-") });
}

/* The name of the errno that a line gives by name, by text or by number; or NULL. */
static const char *errno_in(const char *line, const char *call)
{
	const uint64_t numbers[] = { number_after(line, call), number_after(line, "status"),
				     number_after(line, "errno"), number_after(line, "error") };

	for (size_t i = 0; i < IPCK_COUNT(errnos); i++) {
		if (strcasestr(line, errnos[i].name) ||
		    strcasestr(line, strerror(errnos[i].number)))
			return errnos[i].name;
		for (size_t n = 0; n < IPCK_COUNT(numbers); n++) {
			if (numbers[n] == (uint64_t)errnos[i].number)
				return errnos[i].name;
		}
	}
	return NULL;
}

/* The second argument, from "shmget(key=5, size=4096, 03600)" or "semget(5, 17, 03600)". */
static uint64_t size_in(const char *line, const char *opening)
{
	const char *call = strstr(line, opening);
	const char *at = call ? strchr(call, ',') : NULL;

	if (!at)
		return 0;
	return ipck_scan_u64(&(struct ipck_scan){ .at = at + strspn(at, ", size=") });
}

/* PostgreSQL names the error on one line, and the call on the next. */
static void find_calls(const char *line, const char *before, bool *found,
		       struct ipck_symptoms *symptoms)
{
	for (size_t i = 0; i < IPCK_COUNT(calls); i++) {
		if (!strcasestr(line, calls[i].text))
			continue;
		const char *name = errno_in(line, calls[i].text);

		if (!name)
			name = errno_in(before, calls[i].text);
		if (!name)
			continue;
		mark_call(calls[i].call, name, found);
		symptoms->bytes = ipck_max(symptoms->bytes, size_in(line, "shmget("));
		symptoms->semaphores = ipck_max(symptoms->semaphores, size_in(line, "semget("));
	}
}

/*
 * Finds two more facts. Oracle gives shmget's errno on the line after ORA-27102. PostgreSQL's
 * message "could not resize" gives the size in bytes that it asked for.
 */
static void find_details(const char *line, const char *before, bool *found,
			 struct ipck_symptoms *symptoms)
{
	const char *resize = strstr(line, "could not resize");

	if (strstr(before, "ORA-27102") && strstr(line, "Error:")) {
		const char *name = errno_in(line, "shmget");

		if (name)
			mark_call("shmget", name, found);
	}
	if (resize)
		symptoms->bytes = ipck_max(symptoms->bytes, number_after(resize, "\" to"));
}

/* If the text shows how shmget failed, the causes of its other errnos are ruled out. */
static ipck_causes find_excluded(const bool *found)
{
	ipck_causes shown = 0;

	for (size_t i = 0; i < ipck_error_count; i++) {
		if (found[i] && ipck_text_starts_with(ipck_errors[i].code, "shmget"))
			shown |= ipck_errors[i].causes;
	}
	return shown ? told_by_errno & ~shown : 0;
}

/* People leave out the dash and the leading zeros: "ora7306" is ORA-07306. */
static void find_oracle_codes(const char *text, bool *found)
{
	for (const char *at = text; *at; at++) {
		char code[32];

		if (tolower((unsigned char)*at) != 'o' || strncasecmp(at, "ORA", 3) != 0)
			continue;
		struct ipck_scan scan = { .at = at + strlen("ORA") };

		if (*scan.at == '-')
			scan.at++;
		const uint32_t number = ipck_scan_u32(&scan);

		snprintf(code, sizeof(code), "ORA-%05u", number);
		if (!scan.failed)
			mark(code, found);
	}
}

static bool shows_phrase(const char *text, const struct ipck_error *error)
{
	if (!error->phrase)
		return false;
	return strcasestr(text, error->code) || strstr(text, error->phrase);
}

void ipck_errors_find(const char *text, bool *found, struct ipck_symptoms *symptoms)
{
	char before[LINE] = "";
	char line[LINE];

	*symptoms = (struct ipck_symptoms){ 0 };
	for (size_t i = 0; i < ipck_error_count; i++)
		found[i] = shows_phrase(text, &ipck_errors[i]);
	find_oracle_codes(text, found);
	for (const char *at = text; *at;) {
		const size_t length = strcspn(at, "\n");
		const size_t kept = (size_t)ipck_min(length, LINE - 1);

		memcpy(line, at, kept);
		line[kept] = '\0';
		find_calls(line, before, found, symptoms);
		find_details(line, before, found, symptoms);
		strlcpy(before, line, sizeof(before));
		at += length;
		if (*at == '\n')
			at++;
	}
	symptoms->excluded = find_excluded(found);
}
