#include "machine/solaris.h"

#include <inttypes.h>
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "base/parse.h"

/* Sizes in the 32-bit kernel. */
enum {
	PAGE = 8192,
	WORD = 4,
	MUTEX = 8,
	SEGMENT_RECORD = 112,
	SET_RECORD = 84,
	SEMAPHORE_RECORD = 16,
	UNDO_RECORD = 16,
};

const struct ipck_tunable_info ipck_solaris_limits[IPCK_LIMIT_COUNT] = {
	[IPCK_SHMMAX] = { "shmsys:shminfo_shmmax", 1048576, UINT32_MAX },
	[IPCK_SHMMNI] = { "shmsys:shminfo_shmmni", 100, INT32_MAX },
	[IPCK_SEMMSL] = { "semsys:seminfo_semmsl", 25, UINT16_MAX },
	[IPCK_SEMMNS] = { "semsys:seminfo_semmns", 60, INT32_MAX },
	[IPCK_SEMOPM] = { "semsys:seminfo_semopm", 10, INT32_MAX },
	[IPCK_SEMMNI] = { "semsys:seminfo_semmni", 10, 65536 },
	[IPCK_MSGMAX] = { "msgsys:msginfo_msgmax", 2048, INT32_MAX },
	[IPCK_MSGMNB] = { "msgsys:msginfo_msgmnb", 4096, INT32_MAX },
	[IPCK_MSGMNI] = { "msgsys:msginfo_msgmni", 50, INT32_MAX },
};

const struct ipck_tunable_info ipck_solaris_tunables[IPCK_TUNABLE_COUNT] = {
	[IPCK_SOLARIS_SHMMIN] = { "shmsys:shminfo_shmmin", 1, UINT32_MAX },
	[IPCK_SOLARIS_SHMSEG] = { "shmsys:shminfo_shmseg", 6, INT16_MAX },
	[IPCK_SOLARIS_SEMMAP] = { "semsys:seminfo_semmap", 10, INT32_MAX },
	[IPCK_SOLARIS_SEMMNU] = { "semsys:seminfo_semmnu", 30, INT32_MAX },
	[IPCK_SOLARIS_SEMUME] = { "semsys:seminfo_semume", 10, INT32_MAX },
	[IPCK_SOLARIS_SEMUSZ] = { "semsys:seminfo_semusz", 96, INT32_MAX },
	[IPCK_SOLARIS_SEMVMX] = { "semsys:seminfo_semvmx", 32767, UINT16_MAX },
	[IPCK_SOLARIS_SEMAEM] = { "semsys:seminfo_semaem", 16384, INT16_MAX },
	/* It depends on the memory; this is a typical figure. */
	[IPCK_SOLARIS_NPROCS] = { "max_nprocs", 1962, INT32_MAX },
};

static bool is_command(const char *line, const char *command)
{
	const size_t length = strlen(command);

	return strncasecmp(line, command, length) == 0 && line[length] &&
	       strchr(" \t:", line[length]);
}

bool ipck_solaris_is_line(const char *line)
{
	static const char *const commands[] = { "set",	     "set32",	"set64",
						"forceload", "exclude", "include",
						"moddir",    "rootdev", "rootfs" };

	for (size_t i = 0; i < IPCK_COUNT(commands); i++) {
		if (is_command(line, commands[i]))
			return true;
	}
	/* A comment; a sysctl glob would go on with a dot. */
	return line[0] == '*' && line[1] != '.';
}

static uint64_t *find_variable(struct ipck_machine *machine, const char *name)
{
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		if (ipck_solaris_limits[limit].name &&
		    strcasecmp(name, ipck_solaris_limits[limit].name) == 0) {
			machine->assumed[limit] = false;
			return &machine->limits.of[limit].value;
		}
	}
	for (enum ipck_tunable each = 0; each < IPCK_TUNABLE_COUNT; each++) {
		if (strcasecmp(name, ipck_solaris_tunables[each].name) == 0)
			return &machine->tunables[each];
	}
	return NULL;
}

static bool parse_set(char *text, struct ipck_position at, struct ipck_machine *machine,
		      struct ipck_problem *problem)
{
	char name[64] = "";
	size_t length = 0;

	for (; *text && !strchr("=|&", *text); text++) {
		if (*text != ' ' && *text != '\t' && length + 1 < sizeof(name))
			name[length++] = *text;
	}
	uint64_t *variable = find_variable(machine, name);

	if (!variable && (strcasestr(name, "shmsys") || strcasestr(name, "semsys") ||
			  strcasestr(name, "shminfo") || strcasestr(name, "seminfo")))
		return ipck_complain(problem, at, "'%s' is not a tunable with a value", name);
	if (!variable)
		return true;
	text[strcspn(text, "*#/")] = '\0';
	if (*text != '=' ||
	    ipck_parse_unsigned(ipck_text_trim(text + 1), 0, UINT64_MAX, variable) < 0)
		return ipck_complain(problem, at, "%s needs '=' and a number, not '%.80s'", name,
				     text);
	return true;
}

bool ipck_solaris_parse(char *text, const char *path, struct ipck_machine *machine,
			struct ipck_problem *problem)
{
	struct ipck_position at = { path, 0 };

	machine->limits.page_size = PAGE;
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		machine->limits.of[limit].known = machine->assumed[limit] =
			ipck_solaris_limits[limit].name;
		machine->limits.of[limit].value = ipck_solaris_limits[limit].initial;
	}
	for (enum ipck_tunable each = 0; each < IPCK_TUNABLE_COUNT; each++)
		machine->tunables[each] = ipck_solaris_tunables[each].initial;
	for (char *line; (line = ipck_text_line(&text, &at));) {
		if (strncasecmp(line, "set", 3) == 0 && ipck_solaris_is_line(line)) {
			if (!parse_set(line + strcspn(line, " \t:") + 1, at, machine, problem))
				return false;
		} else if (*line && !strchr("*#/", *line) && !ipck_solaris_is_line(line)) {
			return ipck_complain(problem, at, "'%.80s' is no command of /etc/system",
					     line);
		}
	}
	return true;
}

uint64_t ipck_solaris_kernel_memory(const struct ipck_machine *machine, enum ipck_type type)
{
	const struct ipck_limit_value *of = machine->limits.of;
	const uint64_t *tunables = machine->tunables;

	if (type == IPCK_SHM)
		return ipck_multiply(of[IPCK_SHMMNI].value, SEGMENT_RECORD + MUTEX);
	/* The kernel works out semusz for itself, whatever the file says. */
	const uint64_t undo_size =
		ipck_multiply(ipck_add(tunables[IPCK_SOLARIS_SEMUME], 1), UNDO_RECORD);
	const uint64_t sets =
		ipck_min(of[IPCK_SEMMNI].value, ipck_solaris_limits[IPCK_SEMMNI].most);
	const uint64_t words = ipck_add(tunables[IPCK_SOLARIS_NPROCS],
					ipck_multiply(undo_size, tunables[IPCK_SOLARIS_SEMMNU]));

	return ipck_add(ipck_add(ipck_multiply(of[IPCK_SEMMNS].value, SEMAPHORE_RECORD),
				 sets * (SET_RECORD + MUTEX)),
			ipck_multiply(words, WORD));
}

void ipck_solaris_review(const struct ipck_machine *machine, struct ipck_string_list *notes)
{
	const struct ipck_limit_value *of = machine->limits.of;
	const uint64_t *tunables = machine->tunables;
	const uint64_t sets = of[IPCK_SEMMNI].value;
	const uint64_t product = ipck_multiply(sets, of[IPCK_SEMMSL].value);

	if (tunables[IPCK_SOLARIS_SEMMAP] < product)
		ipck_string_list_add(notes,
				     "semmap (%" PRIu64 ") is below %s; make it %" PRIu64
				     ", or the map may overflow.",
				     tunables[IPCK_SOLARIS_SEMMAP],
				     tunables[IPCK_SOLARIS_SEMMAP] < sets
					     ? "semmni, which it must never be"
					     : "semmni x semmsl",
				     product);
	if (tunables[IPCK_SOLARIS_SEMMNU] < sets)
		ipck_string_list_add(
			notes,
			"semmnu is below semmni, so not every set can have an undo structure.");
	if (of[IPCK_SEMOPM].value < of[IPCK_SEMMSL].value)
		ipck_string_list_add(
			notes,
			"semopm is below semmsl, so one call cannot operate on a whole set.");
	if (tunables[IPCK_SOLARIS_SEMVMX] > INT16_MAX)
		ipck_string_list_add(
			notes, "semvmx is above 32767, which is more than SEM_UNDO can take back.");
	if (tunables[IPCK_SOLARIS_SEMAEM] > INT16_MAX)
		ipck_string_list_add(notes,
				     "semaem is above 32767, which is all that it can hold.");
	if (tunables[IPCK_SOLARIS_SEMUSZ] != ipck_solaris_tunables[IPCK_SOLARIS_SEMUSZ].initial)
		ipck_string_list_add(
			notes, "Setting semusz has no effect: the kernel derives it from semume.");
	ipck_string_list_add(notes,
			     "These tables take about %" PRIu64
			     " bytes of kernel memory for segments and %" PRIu64
			     " for semaphores. Each may use a quarter of it at most.",
			     ipck_solaris_kernel_memory(machine, IPCK_SHM),
			     ipck_solaris_kernel_memory(machine, IPCK_SEM));
}
