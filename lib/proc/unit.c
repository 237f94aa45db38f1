/* The systemd unit that a process is in, and when that service was last started. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/array.h"
#include "base/file.h"
#include "base/parse.h"
#include "base/system.h"
#include "proc/reader.h"

/* Where systemd's own cgroups are mounted: for version 2, and for version 1. */
static const char *const cgroup_roots[] = { "/sys/fs/cgroup", "/sys/fs/cgroup/systemd" };

static bool ends_with(const char *text, const char *end)
{
	const size_t length = strlen(text);

	return length > strlen(end) && strcmp(text + length - strlen(end), end) == 0;
}

/* Cuts off the cgroups that a unit has made below its own. False if the path names no unit. */
static bool cut_after_unit(char *path)
{
	while (!ends_with(path, ".service") && !ends_with(path, ".scope")) {
		char *const slash = strrchr(path, '/');

		if (!slash)
			return false;
		*slash = '\0';
	}
	return path[0] == '/';
}

/* systemd makes this link anew whenever it starts a service. Returns 0 if there is none. */
static int64_t read_run_start(int dir, const struct ipck_unit *unit)
{
	const char *outer_service = strstr(unit->cgroup, ".service/");
	const bool is_nested = outer_service || strstr(unit->cgroup, ".scope/");
	char path[PATH_MAX];
	struct stat link;

	/* A user's own systemd keeps its links elsewhere, and may reuse a system unit's name. */
	if (!ends_with(unit->name, ".service") || strstr(unit->cgroup, "/user@"))
		return 0;
	/* A unit inside another one belongs to the systemd of a container. */
	snprintf(path, sizeof(path), "%s/run/systemd/units/invocation:%s", is_nested ? "root" : "",
		 unit->name);
	if (fstatat(dir, path, &link, AT_SYMLINK_NOFOLLOW) < 0)
		return 0;
	return ipck_timespec_ms(link.st_mtim);
}

static struct ipck_unit *find_unit(struct ipck_snapshot *snapshot, int dir, const char *cgroup)
{
	for (size_t i = snapshot->unit_count; i-- > 0;) {
		if (strcmp(snapshot->units[i]->cgroup, cgroup) == 0)
			return snapshot->units[i];
	}
	struct ipck_unit *unit = calloc(1, sizeof(*unit));
	char *const path = strdup(cgroup);

	if (!unit || !path || !IPCK_APPEND(snapshot->units, snapshot->unit_count)) {
		free(unit);
		free(path);
		return NULL;
	}
	snapshot->units[snapshot->unit_count - 1] = unit;
	unit->cgroup = path;
	unit->name = strrchr(path, '/') + 1;
	unit->run_start_ms = read_run_start(dir, unit);
	unit->oldest_start_ms = INT64_MAX;
	return unit;
}

struct search {
	struct ipck_snapshot *snapshot;
	int dir;
	struct ipck_process *process;
};

/* A line is "NUMBER:CONTROLLERS:PATH". systemd's own has no controller, or "name=systemd". */
static int visit_cgroup(char *line, void *context)
{
	const struct search *search = context;
	char *path = line;

	strsep(&path, ":");
	const char *controllers = strsep(&path, ":");

	if (!path || (*controllers && strcmp(controllers, "name=systemd") != 0))
		return 0;
	if (!cut_after_unit(path))
		return 0;
	struct ipck_unit *unit = find_unit(search->snapshot, search->dir, path);

	if (!unit)
		return -ENOMEM;
	if (search->process->start_ms < unit->oldest_start_ms)
		unit->oldest_start_ms = search->process->start_ms;
	search->process->unit = unit;
	return 1;
}

int ipck_proc_read_unit(const struct ipck_reader *reader, int dir, struct ipck_process *process)
{
	struct search search = { .snapshot = reader->snapshot, .dir = dir, .process = process };

	return ipck_error_if_shortage(ipck_file_lines(dir, "cgroup", visit_cgroup, &search));
}

struct members {
	const struct ipck_snapshot *snapshot;
	struct ipck_unit *unit;
};

static int visit_member(char *line, void *context)
{
	const struct members *members = context;
	int32_t pid;

	if (ipck_parse_int32(line, &pid) < 0)
		return 0;
	const struct ipck_process *process = ipck_process_find(members->snapshot, pid);

	if (process && process->start_ms < members->unit->oldest_start_ms)
		members->unit->oldest_start_ms = process->start_ms;
	return 0;
}

/* The walk asked only some processes for their unit. The cgroup's own list has the others. */
int ipck_proc_complete_units(struct ipck_snapshot *snapshot)
{
	char path[PATH_MAX];

	for (size_t i = 0; i < snapshot->unit_count; i++) {
		struct members members = { .snapshot = snapshot, .unit = snapshot->units[i] };

		if (!members.unit->run_start_ms)
			continue;
		for (size_t r = 0; r < IPCK_COUNT(cgroup_roots); r++) {
			snprintf(path, sizeof(path), "%s%s/cgroup.procs", cgroup_roots[r],
				 members.unit->cgroup);
			const int error = ipck_file_lines(AT_FDCWD, path, visit_member, &members);

			if (ipck_error_if_shortage(error))
				return error;
		}
	}
	return 0;
}
