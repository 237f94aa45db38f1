#include "machine/linux.h"

#include <inttypes.h>

#include "base/number.h"

uint64_t ipck_linux_cap(const struct ipck_machine *machine, enum ipck_limit limit)
{
	const uint64_t most = ipck_limit_info(limit)->most;

	return most == IPCK_IPCMNI ? machine->most_ids : most;
}

const char *ipck_linux_setting(enum ipck_limit limit)
{
	return ipck_limit_info(limit)->sysctl;
}

void ipck_linux_write_setting(const char *setting, uint64_t value, struct ipck_string_list *lines)
{
	ipck_string_list_add(lines, "%s = %" PRIu64, setting, value);
}

static void write_kernel_sem(const struct ipck_machine *machine, struct ipck_string_list *lines,
			     struct ipck_string_list *remarks)
{
	const struct ipck_limit_value *of = machine->limits.of;

	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		if (ipck_limit_info(limit)->field && !of[limit].known) {
			ipck_string_list_add(
				remarks,
				"kernel.sem must be raised, but not all of its four values are known");
			return;
		}
	}
	ipck_string_list_add(lines, "kernel.sem = %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64,
			     of[IPCK_SEMMSL].value, of[IPCK_SEMMNS].value, of[IPCK_SEMOPM].value,
			     ipck_min(of[IPCK_SEMMNI].value, machine->most_ids));
}

void ipck_linux_write_changes(const struct ipck_machine *before, const struct ipck_machine *after,
			      struct ipck_string_list *lines, struct ipck_string_list *remarks)
{
	bool kernel_sem_changed = false;

	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		const struct ipck_limit_info *info = ipck_limit_info(limit);
		const uint64_t value = after->limits.of[limit].value;

		if (value == before->limits.of[limit].value)
			continue;
		if (info->field)
			kernel_sem_changed = true;
		else
			ipck_linux_write_setting(info->sysctl, value, lines);
	}
	if (kernel_sem_changed)
		write_kernel_sem(after, lines, remarks);
}
