/* What the sources that describe Linux have in common. */
#pragma once

#include "machine/machine.h"

/* The members of struct ipck_source that are the same for all of them. */
/* clang-format off */
#define IPCK_LINUX_SOURCE_MEMBERS \
	.system_name = "Linux", \
	.setting_noun = "sysctl", \
	.comment_mark = '#', \
	.has_fields = true, \
	.has_huge_pages = true, \
	.has_posix_semaphores = true, \
	.has_installer_minimums = true, \
	.cap = ipck_linux_cap, \
	.setting = ipck_linux_setting, \
	.write_setting = ipck_linux_write_setting, \
	.write_changes = ipck_linux_write_changes
/* clang-format on */

/* struct ipck_source says what each of these does. The lines are for a file in sysctl.d. */
uint64_t ipck_linux_cap(const struct ipck_machine *machine, enum ipck_limit limit);
const char *ipck_linux_setting(enum ipck_limit limit);
void ipck_linux_write_setting(const char *setting, uint64_t value, struct ipck_string_list *lines);
void ipck_linux_write_changes(const struct ipck_machine *before, const struct ipck_machine *after,
			      struct ipck_string_list *lines, struct ipck_string_list *remarks);
