/* How much of the machine this process's /proc shows. */
#include <fcntl.h>
#include <linux/capability.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/file.h"
#include "base/scan.h"
#include "base/system.h"
#include "proc/reader.h"

/* Takes a line of mountinfo. Of several mounts on /proc, the last is the one that shows. */
static int note_hidepid(char *line, void *context)
{
	bool *hidepid = context;
	struct ipck_scan scan = { .at = line };

	ipck_scan_skip(&scan, 4);
	if (strncmp(scan.at, " /proc ", strlen(" /proc ")) != 0)
		return 0;
	const char *option = strstr(line, "hidepid=");

	*hidepid = option && !strstr(line, "hidepid=0") && !strstr(line, "hidepid=off");
	return 0;
}

/* NSpid has one number for each pid namespace from that of /proc down to ours. */
static int is_nested_pid(char *line, void *unused)
{
	(void)unused;
	return strncmp(line, "NSpid:\t", 7) == 0 && strchr(line + 7, '\t');
}

static enum ipck_blindness find_blindness(int32_t self)
{
	char link[16] = "";
	bool hidepid = false;

	if (readlink("/proc/self", link, sizeof(link) - 1) < 0)
		return access("/proc/1", F_OK) == 0 ? IPCK_FOREIGN_PROC : IPCK_NO_PROC;
	if (ipck_scan_i32(&(struct ipck_scan){ .at = link }) != self ||
	    ipck_file_lines(AT_FDCWD, "/proc/self/status", is_nested_pid, NULL) > 0)
		return IPCK_FOREIGN_PROC;
	if (ipck_file_lines(AT_FDCWD, "/proc/self/mountinfo", note_hidepid, &hidepid) < 0)
		return IPCK_UNREAD_PROCESS;
	const bool is_exempt =
		hidepid && ipck_self_capable(CAP_SYS_PTRACE) && ipck_self_in_first_user_namespace();

	if (hidepid && !is_exempt)
		return IPCK_HIDEPID;
	return access("/proc/1/stat", R_OK) == 0 ? IPCK_SEES_ALL : IPCK_HIDEPID;
}

int32_t ipck_proc_read_last_pid(void)
{
	char text[128];
	struct ipck_scan scan = { .at = text };

	ipck_file_read_or_empty(AT_FDCWD, "/proc/loadavg", text, sizeof(text));
	ipck_scan_skip(&scan, 4);
	return ipck_scan_i32(&scan);
}

void ipck_proc_read_view(struct ipck_reader *reader)
{
	struct ipck_snapshot *snapshot = reader->snapshot;
	const int64_t now_ms = ipck_clock_ms(CLOCK_REALTIME);

	reader->pid_namespace = ipck_namespace_of(AT_FDCWD, "/proc/self/ns/pid");
	ipck_user_namespace_read(&reader->users);
	reader->boot_ms = now_ms - ipck_clock_ms(CLOCK_BOOTTIME);
	reader->ticks_per_second = sysconf(_SC_CLK_TCK);
	snapshot->now = now_ms / 1000;
	snapshot->self = getpid();
	snapshot->blindness = find_blindness(snapshot->self);
	/* A kernel without pid namespaces has no such link. */
	snapshot->inner_pids =
		reader->pid_namespace && reader->pid_namespace != IPCK_FIRST_PID_NAMESPACE;
}
