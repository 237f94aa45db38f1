/* Saved output of `ipcs -l`, in any of its units. */
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "base/parse.h"
#include "machine/machine.h"

static const struct {
	const char *label;
	enum ipck_limit limit;
} labels[] = {
	{ "max queues system wide", IPCK_MSGMNI },
	{ "max size of message", IPCK_MSGMAX },
	{ "default max size of queue", IPCK_MSGMNB },
	{ "max number of segments", IPCK_SHMMNI },
	{ "max seg size", IPCK_SHMMAX },
	{ "max total shared memory", IPCK_SHMALL },
	{ "max number of arrays", IPCK_SEMMNI },
	{ "max semaphores per array", IPCK_SEMMSL },
	{ "max semaphores system wide", IPCK_SEMMNS },
	{ "max ops per semop call", IPCK_SEMOPM },
};

/* Any run of blanks matches a space. */
static bool starts_with(const char *text, const char *label)
{
	while (*label) {
		const size_t length = strcspn(label, " ");

		if (strncasecmp(text, label, length) != 0)
			return false;
		text += length + strspn(text + length, " \t");
		label += length + (label[length] == ' ');
	}
	return true;
}

static bool read_value(const char *label, const char *value, enum ipck_limit limit,
		       struct ipck_limits *limits)
{
	const bool sized = limit == IPCK_SHMMAX || limit == IPCK_SHMALL || limit == IPCK_MSGMAX ||
			   limit == IPCK_MSGMNB;
	const bool human = sized && !strchr(label, '(');
	const size_t length = strlen(value);
	uint64_t number = UINT64_MAX;
	char digits[32] = "";

	if (length >= sizeof(digits))
		return false;
	/* --human writes 100B, and 16E for no limit. */
	memcpy(digits, value, length - (human && length > 1 && value[length - 1] == 'B'));
	const int error = human ? ipck_parse_size(digits, &number)
				: ipck_parse_unsigned(digits, 10, UINT64_MAX, &number);

	if (error && !(human && strcmp(value, "16E") == 0))
		return false;
	if (strcasestr(label, "(kbytes)"))
		number = ipck_multiply(number, IPCK_KIB);
	if (limit == IPCK_SHMALL && !strcasestr(label, "(pages)"))
		number = number >= INT64_MAX ? ipck_limit_info(limit)->initial
					     : number / limits->page_size;
	limits->of[limit] = (struct ipck_limit_value){ .known = true, .value = number };
	return true;
}

bool ipck_saved_ipcs_parse(char *text, const char *path, struct ipck_machine *machine,
			   struct ipck_problem *problem)
{
	struct ipck_position at = { path, 0 };
	bool found = false;

	for (char *value; (value = ipck_text_line(&text, &at));) {
		const char *label = strsep(&value, "=");

		for (size_t i = 0; i < IPCK_COUNT(labels); i++) {
			if (!starts_with(label, labels[i].label))
				continue;
			if (!value || !read_value(label, ipck_text_trim(value), labels[i].limit,
						  &machine->limits))
				return ipck_complain(problem, at, "'%s' needs a number",
						     labels[i].label);
			found = true;
		}
	}
	at.line = 0;
	return found ||
	       ipck_complain(problem, at, "no limit in it; save the output of 'LC_ALL=C ipcs -l'");
}
