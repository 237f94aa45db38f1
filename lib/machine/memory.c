#include "machine/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/sysinfo.h>

#include "base/file.h"
#include "base/number.h"
#include "base/scan.h"

/* The number after a label that starts a line, or 0. */
static uint64_t labelled(const char *text, const char *label)
{
	const char *found = strstr(text, label);

	return found ? ipck_scan_u64(&(struct ipck_scan){ .at = found + strlen(label) }) : 0;
}

static uint64_t number_in(const char *folder, const char *name, uint64_t otherwise)
{
	char path[PATH_MAX + 64];

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	otherwise = ipck_file_number_or(AT_FDCWD, path, otherwise);
	return otherwise;
}

static void read_meminfo(const char *text, struct ipck_memory *memory)
{
	const uint64_t mode = number_in("/proc/sys/vm", "overcommit_memory", IPCK_OVERCOMMIT_GUESS);
	/* A user's allocations must also leave root's reserve. */
	const uint64_t reserve = number_in("/proc/sys/vm", "admin_reserve_kbytes", 0) * IPCK_KIB;
	struct sysinfo system;

	if (sysinfo(&system) == 0) {
		const uint64_t available = labelled(text, "\nMemAvailable:") * IPCK_KIB;

		memory->ram = (struct ipck_pool){
			true, (uint64_t)system.totalram * system.mem_unit,
			available ? available : (uint64_t)system.freeram * system.mem_unit
		};
		memory->swap = (uint64_t)system.totalswap * system.mem_unit;
	}
	memory->overcommit = (enum ipck_overcommit)ipck_min(mode, IPCK_OVERCOMMIT_NEVER);
	memory->commit.size = labelled(text, "\nCommitLimit:") * IPCK_KIB;
	memory->commit.known = memory->commit.size;
	memory->commit.free = ipck_subtract(memory->commit.size,
					    labelled(text, "\nCommitted_AS:") * IPCK_KIB + reserve);
}

static void read_huge_pages(const char *text, uint64_t size, struct ipck_memory *memory)
{
	const uint64_t usual = labelled(text, "\nHugepagesize:") * IPCK_KIB;
	uint64_t total = labelled(text, "\nHugePages_Total:"),
		 unused = labelled(text, "\nHugePages_Free:");
	uint64_t reserved = labelled(text, "\nHugePages_Rsvd:"),
		 surplus = labelled(text, "\nHugePages_Surp:");
	uint64_t more = number_in("/proc/sys/vm", "nr_overcommit_hugepages", 0);
	const uint64_t group = number_in("/proc/sys/vm", "hugetlb_shm_group", UINT64_MAX);
	char folder[80];

	if (size && size != usual) {
		snprintf(folder, sizeof(folder), "/sys/kernel/mm/hugepages/hugepages-%" PRIu64 "kB",
			 size / IPCK_KIB);
		total = number_in(folder, "nr_hugepages", 0);
		unused = number_in(folder, "free_hugepages", 0);
		reserved = number_in(folder, "resv_hugepages", 0);
		surplus = number_in(folder, "surplus_hugepages", 0);
		more = number_in(folder, "nr_overcommit_hugepages", 0);
	}
	memory->usual_huge_size = !size || size == usual;
	memory->huge_page_size = size ? size : usual ? usual : 2 * IPCK_MIB;
	memory->huge = (struct ipck_pool){ *text, total,
					   ipck_add(ipck_subtract(unused, reserved),
						    ipck_subtract(more, surplus)) };
	memory->huge_group_known = group != UINT64_MAX;
	memory->huge_group = (uint32_t)group;
}

static void read_cgroup(const char *folder, bool first_version, struct ipck_memory *memory)
{
	const uint64_t size = number_in(
		folder, first_version ? "memory.limit_in_bytes" : "memory.max", UINT64_MAX);
	char path[PATH_MAX + 16];
	char text[8192];

	if (size >= INT64_MAX / 2)
		return;
	snprintf(path, sizeof(path), "%s/memory.stat", folder);
	ipck_file_read_or_empty(AT_FDCWD, path, text, sizeof(text));
	const uint64_t used =
		number_in(folder, first_version ? "memory.usage_in_bytes" : "memory.current", 0);
	const uint64_t cache =
		labelled(text, first_version ? "\ntotal_inactive_file" : "\ninactive_file") +
		labelled(text, first_version ? "\ntotal_active_file" : "\nactive_file");
	const uint64_t room = ipck_subtract(size, ipck_subtract(used, cache));
	const struct ipck_pool inner = memory->cgroup;

	memory->cgroup = (struct ipck_pool){ true, inner.known ? ipck_min(size, inner.size) : size,
					     inner.known ? ipck_min(room, inner.free) : room };
}

/* A line of /proc/PID/cgroup. The limits of every level above it apply too. */
static int read_hierarchy(char *line, void *memory)
{
	const char *controllers = strchr(line, ':');
	char *const path = controllers ? strchr(controllers + 1, ':') : NULL;
	char folder[PATH_MAX];

	if (!path)
		return 0;
	*path = '\0';
	const bool first_version = strstr(controllers, "memory");
	const char *root = first_version ? "/sys/fs/cgroup/memory" : "/sys/fs/cgroup";

	if (!first_version && controllers[1])
		return 0;
	snprintf(folder, sizeof(folder), "%s%s", root, path + 1);
	while (strlen(folder) >= strlen(root)) {
		read_cgroup(folder, first_version, memory);
		*strrchr(folder, '/') = '\0';
	}
	return 0;
}

static void read_dev_shm(const struct ipck_posix_dirs *dirs, struct ipck_memory *memory)
{
	struct statvfs space;
	struct stat status;

	/* A tmpfs without a size reports none. */
	memory->dev_shm.known = !dirs || dirs->shm != -ESRCH;
	if ((dirs ? fstatvfs(dirs->shm, &space) : statvfs("/dev/shm", &space)) == 0 &&
	    !(space.f_flag & ST_RDONLY)) {
		memory->dev_shm.size =
			space.f_blocks ? (uint64_t)space.f_blocks * space.f_frsize : UINT64_MAX;
		memory->dev_shm.free =
			space.f_blocks ? (uint64_t)space.f_bavail * space.f_frsize : UINT64_MAX;
	}
	if ((dirs ? fstat(dirs->shm, &status) : stat("/dev/shm", &status)) < 0)
		return;
	memory->dev_shm_access.restricted = !(status.st_mode & S_IWOTH);
	memory->dev_shm_access.group_may = status.st_mode & S_IWGRP;
	memory->dev_shm_access.uid = status.st_uid;
	memory->dev_shm_access.gid = status.st_gid;
}

void ipck_memory_read(uint64_t huge_page_size, const struct ipck_posix_dirs *dirs,
		      struct ipck_memory *memory)
{
	const int32_t pid = dirs ? dirs->pid : 0;
	char text[8192];
	char path[48] = "/proc/self/cgroup";
	struct rlimit lockable;

	*memory = (struct ipck_memory){ .lockable = UINT64_MAX };
	ipck_file_read_or_empty(AT_FDCWD, "/proc/meminfo", text, sizeof(text));
	read_meminfo(text, memory);
	read_huge_pages(text, huge_page_size, memory);
	if (pid)
		snprintf(path, sizeof(path), "/proc/%d/cgroup", pid);
	ipck_file_lines(AT_FDCWD, path, read_hierarchy, memory);
	read_dev_shm(dirs, memory);
	if (prlimit(pid, RLIMIT_MEMLOCK, NULL, &lockable) == 0 &&
	    lockable.rlim_cur != RLIM_INFINITY)
		memory->lockable = lockable.rlim_cur;
}

uint64_t ipck_memory_committable(const struct ipck_memory *memory)
{
	if (memory->overcommit == IPCK_OVERCOMMIT_NEVER && memory->commit.known)
		return memory->commit.free;
	if (memory->overcommit == IPCK_OVERCOMMIT_GUESS && memory->ram.known)
		return memory->ram.size + memory->swap;
	return INT64_MAX;
}
