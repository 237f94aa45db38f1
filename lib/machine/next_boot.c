#include "machine/next_boot.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/dropins.h"
#include "base/text.h"
#include "base/text_file.h"
#include "machine/sysctl.h"

#define SYSCTL_CONF "/etc/sysctl.conf"

struct boot {
	struct ipck_sysctls sysctls;
	struct ipck_string_list *notes;
};

/* A bad line is passed over, as it is at boot. It gets a note if it is about IPC. */
static void read_line(char *line, struct ipck_position at, void *context)
{
	static const char *const ipc_words[] = { "shm", "sem", "msg", NULL };
	const bool is_about_ipc = ipck_text_contains_any(line, ipc_words);
	struct boot *boot = context;
	struct ipck_sysctls changed = boot->sysctls;
	struct ipck_problem problem;

	if (ipck_sysctl_parse_line(line, at, &changed, &problem) == 0)
		boot->sysctls = changed;
	else if (is_about_ipc)
		ipck_string_list_add(boot->notes, "%s; the next boot may not apply it.",
				     problem.text);
}

static bool leads_to_sysctl_conf(const char *path)
{
	char *const target = realpath(path, NULL);
	const bool leads = target && strcmp(target, SYSCTL_CONF) == 0;

	free(target);
	return leads;
}

static int read_files(const struct ipck_dropins *dropins, struct boot *boot)
{
	bool sysctl_conf_was_read = false;

	for (size_t i = 0; i < dropins->count; i++) {
		const int error = ipck_text_each_line(dropins->paths[i], read_line, boot);

		if (error < 0)
			return error;
		if (leads_to_sysctl_conf(dropins->paths[i]))
			sysctl_conf_was_read = true;
	}
	/* systemd reads sysctl.conf through a link in sysctl.d. procps reads it last. */
	if (sysctl_conf_was_read)
		return 0;
	return ipck_text_each_line(SYSCTL_CONF, read_line, boot);
}

static void note_change(const struct boot *boot, unsigned int index, const char *name,
			uint64_t running)
{
	const struct ipck_sysctl_slot *slot = &boot->sysctls.of[index];

	if (!slot->set || slot->value == running)
		return;
	ipck_string_list_add(
		boot->notes,
		"The next boot changes %s (%s) from %" PRIu64 " to %" PRIu64 ": %s:%u wins.", name,
		ipck_sysctl_key(index), running, slot->value, slot->from.path, slot->from.line);
}

static void review_set_limit(const struct ipck_machine *machine, const struct boot *boot,
			     enum ipck_limit limit)
{
	const struct ipck_limit_value *running = &machine->limits.of[limit];
	const struct ipck_sysctl_slot *slot = &boot->sysctls.of[limit];
	const struct ipck_word name = ipck_limit_key(limit);

	if (!slot->set || !running->known)
		return;
	if (slot->value != running->value && slot->value > ipck_machine_cap(machine, limit))
		ipck_string_list_add(boot->notes,
				     "%s:%u sets %s to %" PRIu64
				     ", which the kernel will refuse at the next boot.",
				     slot->from.path, slot->from.line, name.text, slot->value);
	else
		note_change(boot, limit, name.text, running->value);
}

static void review_unset_limit(const struct ipck_machine *machine, const struct boot *boot,
			       enum ipck_limit limit)
{
	const struct ipck_limit_value *running = &machine->limits.of[limit];
	const uint64_t initial = ipck_limit_info(limit)->initial;

	if (boot->sysctls.of[limit].set || !running->known)
		return;
	if (running->value > initial && !ipck_limit_is_unlimited(&machine->limits, limit))
		ipck_string_list_add(
			boot->notes,
			"No sysctl.d file sets %s, so the next boot lowers it to %" PRIu64 ".",
			ipck_limit_key(limit).text, initial);
}

static void compare(const struct ipck_machine *machine, const struct boot *boot)
{
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++)
		review_set_limit(machine, boot, limit);
	note_change(boot, IPCK_SYSCTL_RMID_FORCED, "shm_rmid_forced", machine->rmid_forced ? 1 : 0);
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++)
		review_unset_limit(machine, boot, limit);
}

int ipck_machine_review_boot(const struct ipck_machine *machine, struct ipck_string_list *notes)
{
	struct boot boot = { .notes = notes };
	struct ipck_dropins dropins = { 0 };
	int error = ipck_dropins_add_system(&dropins, "sysctl.d");

	if (!error)
		error = read_files(&dropins, &boot);
	if (!error)
		compare(machine, &boot);
	ipck_dropins_free(&dropins);
	return error < 0 ? error : notes->error;
}
