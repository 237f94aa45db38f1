/* The meaning of PostgreSQL's settings: defaults, units and ranges. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "workload/postgres.h"

enum {
	BLOCK = 8192,
	MOST_BACKENDS = 262143,
};

struct word {
	const char *text;
	uint64_t value;
};

static const struct word huge_words[] = {
	{ "try", IPCK_PG_HUGE_TRY }, { "on", IPCK_PG_HUGE_ON },
	{ "true", IPCK_PG_HUGE_ON }, { "yes", IPCK_PG_HUGE_ON },
	{ "1", IPCK_PG_HUGE_ON },    { "off", IPCK_PG_HUGE_OFF },
	{ "no", IPCK_PG_HUGE_OFF },  { "false", IPCK_PG_HUGE_OFF },
	{ "0", IPCK_PG_HUGE_OFF },   { NULL },
};
static const struct word main_words[] = { { "mmap", IPCK_PG_MMAP },
					  { "sysv", IPCK_PG_SYSV },
					  { NULL } };
static const struct word dynamic_words[] = { { "posix", IPCK_PG_POSIX },
					     { "sysv", IPCK_PG_SYSV },
					     { "mmap", IPCK_PG_MMAP },
					     { "none", IPCK_PG_MMAP },
					     { NULL } };
static const struct word units[] = { { "B", 1 },
				     { "kB", IPCK_KIB },
				     { "MB", IPCK_MIB },
				     { "GB", IPCK_GIB },
				     { "TB", IPCK_GIB << 10 } };

/* The three numbers count in `unit` bytes, which is 0 for what is no size. */
static const struct parameter {
	const char *name;
	int64_t initial, least, most;
	uint64_t unit;
	const struct word *words; /* the first is the default */
} parameters[IPCK_PG_PARAMETER_COUNT] = {
	[IPCK_PG_SHARED_BUFFERS] = { "shared_buffers", 16384, 16, INT32_MAX / 2, BLOCK },
	[IPCK_PG_WAL_BUFFERS] = { "wal_buffers", -1, -1, INT32_MAX / BLOCK, BLOCK },
	[IPCK_PG_CONNECTIONS] = { "max_connections", 100, 1, MOST_BACKENDS },
	[IPCK_PG_AUTOVACUUM_WORKERS] = { "autovacuum_max_workers", 3, 1, MOST_BACKENDS },
	[IPCK_PG_AUTOVACUUM_SLOTS] = { "autovacuum_worker_slots", 16, 1, MOST_BACKENDS },
	[IPCK_PG_WAL_SENDERS] = { "max_wal_senders", 10, 0, MOST_BACKENDS },
	[IPCK_PG_WORKERS] = { "max_worker_processes", 8, 0, MOST_BACKENDS },
	[IPCK_PG_PREPARED] = { "max_prepared_transactions", 0, 0, MOST_BACKENDS },
	[IPCK_PG_LOCKS] = { "max_locks_per_transaction", 64, 10, INT32_MAX },
	[IPCK_PG_PREDICATE_LOCKS] = { "max_pred_locks_per_transaction", 64, 10, INT32_MAX },
	[IPCK_PG_REPLICATION_SLOTS] = { "max_replication_slots", 10, 0, MOST_BACKENDS },
	[IPCK_PG_LOGICAL_WORKERS] = { "max_logical_replication_workers", 4, 0, MOST_BACKENDS },
	[IPCK_PG_QUERY_SIZE] = { "track_activity_query_size", 1024, 100, 1048576, 1 },
	[IPCK_PG_DYNAMIC_RESERVE] = { "min_dynamic_shared_memory", 0, 0, INT32_MAX, IPCK_MIB },
	[IPCK_PG_STATEMENTS] = { "pg_stat_statements.max", 5000, 100, INT32_MAX / 2 },
	[IPCK_PG_HUGE_PAGE_SIZE] = { "huge_page_size", 0, 0, INT32_MAX, IPCK_KIB },
	[IPCK_PG_HUGE_PAGES] = { "huge_pages", .words = huge_words },
	[IPCK_PG_MAIN_TYPE] = { "shared_memory_type", .words = main_words },
	[IPCK_PG_DYNAMIC_TYPE] = { "dynamic_shared_memory_type", .words = dynamic_words },
};

/* Decimal, hex or octal, or a fraction; then maybe a unit. The result counts in `unit`. */
static bool parse_number(const char *text, uint64_t unit, double *number)
{
	char *end;

	errno = 0;
	*number = (double)strtoll(text, &end, 0);
	if (*end == '.' || *end == 'e' || *end == 'E' || errno)
		*number = strtod(text, &end);
	if (end == text)
		return false;
	end += strspn(end, " \t");
	const size_t length = strcspn(end, " \t");

	for (size_t i = 0; length && unit && i < IPCK_COUNT(units); i++) {
		if (strlen(units[i].text) == length && strncmp(end, units[i].text, length) == 0) {
			*number = *number * (double)units[i].value / (double)unit;
			return !end[length + strspn(end + length, " \t")];
		}
	}
	return !length;
}

static bool read_word(const struct parameter *parameter, const struct ipck_parameter *setting,
		      uint64_t *value, struct ipck_problem *problem)
{
	for (const struct word *word = parameter->words; word->text; word++) {
		*value = word->value;
		if (!setting || strcasecmp(setting->value, word->text) == 0)
			return true;
	}
	return ipck_complain(problem, setting->from, "'%.80s' is not a choice for %s",
			     setting->value, parameter->name);
}

static bool read_number(const struct parameter *parameter, const struct ipck_parameter *setting,
			uint64_t *value, struct ipck_problem *problem)
{
	double number = (double)parameter->initial;

	if (setting && !parse_number(setting->value, parameter->unit, &number))
		return ipck_complain(
			problem, setting->from, "%s needs a number%s, not '%.80s'", parameter->name,
			parameter->unit ? " and maybe B, kB, MB, GB or TB" : "", setting->value);
	if (setting &&
	    !(number >= (double)parameter->least - 0.5 && number < (double)parameter->most + 0.5))
		return ipck_complain(problem, setting->from, "'%.80s' is outside the range of %s",
				     setting->value, parameter->name);
	*value = number < 0 ? 0 : (uint64_t)(number + 0.5) * ipck_max(parameter->unit, 1);
	return true;
}

bool ipck_postgres_interpret(const struct ipck_config *config, struct ipck_postgres *cluster)
{
	const struct ipck_parameter *loaded = ipck_config_find(config, "shared_preload_libraries");
	const char *libraries = loaded ? loaded->value : "";
	const bool statements = strstr(libraries, "pg_stat_statements");

	for (size_t i = 0; i < IPCK_PG_PARAMETER_COUNT; i++) {
		const struct parameter *parameter = &parameters[i];

		if (!(parameter->words ? read_word : read_number)(
			    parameter, ipck_config_find(config, parameter->name), &cluster->of[i],
			    config->problem))
			return false;
	}
	if (!statements)
		cluster->of[IPCK_PG_STATEMENTS] = 0;
	cluster->has_other_libraries = statements ? strchr(libraries, ',') != NULL : *libraries;
	return true;
}
