/* Well-known programs whose objects the general rules would misjudge. */
#include <string.h>

#include "base/array.h"
#include "verdict/rules.h"

/* A field that is left out matches anything. */
static const struct pattern {
	ipck_types types;
	uint32_t key, key_mask;
	const char *owner;
	/* A keyed set of `nsems` in which semaphore `counter` counts users, kept by SEM_UNDO. */
	uint32_t nsems, counter;
	const char *files; /* how its files' names begin: unheld ones are kept while it runs */
	const char *commands[3]; /* how its processes' names begin */
	const char *note;
} patterns[] = {
	{ .types = IPCK_SYSV_TYPES | IPCK_POSIX_TYPES,
	  .owner = "mqm",
	  .note = "IBM MQ keeps objects between runs and must remove them itself: use amqiclen" },
	{ .types = IPCK_TYPE_BIT(IPCK_SHM),
	  .key = 0x4e545000,
	  .key_mask = 0xfffffe00,
	  .note = "an NTP reference clock's segment, which ntpd, chronyd and gpsd keep between runs" },
	{ .types = IPCK_TYPE_BIT(IPCK_SEM),
	  .key = 0x0d4d0000,
	  .key_mask = 0xffff0000,
	  .note = "a device-mapper cookie, which a script may hold: use dmsetup udevcomplete_all" },
	{ .types = IPCK_TYPE_BIT(IPCK_SEM),
	  .nsems = 3,
	  .counter = 1,
	  .commands = { "php", "apache", "httpd" },
	  .note = "PHP" },
	{ .types = IPCK_TYPE_BIT(IPCK_PSHM),
	  .files = "/PostgreSQL.",
	  .commands = { "postgres", "postmaster" },
	  .note = "a PostgreSQL cluster of its owner runs, and may have pinned it" },
	{ .types = IPCK_TYPE_BIT(IPCK_PSHM),
	  .files = "/ora_",
	  .commands = { "ora_", "asm_" },
	  .note = "an Oracle instance of its owner runs, and keeps granules that nothing maps" },
};

static bool matches(const struct ipck_trial *trial, const struct pattern *pattern,
		    const struct ipck_entry *entry)
{
	const struct ipck_object *object = &entry->object;

	if (!(pattern->types & IPCK_TYPE_BIT(object->type)) ||
	    (object->key & pattern->key_mask) != pattern->key)
		return false;
	if (pattern->files)
		return strncmp(object->posix.name, pattern->files, strlen(pattern->files)) == 0;
	if (pattern->nsems)
		return object->key != IPCK_KEY_PRIVATE && object->sem.nsems == pattern->nsems &&
		       entry->semaphores && entry->semaphores[pattern->counter].value > 0;
	return !pattern->owner || strcmp(trial->user_name(object->uid), pattern->owner) == 0 ||
	       strcmp(trial->user_name(object->cuid), pattern->owner) == 0;
}

static const struct ipck_process *find_program(const struct ipck_snapshot *snapshot,
					       const struct pattern *pattern,
					       const struct ipck_object *object)
{
	for (size_t i = 0; i < snapshot->process_count; i++) {
		const struct ipck_process *process = &snapshot->processes[i];

		for (size_t c = 0; c < IPCK_COUNT(pattern->commands) && pattern->commands[c]; c++) {
			if (strncmp(process->command, pattern->commands[c],
				    strlen(pattern->commands[c])) == 0 &&
			    ipck_is_present(snapshot, process) &&
			    (pattern->files ? ipck_process_has_uid(process, object->uid)
					    : ipck_may_use(process, object)))
				return process;
		}
	}
	return NULL;
}

/* By its processes' names, or by a file of its own that is in use from another namespace. */
static bool is_running(const struct ipck_trial *trial, const struct pattern *pattern,
		       const struct ipck_object *object)
{
	if (find_program(trial->snapshot, pattern, object))
		return true;
	for (size_t i = 0; i < trial->survey->count; i++) {
		if (trial->verdicts[i].state == IPCK_LIVE &&
		    ipck_trial_object(trial, i)->uid == object->uid &&
		    matches(trial, pattern, &trial->survey->entries[i]))
			return true;
	}
	return false;
}

static void apply(const struct ipck_trial *trial, bool counters)
{
	for (size_t i = 0; i < trial->survey->count; i++) {
		const struct ipck_entry *entry = &trial->survey->entries[i];

		for (size_t p = 0; ipck_is_open(trial, i) && p < IPCK_COUNT(patterns); p++) {
			const struct pattern *pattern = &patterns[p];

			if ((pattern->nsems > 0) != counters || !matches(trial, pattern, entry))
				continue;
			if (!counters) {
				if (!pattern->files || is_running(trial, pattern, &entry->object))
					ipck_decide(trial, i, IPCK_UNKNOWN, IPCK_VENDOR)->note =
						pattern->note;
			} else if (find_program(trial->snapshot, pattern, &entry->object)) {
				ipck_decide(trial, i, IPCK_LIVE, IPCK_COUNTED)->note =
					pattern->note;
				trial->verdicts[i].number =
					entry->semaphores[pattern->counter].value;
			}
		}
	}
}

void ipck_apply_use_counts(const struct ipck_trial *trial)
{
	apply(trial, true);
}

void ipck_apply_vendors(const struct ipck_trial *trial)
{
	apply(trial, false);
}
