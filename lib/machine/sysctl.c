#include "machine/sysctl.h"

#include <errno.h>
#include <fnmatch.h>
#include <string.h>

#include "base/array.h"
#include "base/parse.h"
#include "base/text.h"
#include "machine/linux.h"

#define GLOB_CHARACTERS "*?["

enum {
	KERNEL_SEM_FIELDS = 4
};

const char *ipck_sysctl_key(unsigned int index)
{
	switch (index) {
	case IPCK_SYSCTL_RMID_FORCED:
		return "kernel.shm_rmid_forced";
	case IPCK_SYSCTL_HUGE_PAGES:
		return "vm.nr_hugepages";
	case IPCK_SYSCTL_HUGE_GROUP:
		return "vm.hugetlb_shm_group";
	default:
		return ipck_limit_info(index)->sysctl;
	}
}

static unsigned int field_of(unsigned int index)
{
	return index < IPCK_LIMIT_COUNT ? ipck_limit_info(index)->field : 0;
}

static bool is_end_or_comment(const char *text)
{
	return !*text || strchr("#;", *text);
}

/* Checks all the numbers of a value, and picks the one that belongs to the sysctl `index`. */
static int read_value(const char *value, unsigned int index, uint64_t *number)
{
	const unsigned int field = field_of(index);
	const unsigned int wanted = field ? field : 1;
	const unsigned int expected = field ? KERNEL_SEM_FIELDS : 1;
	const bool is_wide = index == IPCK_SHMMAX || index == IPCK_SHMALL;
	unsigned int count = 0;

	while (!is_end_or_comment(value)) {
		const size_t length = strcspn(value, " \t");
		char word[32] = "";
		uint64_t each;

		if (length >= sizeof(word))
			return -ERANGE;
		memcpy(word, value, length);
		const int error =
			ipck_parse_unsigned(word, 0, is_wide ? UINT64_MAX : INT32_MAX, &each);

		if (error < 0)
			return error;
		count++;
		if (count == wanted)
			*number = each;
		value += length;
		value += strspn(value, " \t");
	}
	return count == expected ? 0 : -EINVAL;
}

/* A line of "-key" alone means that no glob applies to that key, not even an earlier one. */
static void exempt_from_globs(struct ipck_sysctl_slot *slot)
{
	if (!slot->named)
		slot->set = false;
	slot->named = true;
}

/* Gives the value to every sysctl that the key matches. `value` is NULL for "-key" alone. */
static int assign(struct ipck_sysctls *sysctls, const char *key, const char *value,
		  struct ipck_position at, struct ipck_problem *problem)
{
	const bool is_glob = strpbrk(key, GLOB_CHARACTERS) != NULL;

	for (unsigned int i = 0; i < IPCK_SYSCTL_COUNT; i++) {
		struct ipck_sysctl_slot *slot = &sysctls->of[i];
		const char *name = ipck_sysctl_key(i);

		if (is_glob) {
			if (slot->named || fnmatch(key, name, 0) != 0)
				continue;
		} else if (strcasecmp(key, name) != 0) {
			continue;
		} else if (strcmp(key, name) != 0) {
			return ipck_complain(problem, at, "sysctl knows '%s' only in lower case",
					     key);
		}
		if (!value) {
			exempt_from_globs(slot);
			continue;
		}
		if (read_value(value, i, &slot->value) < 0)
			return ipck_complain(
				problem, at, "%s needs %s in the kernel's range, not '%.80s'", name,
				field_of(i) ? "four plain numbers" : "one plain number", value);
		slot->set = true;
		slot->named = !is_glob;
		slot->from = at;
	}
	return 0;
}

/* Whether a key looks like that of an IPC limit, but is not one. */
static bool is_misspelt(const char *key)
{
	static const char *const prefixes[] = { "kernel.shm", "kernel.sem", "kernel.msg" };

	/* The kernel has other keys with an underscore, such as kernel.shm_next_id. */
	if (strpbrk(key, GLOB_CHARACTERS "_"))
		return false;
	for (unsigned int i = 0; i < IPCK_SYSCTL_COUNT; i++) {
		if (strcmp(key, ipck_sysctl_key(i)) == 0)
			return false;
	}
	for (size_t i = 0; i < IPCK_COUNT(prefixes); i++) {
		if (ipck_text_starts_with(key, prefixes[i]))
			return true;
	}
	return false;
}

/* Turns "/kernel/shmmax" into "kernel.shmmax". */
static char *with_dots(char *key)
{
	if (*key == '/')
		key++;
	for (char *at = key; *at; at++) {
		if (*at == '/')
			*at = '.';
	}
	return key;
}

int ipck_sysctl_parse_line(char *line, struct ipck_position at, struct ipck_sysctls *sysctls,
			   struct ipck_problem *problem)
{
	if (is_end_or_comment(line))
		return 0;
	/* Saved output of `sysctl -a` has that program's complaints in it. */
	if (ipck_text_starts_with(line, "sysctl: ") || ipck_text_starts_with(line, "error: "))
		return 0;
	const bool dashed = *line == '-';
	char *value = dashed ? line + 1 : line;
	char *key = ipck_text_trim(strsep(&value, "="));

	if (!value && !dashed)
		return ipck_complain(problem, at, "'%.80s' is not 'key = value'", key);
	if (strpbrk(key, " \t"))
		return ipck_complain(problem, at, "'%.80s' is not the name of a sysctl", key);
	key = with_dots(key);
	if (!strpbrk(key, ".*"))
		return ipck_complain(problem, at, "'%.80s' is not the name of a sysctl", key);
	if (is_misspelt(key))
		return ipck_complain(problem, at, "the kernel has no '%.80s'", key);
	return assign(sysctls, key, value ? ipck_text_trim(value) : NULL, at, problem);
}

static void fill_machine(const struct ipck_sysctls *sysctls, struct ipck_machine *machine)
{
	const struct ipck_sysctl_slot *forced = &sysctls->of[IPCK_SYSCTL_RMID_FORCED];
	const uint64_t huge_pages = sysctls->of[IPCK_SYSCTL_HUGE_PAGES].value;

	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		const struct ipck_sysctl_slot *slot = &sysctls->of[limit];

		machine->limits.of[limit].known = true;
		machine->limits.of[limit].value =
			slot->set ? slot->value : ipck_limit_info(limit)->initial;
		machine->assumed[limit] = !slot->set;
	}
	machine->rmid_forced = forced->set && forced->value;
	machine->memory.huge =
		(struct ipck_pool){ .known = true, .size = huge_pages, .free = huge_pages };
	machine->memory.huge_group_known = true;
	machine->memory.huge_group = (uint32_t)sysctls->of[IPCK_SYSCTL_HUGE_GROUP].value;
}

static int parse(char *text, const char *path, struct ipck_machine *machine,
		 struct ipck_problem *problem)
{
	struct ipck_sysctls sysctls = { 0 };
	struct ipck_position at = { .path = path };

	for (char *line; (line = ipck_text_line(&text, &at));) {
		const int error = ipck_sysctl_parse_line(line, at, &sysctls, problem);

		if (error < 0)
			return error;
	}
	fill_machine(&sysctls, machine);
	return 0;
}

const struct ipck_source ipck_sysctl_source = {
	IPCK_LINUX_SOURCE_MEMBERS,
	.parse = parse,
};
