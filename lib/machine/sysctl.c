/* sysctl files: one given in place of the kernel, and those that the next boot applies. */
#include <fnmatch.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/dropins.h"
#include "base/parse.h"
#include "machine/machine.h"

/* The limits, and behind them the other settings that matter. */
enum {
	RMID_FORCED = IPCK_LIMIT_COUNT,
	HUGE_PAGES,
	HUGE_GROUP,
	SLOT_COUNT,
	MOST_FIELDS = 4,
};

struct slot {
	bool set;
	bool named; /* by its own key, which beats any glob */
	uint64_t value;
	struct ipck_position from;
};

static const char *key_of(unsigned int slot)
{
	static const char *const others[] = { "kernel.shm_rmid_forced", "vm.nr_hugepages",
					      "vm.hugetlb_shm_group" };

	return slot < RMID_FORCED ? ipck_limit_info(slot)->sysctl : others[slot - RMID_FORCED];
}

/* The number for one slot, out of a line's value. */
static bool read_value(const char *value, unsigned int slot, uint64_t *number)
{
	const unsigned int field = slot < RMID_FORCED ? ipck_limit_info(slot)->field : 0;
	const uint64_t most = slot == IPCK_SHMMAX || slot == IPCK_SHMALL ? UINT64_MAX : INT32_MAX;
	unsigned int count = 0;

	for (const char *at = value; *at && *at != '#' && *at != ';'; at += strspn(at, " \t")) {
		const size_t length = strcspn(at, " \t");
		char word[32] = "";
		uint64_t each;

		if (length >= sizeof(word) ||
		    ipck_parse_unsigned(memcpy(word, at, length), 0, most, &each) < 0)
			return false;
		if (++count == (field ? field : 1))
			*number = each;
		at += length;
	}
	return count == (field ? MOST_FIELDS : 1);
}

static bool assign(struct slot *slots, const char *key, const char *value, struct ipck_position at,
		   struct ipck_problem *problem)
{
	const bool glob = strpbrk(key, "*?[");

	for (unsigned int i = 0; i < SLOT_COUNT; i++) {
		if (glob ? slots[i].named || fnmatch(key, key_of(i), 0) != 0
			 : strcasecmp(key, key_of(i)) != 0)
			continue;
		if (!glob && strcmp(key, key_of(i)) != 0)
			return ipck_complain(problem, at, "sysctl knows '%s' only in lower case",
					     key);
		if (!value) {
			/* "-key" alone exempts it from globs. */
			slots[i].set &= slots[i].named;
			slots[i].named = true;
			continue;
		}
		if (!read_value(value, i, &slots[i].value))
			return ipck_complain(problem, at,
					     "%s needs %s in the kernel's range, not '%.80s'",
					     key_of(i),
					     strcmp(key_of(i), "kernel.sem") ? "one plain number"
									     : "four plain numbers",
					     value);
		slots[i] = (struct slot){ true, !glob, slots[i].value, at };
	}
	return true;
}

static bool is_misspelt(const char *key)
{
	for (unsigned int i = 0; i < SLOT_COUNT; i++) {
		if (strcmp(key, key_of(i)) == 0)
			return false;
	}
	return !strpbrk(key, "*?[_") &&
	       (strncmp(key, "kernel.shm", 10) == 0 || strncmp(key, "kernel.sem", 10) == 0 ||
		strncmp(key, "kernel.msg", 10) == 0);
}

static bool parse_line(char *line, struct slot *slots, struct ipck_position at,
		       struct ipck_problem *problem)
{
	/* Saved `sysctl -a` output has the program's complaints in it. */
	if (!*line || *line == '#' || *line == ';' || strncmp(line, "sysctl: ", 8) == 0 ||
	    strncmp(line, "error: ", 7) == 0)
		return true;
	const bool dashed = *line == '-';
	char *value = line + dashed;
	char *key = ipck_text_trim(strsep(&value, "="));

	if (!value && !dashed)
		return ipck_complain(problem, at, "'%.80s' is not 'key = value'", key);
	if (strpbrk(key, " \t"))
		return ipck_complain(problem, at, "'%.80s' is not the name of a sysctl", key);
	key += *key == '/';
	for (char *slash = key; (slash = strchr(slash, '/'));)
		*slash = '.';
	if (!strpbrk(key, ".*"))
		return ipck_complain(problem, at, "'%.80s' is not the name of a sysctl", key);
	if (is_misspelt(key))
		return ipck_complain(problem, at, "the kernel has no '%.80s'", key);
	return assign(slots, key, value ? ipck_text_trim(value) : NULL, at, problem);
}

bool ipck_sysctl_parse(char *text, const char *path, struct ipck_machine *machine,
		       struct ipck_problem *problem)
{
	struct slot slots[SLOT_COUNT] = { 0 };
	struct ipck_position at = { path, 0 };

	for (char *line; (line = ipck_text_line(&text, &at));) {
		if (!parse_line(line, slots, at, problem))
			return false;
	}
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		machine->limits.of[limit].known = true;
		machine->limits.of[limit].value =
			slots[limit].set ? slots[limit].value : ipck_limit_info(limit)->initial;
		machine->assumed[limit] = !slots[limit].set;
	}
	machine->rmid_forced = slots[RMID_FORCED].set && slots[RMID_FORCED].value;
	machine->memory.huge =
		(struct ipck_pool){ true, slots[HUGE_PAGES].value, slots[HUGE_PAGES].value };
	machine->memory.huge_group_known = true;
	machine->memory.huge_group = (uint32_t)slots[HUGE_GROUP].value;
	return true;
}

struct boot {
	struct slot slots[SLOT_COUNT];
	struct ipck_string_list *notes;
};

/* As at boot, a bad line is passed over. It gets a note if it is about IPC. */
static void read_boot_line(char *line, struct ipck_position at, void *context)
{
	const bool ours =
		strcasestr(line, "shm") || strcasestr(line, "sem") || strcasestr(line, "msg");
	struct boot *boot = context;
	struct boot trial = *boot;
	struct ipck_problem problem;

	if (parse_line(line, trial.slots, at, &problem))
		*boot = trial;
	else if (ours)
		ipck_string_list_add(boot->notes, "%s; the next boot may not apply it.",
				     problem.text);
}

static void compare_slot(const struct ipck_machine *machine, unsigned int index,
			 const struct slot *slot, struct ipck_string_list *notes)
{
	const bool is_limit = index < RMID_FORCED;
	const uint64_t running = is_limit ? machine->limits.of[index].value : machine->rmid_forced;
	const struct ipck_word name =
		is_limit ? ipck_limit_key(index) : (struct ipck_word){ "shm_rmid_forced" };

	if (!slot->set || slot->value == running || (is_limit && !machine->limits.of[index].known))
		return;
	if (is_limit && slot->value > ipck_machine_cap(machine, index))
		ipck_string_list_add(notes,
				     "%s:%u sets %s to %" PRIu64
				     ", which the kernel will refuse at the next boot.",
				     slot->from.path, slot->from.line, name.text, slot->value);
	else
		ipck_string_list_add(notes,
				     "The next boot changes %s (%s) from %" PRIu64 " to %" PRIu64
				     ": %s:%u wins.",
				     name.text, key_of(index), running, slot->value,
				     slot->from.path, slot->from.line);
}

void ipck_machine_review_boot(const struct ipck_machine *machine, struct ipck_string_list *notes)
{
	static const char old_file[] = "/etc/sysctl.conf";
	struct boot boot = { .notes = notes };
	const struct slot *slots = boot.slots;
	struct ipck_dropins dropins = { 0 };
	bool linked = false;

	ipck_dropins_add_system(&dropins, "sysctl.d");
	for (size_t i = 0; i < dropins.count; i++) {
		char *const target = realpath(dropins.paths[i], NULL);

		linked |= target && strcmp(target, old_file) == 0;
		free(target);
		ipck_text_each_line(dropins.paths[i], read_boot_line, &boot);
	}
	/* systemd reaches it through a link, in that link's turn; procps reads it last. */
	if (!linked)
		ipck_text_each_line(old_file, read_boot_line, &boot);
	for (unsigned int i = 0; i <= RMID_FORCED; i++)
		compare_slot(machine, i, &slots[i], notes);
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		const struct ipck_limit_value *running = &machine->limits.of[limit];

		if (!slots[limit].set && running->known &&
		    running->value > ipck_limit_info(limit)->initial &&
		    !ipck_limit_is_unlimited(&machine->limits, limit))
			ipck_string_list_add(
				notes,
				"No sysctl.d file sets %s, so the next boot lowers it to %" PRIu64
				".",
				ipck_limit_key(limit).text, ipck_limit_info(limit)->initial);
	}
	ipck_dropins_free(&dropins);
}
