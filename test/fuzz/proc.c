/* The tables of /proc, a process's name, status and maps, and the escaping of what they hold. */
#include "common/output/escape.h"
#include "common/output/utf8.h"
#include "fuzz.h"
#include "ipc/sysv_table.h"
#include "proc/reader.h"

FUZZ
{
	char *const text = as_text(data, size);
	char *const safe = escaped_copy(text, "");
	struct ipck_process process = { 0 };
	struct ipck_stat_extras extras;
	struct ipck_mapping mapping;
	struct ipck_object object;

	for (enum ipck_type type = 0; type <= IPCK_MSG; type++)
		HOLDS(ipck_table_parse_row(type, text, &object) < 0 || object.type == type);
	HOLDS(ipck_proc_parse_mapping(text, &mapping) < 0 ||
	      (mapping.start <= mapping.end && mapping.path <= text + size));
	HOLDS(ipck_proc_parse_stat(text, &process, &extras) <= 0);
	HOLDS(strlen(process.command) < IPCK_COMMAND_SIZE);
	for (const char *c = safe; *c; c += utf8_length(c))
		HOLDS(utf8_length(c) && (unsigned char)*c >= ' ' && *c != 0x7f);
	struct ipck_status status = { .process = &process };

	HOLDS(ipck_proc_parse_status_line(text, &status) <= IPCK_STATUS_COMPLETE);
	free(process.groups);
	free(safe);
	free(text);
	return 0;
}
