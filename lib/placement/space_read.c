#include "placement/space_read.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/personality.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "base/number.h"
#include "base/scan.h"
#include "base/system.h"
#include "proc/mapping.h"

#define USUAL_MMAP_MIN_ADDR (64 * IPCK_KIB)

static int add_region(char *line, void *context)
{
	struct ipck_space *space = context;
	struct ipck_mapping mapping;

	if (ipck_proc_parse_mapping(line, &mapping) < 0)
		return -EBADMSG;
	/* These two lie above the addresses that a process can map. */
	if (strcmp(mapping.path, "[vsyscall]") == 0 || strcmp(mapping.path, "[vectors]") == 0)
		return 0;
	struct ipck_region *region = IPCK_APPEND(space->regions, space->count);

	if (!region)
		return -ENOMEM;
	region->name = strdup(mapping.path);
	if (!region->name)
		return -ENOMEM;
	region->start = mapping.start;
	region->end = mapping.end;
	space->mapped += mapping.end - mapping.start;
	if (strcmp(mapping.path, "[heap]") == 0)
		space->heap_end = mapping.end;
	if (strcmp(mapping.path, "[stack]") == 0)
		space->stack_start = mapping.start;
	return 0;
}

/*
 * Finds a soft limit in the text of /proc/PID/limits. UINT64_MAX if it is "unlimited" or missing.
 */
static uint64_t soft_limit(const char *limits, const char *label)
{
	const char *row = strstr(limits, label);
	struct ipck_scan scan = { .at = row ? row + strlen(label) : "" };
	const uint64_t value = ipck_scan_u64(&scan);

	return scan.failed ? UINT64_MAX : value;
}

/*
 * No file says where the address space ends, but the stack lies just below that. The end is a page
 * below a power of two. For a 32-bit process it is a whole number of GiB, or two pages below 4 GiB.
 */
static uint64_t find_end(const struct ipck_space *space)
{
	const uint64_t highest = space->regions[space->count - 1].end;
	const uint64_t page = ipck_self_page_size();
	uint64_t power = 1;

	if (highest <= UINT32_MAX) {
		const uint64_t end =
			ipck_min(ipck_round_up(highest, IPCK_GIB), 4 * IPCK_GIB - 2 * page);

		return ipck_max(highest, end);
	}
	while (power < highest && power < UINT64_MAX / 2)
		power *= 2;
	return ipck_max(highest, power - page);
}

/* Randomisation is on unless the sysctl turns it off, or `setarch -R` has for this process. */
static bool is_randomised(int dir)
{
	char text[32];

	if (ipck_file_number_or(AT_FDCWD, "/proc/sys/kernel/randomize_va_space", 1) == 0)
		return false;
	ipck_file_read_or_empty(dir, "personality", text, sizeof(text));
	struct ipck_scan scan = { .at = text };
	const uint64_t flags = ipck_scan_number(&scan, 16);

	return !(flags & ADDR_NO_RANDOMIZE);
}

int ipck_space_read(int32_t pid, struct ipck_space *space)
{
	char path[32] = "/proc/self";
	char limits[2048];

	*space = (struct ipck_space){ .lowest = USUAL_MMAP_MIN_ADDR };
	if (pid)
		snprintf(path, sizeof(path), "/proc/%d", pid);
	const int dir = open(path, O_PATH | O_CLOEXEC);

	if (dir < 0)
		return pid && errno == ENOENT ? -ESRCH : -errno;
	const int error = ipck_file_lines(dir, "maps", add_region, space);

	ipck_file_read_or_empty(dir, "limits", limits, sizeof(limits));
	space->randomised = is_randomised(dir);
	close(dir);
	if (error)
		return error;
	if (!space->count)
		return -ENODATA;
	space->lowest = ipck_file_number_or(AT_FDCWD, "/proc/sys/vm/mmap_min_addr", space->lowest);
	/* To shmat(2) the address 0 means "anywhere", so it can never be asked for. */
	space->lowest = ipck_max(space->lowest, 1);
	space->end = find_end(space);
	space->stack_limit = soft_limit(limits, "Max stack size");
	space->mapped_limit = soft_limit(limits, "Max address space");
	return 0;
}

void ipck_space_free(struct ipck_space *space)
{
	for (size_t i = 0; i < space->count; i++)
		free(space->regions[i].name);
	free(space->regions);
}
