/* The meaning of a pfile's parameters for one instance. */
#include <bsd/string.h>
#include <ctype.h>
#include <errno.h>
#include <stdio.h>

#include "base/array.h"
#include "base/number.h"
#include "base/parse.h"
#include "base/text.h"
#include "workload/oracle.h"
#include "workload/pfile.h"

enum {
	ASSUMED_PROCESSES = 300,
	MOST_SIDS = 128,
	LEAST_SGA = 65536,    /* bytes */
	DEFAULT_BLOCK = 8192, /* bytes */
};

#define MAKE_PFILE "make one in SQL*Plus with: CREATE PFILE='/tmp/init.ora' FROM SPFILE;"

/* Reading goes on after a bad value, but only the first one is reported. */
struct reading {
	const struct ipck_config *config;
	const char *sid;
	int error;
};

/* A parameter for this SID wins over one for all SIDs. NULL if there is neither. */
static const struct ipck_parameter *find(const struct reading *reading, const char *prefix,
					 const char *name)
{
	char full[160];

	snprintf(full, sizeof(full), "%.63s.%s%s", reading->sid, prefix, name);
	const struct ipck_parameter *own = ipck_config_find(reading->config, full);

	snprintf(full, sizeof(full), "*.%s%s", prefix, name);
	return own ? own : ipck_config_find(reading->config, full);
}

static void refuse(struct reading *reading, const struct ipck_parameter *parameter,
		   const char *wanted)
{
	const char *without_sid = strchr(parameter->name, '.') + 1;

	if (!reading->error)
		reading->error = ipck_complain(reading->config->problem, parameter->from,
					       "%s needs %s, not '%.80s'", without_sid, wanted,
					       parameter->value);
}

/* Digits, and then at most one letter for a power of 1024. */
static int parse_number(const char *text, uint64_t *number)
{
	static const char letters[] = "KMGTPE";
	const size_t length = strspn(text, "0123456789");
	const char *unit = text + length;
	unsigned int shift = 0;
	char digits[32];

	if (length >= sizeof(digits))
		return -ERANGE;
	if (*unit) {
		const char *letter = strchr(letters, toupper((unsigned char)*unit));

		if (!letter || unit[1])
			return -EINVAL;
		shift = 10 * (unsigned int)(letter - letters + 1);
	}
	strlcpy(digits, text, length + 1);
	const int error = ipck_parse_unsigned(digits, 10, INT64_MAX >> shift, number);

	if (error < 0)
		return error;
	*number <<= shift;
	return 0;
}

/* 0 if it is not set. */
static uint64_t number_of(struct reading *reading, const struct ipck_parameter *parameter)
{
	uint64_t number = 0;

	if (parameter && parse_number(parameter->value, &number) < 0)
		refuse(reading, parameter, "a whole number and maybe K, M or G");
	return number;
}

static uint64_t number(struct reading *reading, const char *name)
{
	return number_of(reading, find(reading, "", name));
}

static bool has_value(const struct ipck_parameter *parameter, const char *word)
{
	return strcasecmp(parameter->value, word) == 0;
}

static bool read_flag(struct reading *reading, const char *name)
{
	const struct ipck_parameter *parameter = find(reading, "", name);

	if (!parameter || has_value(parameter, "false"))
		return false;
	if (has_value(parameter, "true"))
		return true;
	refuse(reading, parameter, "TRUE or FALSE");
	return false;
}

static enum ipck_large_pages read_large_pages(struct reading *reading)
{
	const struct ipck_parameter *parameter = find(reading, "", "use_large_pages");

	if (!parameter)
		return IPCK_LARGE_IF_ANY;
	if (has_value(parameter, "false"))
		return IPCK_LARGE_NEVER;
	if (has_value(parameter, "only"))
		return IPCK_LARGE_ONLY;
	if (has_value(parameter, "auto_only"))
		return IPCK_LARGE_GROWN_ONLY;
	if (!has_value(parameter, "true") && !has_value(parameter, "auto"))
		refuse(reading, parameter, "TRUE, FALSE, ONLY, AUTO or AUTO_ONLY");
	return IPCK_LARGE_IF_ANY;
}

static uint64_t read_processes(struct reading *reading, const struct ipck_parameter *parameter)
{
	if (!parameter)
		return ASSUMED_PROCESSES;
	const uint64_t processes = number_of(reading, parameter);

	if (!processes || processes > INT32_MAX)
		refuse(reading, parameter, "a number from 1 to 2147483647");
	return processes;
}

/* Under a name that starts with "__", an instance saves the size that it last chose for itself. */
static uint64_t find_sga(struct reading *reading)
{
	static const char *const pools[] = { "shared_pool_size",      "db_cache_size",
					     "large_pool_size",	      "java_pool_size",
					     "streams_pool_size",     "db_keep_cache_size",
					     "db_recycle_cache_size", "db_2k_cache_size",
					     "db_4k_cache_size",      "db_8k_cache_size",
					     "db_16k_cache_size",     "db_32k_cache_size",
					     "inmemory_size",	      "log_buffer" };
	const uint64_t target = number(reading, "sga_target");
	const uint64_t stated = ipck_max(target, number(reading, "sga_max_size"));
	const uint64_t saved = number(reading, "__sga_target");
	const uint64_t block = number(reading, "db_block_size");
	uint64_t sum =
		ipck_multiply(number(reading, "db_block_buffers"), block ? block : DEFAULT_BLOCK);

	for (size_t i = 0; i < IPCK_COUNT(pools); i++) {
		const uint64_t saved_pool = number_of(reading, find(reading, "__", pools[i]));

		sum = ipck_add(sum, ipck_max(saved_pool, number(reading, pools[i])));
	}
	if (stated)
		return stated;
	return saved ? saved : sum;
}

static int interpret(const struct ipck_config *config, const char *sid,
		     struct ipck_instance *instance)
{
	struct reading reading = { .config = config, .sid = sid };
	const struct ipck_parameter *processes = find(&reading, "", "processes");

	*instance = (struct ipck_instance){ .processes_assumed = !processes };
	strlcpy(instance->sid, sid, sizeof(instance->sid));
	instance->sga = find_sga(&reading);
	const uint64_t max_target = number(&reading, "memory_max_target");

	instance->memory_target = ipck_max(max_target, number(&reading, "memory_target"));
	instance->processes = read_processes(&reading, processes);
	instance->large_pages = read_large_pages(&reading);
	instance->lock_sga = read_flag(&reading, "lock_sga");
	instance->has_spfile = find(&reading, "", "spfile") != NULL;
	return reading.error;
}

static uint64_t memory_of(const struct ipck_instance *instance)
{
	return ipck_max(instance->sga, instance->memory_target);
}

static bool is_heavier(const struct ipck_instance *instance, const struct ipck_instance *other)
{
	if (memory_of(instance) != memory_of(other))
		return memory_of(instance) > memory_of(other);
	return instance->processes > other->processes;
}

struct sids {
	char names[MOST_SIDS][IPCK_SID_SIZE];
	size_t count;
};

/* Adds the SID that a parameter's name starts with, unless it is there already. */
static void add_sid(struct sids *sids, const char *name)
{
	char sid[IPCK_SID_SIZE];

	if (*name == '*' || sids->count == MOST_SIDS)
		return;
	snprintf(sid, sizeof(sid), "%.*s", (int)strcspn(name, "."), name);
	for (size_t i = 0; i < sids->count; i++) {
		if (strcasecmp(sids->names[i], sid) == 0)
			return;
	}
	strlcpy(sids->names[sids->count++], sid, IPCK_SID_SIZE);
}

static bool is_named_after(const char *path, const char *sid)
{
	char name[IPCK_SID_SIZE + 16];

	snprintf(name, sizeof(name), "init%s.ora", sid);
	return strcasecmp(basename(path), name) == 0;
}

/*
 * Takes the SID in the file's name, or else the most demanding one. The SIDs do not add up, because
 * the instances of a cluster run on different hosts.
 */
static int choose_instance(const struct ipck_config *config, const char *path,
			   struct ipck_instance *instance)
{
	struct sids sids = { .count = 0 };
	int error = interpret(config, "*", instance);

	if (error < 0)
		return error;
	for (size_t i = 0; i < config->count; i++)
		add_sid(&sids, config->items[i].name);
	for (size_t i = 0; i < sids.count; i++) {
		struct ipck_instance candidate;

		error = interpret(config, sids.names[i], &candidate);
		if (error < 0)
			return error;
		if (is_named_after(path, candidate.sid)) {
			*instance = candidate;
			return 0;
		}
		if (i == 0 || is_heavier(&candidate, instance))
			*instance = candidate;
	}
	instance->sid_guessed = sids.count > 1;
	return 0;
}

/* Whether the file has parameters for single SIDs, but none for this one. */
static bool is_for_others(const struct ipck_config *config, const char *sid)
{
	bool others = false;

	for (size_t i = 0; i < config->count; i++) {
		const char *name = config->items[i].name;

		if (ipck_text_starts_with_any_case(name, sid) && name[strlen(sid)] == '.')
			return false;
		if (*name != '*')
			others = true;
	}
	return others;
}

static int check_size(const struct ipck_config *config, struct ipck_position file,
		      bool sid_was_given, const struct ipck_instance *instance)
{
	const struct reading reading = { .config = config, .sid = instance->sid };
	const struct ipck_parameter *spfile = find(&reading, "", "spfile");

	if (memory_of(instance) >= LEAST_SGA)
		return 0;
	if (memory_of(instance))
		return ipck_complain(
			config->problem, file,
			"an SGA of a few bytes cannot be meant; running strings on an spfile cuts values, so " MAKE_PFILE);
	if (spfile)
		return ipck_complain(
			config->problem, spfile->from,
			"this only points to an spfile, and a pfile is needed; " MAKE_PFILE);
	return ipck_complain(config->problem, file, "nothing gives the size of the SGA%s",
			     sid_was_given ? " for that SID" : "");
}

static int read_instance(struct ipck_config *config, const char *path, const char *sid,
			 struct ipck_instance *instance)
{
	const struct ipck_position file = { .path = path };
	int error = ipck_pfile_read(config, path);

	if (error < 0 && config->problem->binary)
		return ipck_fail(config->problem, error, file,
				 "a binary spfile is not a pfile; " MAKE_PFILE);
	if (error < 0)
		return error;
	if (sid) {
		error = interpret(config, sid, instance);
		instance->sid_absent = is_for_others(config, sid);
	} else {
		error = choose_instance(config, path, instance);
	}
	if (error < 0)
		return error;
	return check_size(config, file, sid != NULL, instance);
}

int ipck_instance_load(const char *path, const char *sid, struct ipck_instance *instance,
		       struct ipck_problem *problem)
{
	struct ipck_config config = { .problem = problem };
	const int error = read_instance(&config, path, sid, instance);

	ipck_config_free(&config);
	return error;
}
