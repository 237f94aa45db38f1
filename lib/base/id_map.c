#include "base/id_map.h"

#include <fcntl.h>
#include <string.h>

#include "base/file.h"
#include "base/scan.h"
#include "base/system.h"

enum {
	DEFAULT_OVERFLOW_ID = 65534
};

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is that of every visitor of lines. */
static int add_range(char *line, void *context)
{
	struct ipck_id_map *map = context;
	struct ipck_scan scan = { .at = line };

	if (map->count == IPCK_ID_RANGES)
		return 0;
	struct ipck_id_range *range = &map->ranges[map->count++];

	range->inside = ipck_scan_u32(&scan);
	range->outside = ipck_scan_u32(&scan);
	range->count = ipck_scan_u32(&scan);
	return 0;
}

static int read_map(int dir, const char *path, struct ipck_id_map *map)
{
	map->count = 0;
	return ipck_file_lines(dir, path, add_range, map);
}

static bool is_same_map(const struct ipck_id_map *a, const struct ipck_id_map *b)
{
	return a->count == b->count &&
	       memcmp(a->ranges, b->ranges, a->count * sizeof(*a->ranges)) == 0;
}

void ipck_user_namespace_read(struct ipck_user_namespace *own)
{
	own->inode = ipck_namespace_of(AT_FDCWD, "/proc/self/ns/user");
	if (read_map(AT_FDCWD, "/proc/self/uid_map", &own->uids) < 0)
		own->uids.count = 0;
}

int ipck_uid_map_read(int dir, const struct ipck_user_namespace *own, struct ipck_id_map *map)
{
	const uint64_t inode = ipck_namespace_of(dir, "ns/user");
	int error = 0;

	if (inode != own->inode) {
		error = read_map(dir, "uid_map", map);
		if (!error && (inode || !is_same_map(map, &own->uids)))
			return 0;
	}
	/*
	 * The process is in our own user namespace, or its map cannot be read. Map each uid to
	 * itself. In our own namespace, uid_map is of no use: it translates to the parent
	 * namespace's uids.
	 */
	map->count = 1;
	map->ranges[0] = (struct ipck_id_range){ .inside = 0, .outside = 0, .count = UINT32_MAX };
	return ipck_error_if_shortage(error);
}

uint32_t ipck_id_map_outside(const struct ipck_id_map *map, uint32_t inside)
{
	for (size_t i = 0; i < map->count; i++) {
		const struct ipck_id_range *range = &map->ranges[i];

		if (inside >= range->inside && inside - range->inside < range->count)
			return range->outside + (inside - range->inside);
	}
	return IPCK_NO_ID;
}

static uint32_t unnamed_id(const char *map_path, const char *overflow_path)
{
	struct ipck_id_map map;
	uint64_t named = 0;
	uint64_t overflow = DEFAULT_OVERFLOW_ID;

	if (read_map(AT_FDCWD, map_path, &map) < 0)
		return IPCK_NO_ID;
	for (size_t i = 0; i < map.count; i++)
		named += map.ranges[i].count;
	if (named == UINT32_MAX)
		return IPCK_NO_ID;
	overflow = ipck_file_number_or(AT_FDCWD, overflow_path, overflow);
	return (uint32_t)overflow;
}

uint32_t ipck_unnamed_uid(void)
{
	return unnamed_id("/proc/self/uid_map", "/proc/sys/kernel/overflowuid");
}

uint32_t ipck_unnamed_gid(void)
{
	return unnamed_id("/proc/self/gid_map", "/proc/sys/kernel/overflowgid");
}
