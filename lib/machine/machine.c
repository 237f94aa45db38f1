#include "machine/machine.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/array.h"
#include "base/dropins.h"
#include "base/file.h"
#include "base/system.h"
#include "machine/solaris.h"

enum {
	EXTENDED_IPCMNI = 1 << 24
};

void ipck_string_list_add(struct ipck_string_list *notes, const char *format, ...)
{
	va_list arguments;
	char *line;

	va_start(arguments, format);
	const int length = vasprintf(&line, format, arguments);

	va_end(arguments);
	if (length >= 0 && IPCK_APPEND(notes->lines, notes->count)) {
		notes->lines[notes->count - 1] = line;
		return;
	}
	if (length >= 0)
		free(line);
	notes->failed = true;
}

void ipck_string_list_free(struct ipck_string_list *notes)
{
	for (size_t i = 0; i < notes->count; i++)
		free(notes->lines[i]);
	free(notes->lines);
	*notes = (struct ipck_string_list){ 0 };
}

static int count_queue(int dir, const char *name, void *count)
{
	(void)dir;
	(void)name;
	++*(uint64_t *)count;
	return 0;
}

void ipck_machine_read(const struct ipck_posix_dirs *dirs, struct ipck_machine *machine)
{
	struct ipck_limit_value *queues = &machine->limits.of[IPCK_QUEUES_MAX];
	char options[4096];
	uint64_t forced = 0;

	*machine = (struct ipck_machine){ .origin = IPCK_FROM_KERNEL };
	ipck_limits_read(IPCK_SYSV_TYPES | IPCK_TYPE_BIT(IPCK_PMSG), &machine->limits);
	ipck_limits_count(&machine->limits);
	queues->counted = dirs->mqueue >= 0 &&
			  ipck_file_entries(dirs->mqueue, ".", count_queue, &queues->used) == 0;
	ipck_file_read_or_empty(AT_FDCWD, "/proc/cmdline", options, sizeof(options));
	machine->most_ids = strstr(options, "ipcmni_extend") ? EXTENDED_IPCMNI : IPCK_IPCMNI;
	forced = ipck_file_number_or(AT_FDCWD, "/proc/sys/kernel/shm_rmid_forced", forced);
	machine->rmid_forced = forced;
}

static void read_logind_line(char *line, struct ipck_position at, void *remove_ipc)
{
	char *const name = strsep(&line, "=");

	(void)at;
	if (!line || strcmp(ipck_text_trim(name), "RemoveIPC") != 0)
		return;
	line = ipck_text_trim(line);
	const bool off = (*line && strchr("0nNfF", *line)) || strcasecmp(line, "off") == 0;

	*(enum ipck_remove_ipc *)remove_ipc = off ? IPCK_LOGIND_KEEPS : IPCK_LOGIND_REMOVES;
}

void ipck_machine_read_rest(uint64_t huge_page_size, const struct ipck_posix_dirs *container,
			    struct ipck_machine *machine)
{
	static const char main_file[] = "/etc/systemd/logind.conf";
	struct ipck_dropins dropins = { 0 };

	ipck_memory_read(huge_page_size, container, &machine->memory);
	if (container)
		return;
	machine->remove_ipc =
		access("/run/systemd/system", F_OK) == 0 ? IPCK_LOGIND_REMOVES : IPCK_NO_LOGIND;
	ipck_text_each_line(access(main_file, F_OK) == 0 ? main_file
							 : "/usr/lib/systemd/logind.conf",
			    read_logind_line, &machine->remove_ipc);
	ipck_dropins_add_system(&dropins, "systemd/logind.conf.d");
	for (size_t i = 0; i < dropins.count; i++)
		ipck_text_each_line(dropins.paths[i], read_logind_line, &machine->remove_ipc);
	ipck_dropins_free(&dropins);
}

/* By the first line that only one of the formats can have. */
static enum ipck_origin recognise(const char *text)
{
	for (const char *line = text; *line; line += strcspn(line, "\n")) {
		line += strspn(line, " \t\n");
		if (strncasecmp(line, "max ", 4) == 0 || strncmp(line, "------", 6) == 0)
			return IPCK_FROM_IPCS;
		if (ipck_solaris_is_line(line))
			return IPCK_FROM_SOLARIS;
	}
	return IPCK_FROM_SYSCTL;
}

bool ipck_machine_load(const char *path, struct ipck_machine *machine, struct ipck_problem *problem)
{
	struct ipck_text_budget budget = { 0 };
	char *text;

	if (!ipck_text_load(path, &budget, &text, problem))
		return false;
	if (!text[strspn(text, " \t\n")]) {
		free(text);
		return ipck_complain(problem, (struct ipck_position){ path, 0 },
				     "the file is empty");
	}
	*machine = (struct ipck_machine){ .origin = recognise(text),
					  .limits.page_size = ipck_self_page_size(),
					  .most_ids = IPCK_IPCMNI,
					  .memory = { .huge_page_size = 2 << 20,
						      .usual_huge_size = true,
						      .lockable = UINT64_MAX } };
	const bool ok = machine->origin == IPCK_FROM_SOLARIS
				? ipck_solaris_parse(text, path, machine, problem)
			: machine->origin == IPCK_FROM_IPCS
				? ipck_saved_ipcs_parse(text, path, machine, problem)
				: ipck_sysctl_parse(text, path, machine, problem);

	free(text);
	return ok;
}

uint64_t ipck_machine_cap(const struct ipck_machine *machine, enum ipck_limit limit)
{
	const uint64_t most = ipck_limit_info(limit)->most;

	if (machine->origin == IPCK_FROM_SOLARIS)
		return ipck_solaris_limits[limit].most;
	return most == IPCK_IPCMNI ? machine->most_ids : most;
}

const char *ipck_machine_setting(const struct ipck_machine *machine, enum ipck_limit limit)
{
	return machine->origin == IPCK_FROM_SOLARIS ? ipck_solaris_limits[limit].name
						    : ipck_limit_info(limit)->sysctl;
}
