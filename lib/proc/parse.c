/* The text of a process's stat, status and maps. */
#include <errno.h>
#include <linux/capability.h>
#include <signal.h>
#include <string.h>
#include <sys/sysmacros.h>

#include "base/array.h"
#include "base/number.h"
#include "base/scan.h"
#include "proc/reader.h"

/* The kernel's flags of a task, in field 9 of stat. proc(5) numbers the fields. */
enum {
	PF_EXITING = 0x4,
	PF_FORKNOEXEC = 0x40,
	PF_KTHREAD = 0x200000,
};

/* Address randomisation gives each exec other addresses, while a fork keeps them. */
static void scan_layout(struct ipck_scan *scan, struct ipck_process *process)
{
	ipck_scan_skip(scan, 3); /* vsize to rsslim */
	const uint64_t code = ipck_scan_u64(scan);

	ipck_scan_skip(scan, 1); /* endcode */
	const uint64_t stack = ipck_scan_u64(scan);

	process->layout = stack ? stack ^ (code << 16) : 0;
}

int ipck_proc_parse_stat(const char *text, struct ipck_process *process,
			 struct ipck_stat_extras *extras)
{
	/* The name may hold any byte, brackets and newlines too. */
	const char *open = strchr(text, '(');
	const char *close = strrchr(text, ')');

	if (!open || !close)
		return -EBADMSG;
	if (close < open || close[1] != ' ')
		return -EBADMSG;
	struct ipck_scan scan = { .at = close + 1 };

	memset(process->command, 0, sizeof(process->command));
	memcpy(process->command, open + 1,
	       (size_t)ipck_min((uint64_t)(close - open - 1), sizeof(process->command) - 1));
	process->zombie = close[2] == 'Z' || close[2] == 'X';
	ipck_scan_skip(&scan, 1); /* state */
	process->ppid = ipck_scan_i32(&scan);
	process->pgid = ipck_scan_i32(&scan);
	process->sid = ipck_scan_i32(&scan);
	ipck_scan_skip(&scan, 2); /* tty_nr, tpgid */
	const uint64_t flags = ipck_scan_u64(&scan);

	process->zombie |= (flags & PF_EXITING) != 0;
	process->forked = flags & PF_FORKNOEXEC;
	extras->kernel_thread = flags & PF_KTHREAD;
	ipck_scan_skip(&scan, 1); /* minflt */
	/* cminflt counts the page faults of the children that it has waited for. */
	process->had_children = ipck_scan_u64(&scan) > 0;
	ipck_scan_skip(&scan, 8); /* majflt to nice */
	extras->threads = ipck_scan_u64(&scan);
	ipck_scan_skip(&scan, 1); /* itrealvalue */
	extras->start_ticks = ipck_scan_u64(&scan);
	scan_layout(&scan, process);
	ipck_scan_skip(&scan, 4); /* kstkesp to blocked */
	/* The children of a process that ignores SIGCHLD leave no trace, so assume some. */
	process->had_children |= ipck_scan_u64(&scan) >> (SIGCHLD - 1) & 1;
	return scan.failed ? -EBADMSG : 0;
}

static int scan_ids(struct ipck_scan *scan, uint32_t *ids)
{
	for (size_t i = 0; i < IPCK_ID_KINDS; i++)
		ids[i] = ipck_scan_u32(scan);
	return scan->failed ? -EBADMSG : 0;
}

static int scan_groups(struct ipck_scan *scan, struct ipck_process *process)
{
	for (;;) {
		const uint32_t gid = ipck_scan_u32(scan);

		if (scan->failed)
			return 0;
		uint32_t *slot = IPCK_APPEND(process->groups, process->group_count);

		if (!slot)
			return -ENOMEM;
		*slot = gid;
	}
}

int ipck_proc_parse_status_line(char *line, void *status)
{
	struct ipck_status *to = status;
	struct ipck_process *process = to->process;
	char *const colon = strchr(line, ':');

	if (!colon)
		return 0;
	struct ipck_scan scan = { .at = colon + 1 };

	*colon = '\0';
	if (strcmp(line, "Uid") == 0)
		return scan_ids(&scan, process->uids);
	if (strcmp(line, "Gid") == 0)
		return scan_ids(&scan, process->gids);
	if (strcmp(line, "Groups") == 0)
		return scan_groups(&scan, process);
	/* The last number of NSpid is the pid in its own namespace. */
	if (strcmp(line, "NSpid") == 0 && strrchr(scan.at, '\t'))
		process->is_init = strcmp(strrchr(scan.at, '\t'), "\t1") == 0;
	else if (strcmp(line, "VmSize") == 0)
		to->fixed_kib += ipck_scan_u64(&scan);
	else if (strcmp(line, "VmData") == 0 || strcmp(line, "VmStk") == 0)
		to->fixed_kib -= ipck_scan_u64(&scan);
	else if (strcmp(line, "VmLib") == 0)
		to->library_kib = ipck_scan_u64(&scan);
	if (strcmp(line, "CapPrm") != 0)
		return 0;
	process->privileged = ipck_scan_number(&scan, 16) >> CAP_IPC_OWNER & 1;
	return IPCK_STATUS_COMPLETE;
}

int ipck_proc_parse_mapping(const char *line, struct ipck_mapping *mapping)
{
	struct ipck_scan scan = { .at = line };

	mapping->start = ipck_scan_number(&scan, 16);
	ipck_scan_expect(&scan, '-');
	mapping->end = ipck_scan_number(&scan, 16);
	ipck_scan_blanks(&scan);
	mapping->executable = strnlen(scan.at, 3) == 3 && scan.at[2] == 'x';
	ipck_scan_skip(&scan, 2);
	const unsigned int major = (unsigned int)ipck_scan_number(&scan, 16);

	ipck_scan_expect(&scan, ':');
	mapping->device = makedev(major, (unsigned int)ipck_scan_number(&scan, 16));
	mapping->inode = ipck_scan_u64(&scan);
	ipck_scan_blanks(&scan);
	mapping->path = scan.at;
	return scan.failed || mapping->end < mapping->start ? -EBADMSG : 0;
}
