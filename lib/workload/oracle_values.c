/* The meaning of a pfile's settings for one instance. */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "base/parse.h"
#include "workload/oracle.h"

enum {
	ASSUMED_PROCESSES = 300,
	MOST_SIDS = 128,
	LEAST_SGA = 65536,
};

#define MAKE_PFILE "make one in SQL*Plus with: CREATE PFILE='/tmp/init.ora' FROM SPFILE;"

struct reading {
	const struct ipck_config *config;
	const char *sid;
	bool ok;
};

static const struct ipck_parameter *find(const struct reading *reading, const char *prefix,
					 const char *name)
{
	char full[160];

	snprintf(full, sizeof(full), "%.63s.%s%s", reading->sid, prefix, name);
	const struct ipck_parameter *own = ipck_config_find(reading->config, full);

	snprintf(full, sizeof(full), "*.%s%s", prefix, name);
	return own ? own : ipck_config_find(reading->config, full);
}

static void refuse(struct reading *reading, const struct ipck_parameter *setting,
		   const char *wanted)
{
	if (reading->ok)
		reading->ok = ipck_complain(reading->config->problem, setting->from,
					    "%s needs %s, not '%.80s'",
					    strchr(setting->name, '.') + 1, wanted, setting->value);
}

/* 0 if it is not set. */
static uint64_t number_of(struct reading *reading, const struct ipck_parameter *setting)
{
	static const char letters[] = "KMGTPE";
	char digits[32] = "";
	uint64_t number = 0;

	if (!setting)
		return 0;
	const size_t length = strspn(setting->value, "0123456789");
	const char *unit = setting->value + length;
	const char *letter = *unit ? strchr(letters, toupper((unsigned char)*unit)) : NULL;
	const unsigned int shift = letter ? 10 * (unsigned int)(letter - letters + 1) : 0;

	if (length >= sizeof(digits) || unit[letter != NULL] ||
	    ipck_parse_unsigned(memcpy(digits, setting->value, length), 10, INT64_MAX >> shift,
				&number) < 0)
		refuse(reading, setting, "a whole number and maybe K, M or G");
	return number << shift;
}

static uint64_t number(struct reading *reading, const char *name)
{
	return number_of(reading, find(reading, "", name));
}

/* The index of its value among the words; 0 if it is not set. */
static size_t choice(struct reading *reading, const char *name, const char *const *words,
		     size_t count)
{
	const struct ipck_parameter *setting = find(reading, "", name);

	for (size_t i = 0; setting && i < count; i++) {
		if (strcasecmp(setting->value, words[i]) == 0)
			return i;
	}
	if (setting)
		refuse(reading, setting,
		       count > 2 ? "TRUE, FALSE, ONLY, AUTO or AUTO_ONLY" : "TRUE or FALSE");
	return 0;
}

/* Names with two underscores hold what the instance last chose for itself. */
static uint64_t find_sga(struct reading *reading)
{
	static const char *const pools[] = { "shared_pool_size",      "db_cache_size",
					     "large_pool_size",	      "java_pool_size",
					     "streams_pool_size",     "db_keep_cache_size",
					     "db_recycle_cache_size", "db_2k_cache_size",
					     "db_4k_cache_size",      "db_8k_cache_size",
					     "db_16k_cache_size",     "db_32k_cache_size",
					     "inmemory_size",	      "log_buffer" };
	const uint64_t stated =
		ipck_max(number(reading, "sga_max_size"), number(reading, "sga_target"));
	const uint64_t saved = number(reading, "__sga_target");
	const uint64_t block = number(reading, "db_block_size");
	uint64_t sum = ipck_multiply(number(reading, "db_block_buffers"), block ? block : 8192);

	for (size_t i = 0; i < IPCK_COUNT(pools); i++)
		sum = ipck_add(sum, ipck_max(number(reading, pools[i]),
					     number_of(reading, find(reading, "__", pools[i]))));
	return stated ? stated : saved ? saved : sum;
}

static bool interpret(const struct ipck_config *config, const char *sid,
		      struct ipck_instance *instance)
{
	static const char *const large_words[] = { "true", "false", "only", "auto_only", "auto" };
	static const char *const flag_words[] = { "false", "true" };
	struct reading reading = { config, sid, true };
	const struct ipck_parameter *processes = find(&reading, "", "processes");

	*instance = (struct ipck_instance){ .processes_assumed = !processes };
	snprintf(instance->sid, sizeof(instance->sid), "%s", sid);
	instance->sga = find_sga(&reading);
	instance->memory_target =
		ipck_max(number(&reading, "memory_target"), number(&reading, "memory_max_target"));
	instance->processes = processes ? number_of(&reading, processes) : ASSUMED_PROCESSES;
	if (processes && (!instance->processes || instance->processes > INT32_MAX))
		refuse(&reading, processes, "a number from 1 to 2147483647");
	instance->large_pages =
		choice(&reading, "use_large_pages", large_words, IPCK_COUNT(large_words)) % 4;
	instance->lock_sga = choice(&reading, "lock_sga", flag_words, IPCK_COUNT(flag_words));
	instance->has_spfile = find(&reading, "", "spfile");
	return reading.ok;
}

static bool is_heavier(const struct ipck_instance *a, const struct ipck_instance *b)
{
	const uint64_t x = ipck_max(a->sga, a->memory_target),
		       y = ipck_max(b->sga, b->memory_target);

	return x != y ? x > y : a->processes > b->processes;
}

/* The SID in the file's name; else, as those of a cluster run on different hosts, the heaviest. */
static bool choose_instance(const struct ipck_config *config, const char *path,
			    struct ipck_instance *instance)
{
	char seen[MOST_SIDS][sizeof(instance->sid)];
	char own_name[sizeof(instance->sid) + 16];
	size_t count = 0;
	bool ok = interpret(config, "*", instance);

	for (size_t i = 0; ok && i < config->count && count < MOST_SIDS; i++) {
		const char *name = config->items[i].name;
		struct ipck_instance candidate;
		size_t at = 0;

		snprintf(seen[count], sizeof(*seen), "%.*s", (int)strcspn(name, "."), name);
		while (strcasecmp(seen[at], seen[count]) != 0)
			at++;
		if (*name == '*' || at < count)
			continue;
		ok = interpret(config, seen[count++], &candidate);
		snprintf(own_name, sizeof(own_name), "init%s.ora", candidate.sid);
		const bool named = strcasecmp(basename(path), own_name) == 0;

		if (named || count == 1 || is_heavier(&candidate, instance))
			*instance = candidate;
		instance->sid_guessed = !named && count > 1;
		if (named)
			break;
	}
	return ok;
}

static bool is_for_others(const struct ipck_config *config, const char *sid)
{
	bool others = false;

	for (size_t i = 0; i < config->count; i++) {
		const char *name = config->items[i].name;

		if (strncasecmp(name, sid, strlen(sid)) == 0 && name[strlen(sid)] == '.')
			return false;
		others |= *name != '*';
	}
	return others;
}

bool ipck_instance_load(const char *path, const char *sid, struct ipck_instance *instance,
			struct ipck_problem *problem)
{
	const struct ipck_position file = { path, 0 };
	struct ipck_config config = { .problem = problem };
	bool ok = ipck_pfile_read(&config, path);

	if (!ok && problem->binary)
		ipck_complain(problem, file, "a binary spfile is not a pfile; " MAKE_PFILE);
	ok = ok &&
	     (sid ? interpret(&config, sid, instance) : choose_instance(&config, path, instance));
	if (ok && !instance->sga && !instance->memory_target) {
		const struct ipck_parameter *pointer =
			find(&(struct reading){ &config, instance->sid }, "", "spfile");

		ok = pointer ? ipck_complain(
				       problem, pointer->from,
				       "this only points to an spfile, and a pfile is needed; " MAKE_PFILE)
			     : ipck_complain(problem, file, "nothing gives the size of the SGA%s",
					     sid ? " for that SID" : "");
	}
	if (ok && ipck_max(instance->sga, instance->memory_target) < LEAST_SGA)
		ok = ipck_complain(
			problem, file,
			"an SGA of a few bytes cannot be meant; running strings on an spfile cuts values, so " MAKE_PFILE);
	if (ok && sid)
		instance->sid_absent = is_for_others(&config, sid);
	ipck_config_free(&config);
	return ok;
}
