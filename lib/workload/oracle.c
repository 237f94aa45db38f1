#include "workload/oracle.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/number.h"

enum {
	SET_OVERHEAD = 4, /* semaphores in each set that serve no process */
	CLASSIC_MOST_SEGMENTS = 20,
	CLASSIC_MOST_SETS = 10,
};

struct start {
	const struct ipck_oracle *oracle;
	const struct ipck_instance *instance;
	const struct ipck_machine *machine;
	struct ipck_assessment *assessment;
	struct ipck_needs *needs;
	bool stopped; /* the classic algorithm has raised its error */
	uint64_t segments;
	struct ipck_batch sets;
};

static void at_least(uint64_t *value, uint64_t least)
{
	*value = ipck_max(*value, least);
}

struct ipck_batch ipck_oracle_sets(uint64_t processes, uint64_t semmsl)
{
	uint64_t size = processes + SET_OVERHEAD;

	while (size > semmsl)
		size /= 2;
	return (struct ipck_batch){ IPCK_SEM, size,
				    size > SET_OVERHEAD
					    ? ipck_divide_up(processes, size - SET_OVERHEAD)
					    : 0 };
}

static void raise_error(struct start *s, const char *code, const char *cause)
{
	if (s->oracle->classic && !s->stopped)
		ipck_finding_explain(ipck_finding_add(s->assessment, code, IPCK_FAIL), "%s", cause);
	s->stopped = true;
}

/* Whether so much more would pass a limit, after what the instances have asked for until now. */
static bool exceeds(const struct start *s, enum ipck_limit limit, uint64_t more)
{
	return ipck_add(s->needs->of[limit], more) > ipck_machine_room(s->machine, limit);
}

static void need_segments(struct start *s, uint64_t size, bool huge_pages)
{
	const uint64_t page = s->machine->limits.page_size;
	const uint64_t shmmax = ipck_machine_room(s->machine, IPCK_SHMMAX);
	const uint64_t least =
		s->oracle->classic
			? ipck_round_up(ipck_divide_up(size, CLASSIC_MOST_SEGMENTS), page)
			: page;
	const uint64_t piece = size <= shmmax ? size : ipck_max(shmmax / page * page, least);

	if (size > shmmax && shmmax < least)
		raise_error(s, "ORA-07329",
			    "the SGA would take more than 20 segments; raise SHMMAX");
	ipck_need_batch(s->assessment, s->machine,
			(struct ipck_batch){ IPCK_SHM, piece, size / piece, huge_pages });
	ipck_need_batch(
		s->assessment, s->machine,
		(struct ipck_batch){ IPCK_SHM, size % piece, size % piece > 0, huge_pages });
	s->segments = ipck_divide_up(size, piece);
	at_least(&s->needs->better[IPCK_SHMMAX], size);
	at_least(&s->needs->most_attached, s->segments);
	if (exceeds(s, IPCK_SHMMNI, 0) || exceeds(s, IPCK_SHMALL, 0) ||
	    piece > ipck_memory_committable(&s->machine->memory))
		raise_error(s, s->segments > 1 ? "ORA-07336" : "ORA-07306",
			    "shmget fails for lack of ids, pages or memory");
	if (s->machine->origin == IPCK_FROM_SOLARIS &&
	    s->segments > s->machine->tunables[IPCK_SOLARIS_SHMSEG])
		raise_error(s, "ORA-07337", "shmat fails: more segments than SHMSEG");
}

static void need_classic_sets(struct start *s)
{
	const uint64_t processes = s->instance->processes;
	const uint64_t chosen = s->oracle->oransems;
	const uint64_t semmsl = ipck_machine_room(s->machine, IPCK_SEMMSL);
	uint64_t size = chosen ? chosen : ipck_min(processes, semmsl);

	if (!size)
		raise_error(s, "ORA-07251", "not even a set of one semaphore can be made");
	else if (size > semmsl || exceeds(s, IPCK_SEMMNS, size) || exceeds(s, IPCK_SEMMNI, 1))
		raise_error(
			s, chosen ? "ORA-07250" : "ORA-07279",
			chosen ? "a set of ORANSEMS semaphores cannot be made"
			       : "the first set cannot be made; from Oracle 8.1 on this is ORA-27146");
	else if (ipck_divide_up(processes, size) > CLASSIC_MOST_SETS)
		raise_error(s, "ORA-07339",
			    chosen ? "PROCESSES would take more than 10 sets; raise ORANSEMS"
				   : "PROCESSES would take more than 10 sets; raise SEMMSL");
	if (!chosen) {
		at_least(&size, ipck_divide_up(processes, CLASSIC_MOST_SETS));
		at_least(&s->needs->better[IPCK_SEMMSL], processes);
	}
	s->sets = (struct ipck_batch){ IPCK_SEM, size, ipck_divide_up(processes, size) };
	ipck_need_batch(s->assessment, s->machine, s->sets);
	if (exceeds(s, IPCK_SEMMNS, 0) || exceeds(s, IPCK_SEMMNI, 0))
		raise_error(s, "ORA-07252", "a further set cannot be made");
}

static void need_modern_sets(struct start *s)
{
	const uint64_t processes = s->instance->processes;

	s->sets = ipck_oracle_sets(processes, ipck_machine_room(s->machine, IPCK_SEMMSL));
	if (!s->sets.count)
		s->sets = ipck_oracle_sets(processes, UINT64_MAX);
	ipck_need_batch(s->assessment, s->machine, s->sets);
}

static void need_managed_memory(struct start *s)
{
	const struct ipck_instance *instance = s->instance;

	s->needs->dev_shm = ipck_add(s->needs->dev_shm, instance->memory_target);
	need_segments(s, s->machine->limits.page_size, false);
	if (instance->lock_sga || instance->large_pages >= IPCK_LARGE_ONLY)
		ipck_finding_explain(ipck_finding_add(s->assessment, "memory_target", IPCK_FAIL),
				     "it cannot be combined with %s",
				     instance->lock_sga ? "lock_sga" : "use_large_pages = ONLY");
}

static void need_sga(struct start *s)
{
	const struct ipck_instance *instance = s->instance;
	const struct ipck_memory *memory = &s->machine->memory;
	struct ipck_needs *needs = s->needs;
	const uint64_t pages = ipck_divide_up(instance->sga, memory->huge_page_size);
	const enum ipck_large_pages large =
		s->oracle->classic ? IPCK_LARGE_NEVER : instance->large_pages;
	const bool fits = ipck_add(ipck_add(needs->huge_required, needs->huge_wanted), pages) <=
			  memory->huge.free;

	need_segments(s, instance->sga,
		      large == IPCK_LARGE_ONLY || (large != IPCK_LARGE_NEVER && fits));
	if (large == IPCK_LARGE_ONLY)
		needs->huge_required = ipck_add(needs->huge_required, pages);
	else if (large != IPCK_LARGE_NEVER)
		needs->huge_wanted = ipck_add(needs->huge_wanted, pages);
	if (large == IPCK_LARGE_GROWN_ONLY && !fits)
		ipck_finding_explain(ipck_finding_add(s->assessment, "use_large_pages", IPCK_WARN),
				     "AUTO_ONLY starts only if the kernel can still find %" PRIu64
				     " huge pages",
				     pages);
	if (instance->lock_sga || large >= IPCK_LARGE_ONLY)
		at_least(&needs->locked, instance->sga);
}

static void describe(const struct start *s)
{
	const struct ipck_instance *instance = s->instance;
	const bool named = *instance->sid && *instance->sid != '*';
	char memory[96];

	if (instance->memory_target)
		snprintf(memory, sizeof(memory), "%s in /dev/shm",
			 ipck_human_size(instance->memory_target).text);
	else
		snprintf(memory, sizeof(memory), "an SGA of %s in %" PRIu64 " segment%s",
			 ipck_human_size(instance->sga).text, s->segments,
			 ipck_plural(s->segments));
	ipck_string_list_add(
		&s->assessment->notes,
		"%s%s: %" PRIu64 " set%s of %" PRIu64 " semaphores for %" PRIu64
		" processes%s, and %s.",
		named ? "Instance " : "The instance", named ? instance->sid : "", s->sets.count,
		ipck_plural(s->sets.count), s->sets.size, instance->processes,
		instance->processes_assumed ? " (assumed: PROCESSES is not set)" : "", memory);
	if (instance->sid_absent)
		ipck_finding_explain(ipck_finding_add(s->assessment, "SID", IPCK_WARN),
				     "the file has settings for other SIDs, but none for %s",
				     instance->sid);
	if (instance->has_spfile)
		ipck_finding_explain(ipck_finding_add(s->assessment, "spfile", IPCK_WARN),
				     "the file names an spfile, whose settings were not read");
	if (instance->sid_guessed)
		ipck_string_list_add(
			&s->assessment->notes,
			"Its file has several SIDs, and this is the most demanding; --sid chooses another.");
}

static void advise(struct ipck_needs *needs)
{
	needs->adviser = "Oracle's installer";
	needs->advice[IPCK_SEMMSL] = 250;
	needs->advice[IPCK_SEMMNS] = 32000;
	needs->advice[IPCK_SEMOPM] = 100;
	needs->advice[IPCK_SEMMNI] = 128;
	needs->advice[IPCK_SHMMNI] = 4096;
}

void ipck_oracle_needs(const void *workload, const struct ipck_machine *machine,
		       struct ipck_assessment *assessment)
{
	struct start s = { .oracle = workload,
			   .machine = machine,
			   .assessment = assessment,
			   .needs = &assessment->needs };

	for (size_t i = 0; i < s.oracle->count; i++) {
		s.instance = &s.oracle->instances[i];
		if (s.instance->memory_target)
			need_managed_memory(&s);
		else
			need_sga(&s);
		if (s.oracle->classic)
			need_classic_sets(&s);
		else
			need_modern_sets(&s);
		describe(&s);
	}
	s.needs->huge_segments = true;
	/* Since 12c an instance touches its whole SGA as it starts. */
	s.needs->memory_is_touched = !s.oracle->classic;
	if (!s.oracle->classic && machine->origin != IPCK_FROM_SOLARIS)
		advise(s.needs);
}
