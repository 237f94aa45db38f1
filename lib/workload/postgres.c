/*
 * PostgreSQL's needs. The costs in bytes were measured on version 15 for x86-64, by varying one
 * setting at a time under `postgres -C`, and rounded up. Those for later versions are allowances.
 */
#include "workload/postgres.h"

#include <inttypes.h>

#include "base/number.h"

enum {
	BLOCK = 8192,
	FIXED = 2 << 20,
	PER_BUFFER = BLOCK + 200,
	PER_WAL_BUFFER = BLOCK + 16,
	PER_STATUS_BUFFER = BLOCK + 256,
	PER_BACKEND = 7500,
	PER_BACKEND_IO = 48000, /* from version 18 on */
	PER_PREPARED = 6300,
	PER_WORKER = 700,
	PER_LOCK = 363,
	PER_PREDICATE_LOCK = 214,
	PER_BUCKET = 27,
	PER_SLOT = 330,
	PER_LOGICAL_WORKER = 120,
	PER_STATEMENT = 410,
	HEADER = 56,		   /* all that stays in System V memory by default */
	STATISTICS_AREA = 1 << 20, /* from version 15 on, a dynamic segment from the start */
};

static uint64_t backends(const struct ipck_postgres *cluster)
{
	const uint64_t *of = cluster->of;

	return of[IPCK_PG_CONNECTIONS] + of[IPCK_PG_WAL_SENDERS] + of[IPCK_PG_WORKERS] +
	       of[cluster->version >= 18 ? IPCK_PG_AUTOVACUUM_SLOTS : IPCK_PG_AUTOVACUUM_WORKERS] +
	       (cluster->version >= 17 ? 2 : 1);
}

static uint64_t processes(const struct ipck_postgres *cluster)
{
	const unsigned int version = cluster->version;

	return backends(cluster) + (version >= 18 ? 38 : version >= 17 ? 6 : version >= 14 ? 5 : 4);
}

/* A hash table has a power of two of buckets. */
static uint64_t lock_table(uint64_t entries, uint64_t entry_size)
{
	uint64_t buckets = 1;

	while (buckets < entries)
		buckets *= 2;
	return entries * entry_size + buckets * PER_BUCKET;
}

static uint64_t clamp(uint64_t value, uint64_t least, uint64_t most)
{
	return ipck_min(ipck_max(value, least), most);
}

/* The settings' ranges keep all of this below 2^63. */
uint64_t ipck_postgres_area(const struct ipck_postgres *cluster)
{
	const uint64_t *of = cluster->of;
	const uint64_t buffers = of[IPCK_PG_SHARED_BUFFERS] / BLOCK;
	const uint64_t wal = of[IPCK_PG_WAL_BUFFERS] ? of[IPCK_PG_WAL_BUFFERS] / BLOCK
						     : clamp(buffers / 32, 8, 2048);
	const uint64_t status = 4 * clamp(buffers / 512, 16, cluster->version >= 17 ? 1024 : 128);
	const uint64_t holders = backends(cluster) + of[IPCK_PG_PREPARED];
	const uint64_t per_process = PER_BACKEND + of[IPCK_PG_QUERY_SIZE] +
				     (cluster->version >= 18 ? PER_BACKEND_IO : 0);

	return ipck_round_up(
		FIXED + buffers * PER_BUFFER + wal * PER_WAL_BUFFER + status * PER_STATUS_BUFFER +
			processes(cluster) * per_process + of[IPCK_PG_PREPARED] * PER_PREPARED +
			of[IPCK_PG_WORKERS] * PER_WORKER +
			lock_table(holders * of[IPCK_PG_LOCKS], PER_LOCK) +
			lock_table(holders * of[IPCK_PG_PREDICATE_LOCKS], PER_PREDICATE_LOCK) +
			of[IPCK_PG_REPLICATION_SLOTS] * PER_SLOT +
			of[IPCK_PG_LOGICAL_WORKERS] * PER_LOGICAL_WORKER +
			of[IPCK_PG_STATEMENTS] * PER_STATEMENT + of[IPCK_PG_DYNAMIC_RESERVE],
		IPCK_MIB);
}

static void need_main_area(const struct ipck_postgres *cluster, const struct ipck_machine *machine,
			   struct ipck_assessment *assessment)
{
	const uint64_t area = ipck_postgres_area(cluster);
	const uint64_t huge = cluster->of[IPCK_PG_HUGE_PAGES];
	const uint64_t pages = ipck_divide_up(area, machine->memory.huge_page_size);
	struct ipck_finding *row = ipck_finding_add(assessment, "shared area", IPCK_PASS);

	row->unit = "bytes";
	row->needed = (struct ipck_amount){ true, area };
	if (cluster->of[IPCK_PG_MAIN_TYPE] == IPCK_PG_SYSV) {
		ipck_need_batch(assessment, machine, (struct ipck_batch){ IPCK_SHM, area, 1 });
		if (huge == IPCK_PG_HUGE_ON)
			ipck_finding_explain(
				ipck_finding_add(assessment, "huge_pages", IPCK_FAIL),
				"huge_pages = on does not work with shared_memory_type = sysv");
		return;
	}
	ipck_need_batch(assessment, machine, (struct ipck_batch){ IPCK_SHM, HEADER, 1 });
	ipck_need_batch(
		assessment, machine,
		(struct ipck_batch){
			IPCK_SHM,
			huge == IPCK_PG_HUGE_ON ? pages * machine->memory.huge_page_size : area, 1,
			.huge_pages =
				huge == IPCK_PG_HUGE_ON ||
				(huge == IPCK_PG_HUGE_TRY && pages <= machine->memory.huge.free),
			.anonymous = true });
	assessment->needs.huge_required = huge == IPCK_PG_HUGE_ON ? pages : 0;
	assessment->needs.huge_wanted = huge == IPCK_PG_HUGE_TRY ? pages : 0;
}

/* The table of dynamic segments, and the first of them. */
static void need_dynamic_area(const struct ipck_postgres *cluster,
			      const struct ipck_machine *machine,
			      struct ipck_assessment *assessment)
{
	const uint64_t table = 16 + 40 * (64 + 5 * backends(cluster));
	const bool statistics = cluster->version >= 15 && !cluster->of[IPCK_PG_DYNAMIC_RESERVE];

	if (cluster->of[IPCK_PG_DYNAMIC_TYPE] == IPCK_PG_POSIX)
		assessment->needs.dev_shm = ipck_round_up(table, machine->limits.page_size) +
					    (statistics ? STATISTICS_AREA : 0);
	if (cluster->of[IPCK_PG_DYNAMIC_TYPE] != IPCK_PG_SYSV)
		return;
	ipck_need_batch(assessment, machine, (struct ipck_batch){ IPCK_SHM, table, 1 });
	ipck_need_batch(assessment, machine,
			(struct ipck_batch){ IPCK_SHM, STATISTICS_AREA, statistics });
}

/* Each set has one more, which marks it. Releases of 17 differ, so take the worse of both. */
static void need_semaphores(const struct ipck_postgres *cluster, const struct ipck_machine *machine,
			    struct ipck_assessment *assessment)
{
	ipck_need_batch(assessment, machine,
			(struct ipck_batch){ IPCK_SEM, cluster->version == 17 ? 20 : 17,
					     ipck_divide_up(processes(cluster), 16) });
}

static void credit_own_objects(const struct ipck_postgres *cluster,
			       const struct ipck_machine *machine,
			       struct ipck_assessment *assessment)
{
	struct ipck_needs *needs = &assessment->needs;
	const uint64_t page = machine->limits.page_size;

	/* Apart from the main segment, it holds about what it will ask for again. */
	if (cluster->state != IPCK_PG_CRASHED) {
		for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++)
			needs->held[limit] = needs->of[limit];
		needs->held[IPCK_SHMALL] -=
			needs->batch_count ? ipck_divide_up(needs->batches[0].size, page) : 0;
		needs->memory_held = needs->memory;
		needs->huge_held = needs->huge_required + needs->huge_wanted;
		needs->dev_shm = 0;
	}
	needs->held[IPCK_SHMMNI] = ipck_max(needs->held[IPCK_SHMMNI], 1);
	needs->held[IPCK_SHMALL] += ipck_divide_up(cluster->segment_size, page);
	if (cluster->state == IPCK_PG_HEADLESS)
		ipck_finding_explain(
			ipck_finding_add(assessment, "old backends", IPCK_FAIL),
			"processes of the last run still have its segment attached; 'ipcs -m --who' names them");
	else
		ipck_string_list_add(
			&assessment->notes,
			cluster->state == IPCK_PG_RUNNING
				? "The cluster is running. This is for a restart: what it holds counts as free."
				: "The segment of its last run is left, and the start will take it over.");
}

void ipck_postgres_needs(const void *workload, const struct ipck_machine *machine,
			 struct ipck_assessment *assessment)
{
	const struct ipck_postgres *cluster = workload;
	const bool semaphores = cluster->sysv_semaphores || machine->origin == IPCK_FROM_SOLARIS;

	ipck_string_list_add(
		&assessment->notes,
		"PostgreSQL %u%s, with an estimated shared area of %" PRIu64
		" MB. This build uses %s.",
		cluster->version, cluster->version_assumed ? " (assumed: no PG_VERSION)" : "",
		ipck_postgres_area(cluster) / IPCK_MIB,
		semaphores ? "System V semaphores" : "POSIX semaphores, which have no limit");
	if (cluster->has_other_libraries)
		ipck_string_list_add(
			&assessment->notes,
			"What shared_preload_libraries take is not included, but for pg_stat_statements.");
	need_main_area(cluster, machine, assessment);
	need_dynamic_area(cluster, machine, assessment);
	if (semaphores)
		need_semaphores(cluster, machine, assessment);
	if (cluster->state != IPCK_PG_STOPPED && machine->origin == IPCK_FROM_KERNEL)
		credit_own_objects(cluster, machine, assessment);
}
