/* Finding known errors in what was typed or in a log. */
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "base/scan.h"
#include "diagnose/errors.h"

enum {
	LINE = 1024 /* of a longer line, only the start is searched for a call */
};

/* clang-format off */
#define NAMED(code) { code, #code }
/* clang-format on */
static const struct {
	int number;
	const char *name;
} errnos[] = { NAMED(E2BIG),  NAMED(EACCES), NAMED(EAGAIN), NAMED(EEXIST), NAMED(EFAULT),
	       NAMED(EFBIG),  NAMED(EIDRM),  NAMED(EINTR),  NAMED(EINVAL), NAMED(EMFILE),
	       NAMED(ENFILE), NAMED(ENOENT), NAMED(ENOMEM), NAMED(ENOSPC), NAMED(ENOSYS),
	       NAMED(EPERM),  NAMED(ERANGE) };

static const struct {
	const char *text, *call;
} calls[] = { { "shmget", "shmget" },	 { "shmat", "shmat" },	 { "semget", "semget" },
	      { "semop", "semop" },	 { "msgget", "msgget" }, { "msgsnd", "msgsnd" },
	      { "semtimedop", "semop" }, { "sem_get", "semget" } };

static void mark(const char *code, bool *found)
{
	for (size_t i = 0; i < ipck_error_count; i++)
		found[i] |= strcmp(ipck_errors[i].code, code) == 0;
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
	const char *at = strstr(line, opening);

	if (!at || !(at = strchr(at, ',')))
		return 0;
	return ipck_scan_u64(&(struct ipck_scan){ .at = at + strspn(at, ", size=") });
}

/* PostgreSQL names the error on one line, and the call on the next. */
static void find_calls(const char *line, const char *before, bool *found,
		       struct ipck_symptoms *symptoms)
{
	for (size_t i = 0; i < IPCK_COUNT(calls); i++) {
		char code[32];

		if (!strcasestr(line, calls[i].text))
			continue;
		const char *name = errno_in(line, calls[i].text);

		if (!name && !(name = errno_in(before, calls[i].text)))
			continue;
		snprintf(code, sizeof(code), "%s %s", calls[i].call, name);
		mark(code, found);
		symptoms->bytes = ipck_max(symptoms->bytes, size_in(line, "shmget("));
		symptoms->semaphores = ipck_max(symptoms->semaphores, size_in(line, "semget("));
	}
}

/* The line after ORA-27102 has shmget's errno. PostgreSQL says how large a file was to be. */
static void find_details(const char *line, const char *before, bool *found,
			 struct ipck_symptoms *symptoms)
{
	const char *name = strstr(before, "ORA-27102") && strstr(line, "Error:")
				   ? errno_in(line, "shmget")
				   : NULL;
	const char *resize = strstr(line, "could not resize");
	char code[32];

	snprintf(code, sizeof(code), "shmget %s", name ? name : "");
	mark(code, found);
	if (resize)
		symptoms->bytes = ipck_max(symptoms->bytes, number_after(resize, "\" to"));
}

/* Those causes of a call's other errnos that are limits or memory. */
static uint32_t find_excluded(const char *call, const bool *found)
{
	uint32_t possible = 0, shown = 0;

	for (size_t i = 0; i < ipck_error_count; i++) {
		if (strncmp(ipck_errors[i].code, call, strlen(call)) == 0) {
			possible |= ipck_errors[i].causes;
			shown |= found[i] ? ipck_errors[i].causes : 0;
		}
	}
	return shown ? possible & ~shown & ((UINT32_C(1) << IPCK_CAUSE_DEV_SHM) - 1) : 0;
}

static void find_oracle_codes(const char *text, bool *found)
{
	for (const char *at = text; *at; at++) {
		char code[32];

		if (tolower((unsigned char)*at) != 'o' || strncasecmp(at, "ORA", 3) != 0)
			continue;
		struct ipck_scan scan = { .at = at + 3 + (at[3] == '-') };
		const uint32_t number = ipck_scan_u32(&scan);

		snprintf(code, sizeof(code), "ORA-%05u", number);
		if (!scan.failed)
			mark(code, found);
	}
}

void ipck_errors_find(const char *text, bool *found, struct ipck_symptoms *symptoms)
{
	char lines[2][LINE] = { "", "" };
	size_t turn = 0;

	*symptoms = (struct ipck_symptoms){ 0 };
	for (size_t i = 0; i < ipck_error_count; i++) {
		const struct ipck_error *error = &ipck_errors[i];

		found[i] = error->phrase &&
			   (strcasestr(text, error->code) || strstr(text, error->phrase));
	}
	find_oracle_codes(text, found);
	for (const char *at = text; *at; turn = !turn) {
		const size_t length = strcspn(at, "\n");

		*(char *)mempcpy(lines[turn], at, (size_t)ipck_min(length, LINE - 1)) = '\0';
		find_calls(lines[turn], lines[!turn], found, symptoms);
		find_details(lines[turn], lines[!turn], found, symptoms);
		at += length + (at[length] == '\n');
	}
	symptoms->excluded = find_excluded("shmget", found);
}
