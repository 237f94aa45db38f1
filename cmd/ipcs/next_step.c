/* The totals under --who and --orphans, and the commands to run next. */
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/human.h"
#include "common/output/message.h"
#include "common/query/next_command.h"
#include "ipcs/views.h"

/* "2 stale (1.5M, 3 semaphores)" */
static void print_total(enum ipck_state state, const struct tally *tally)
{
	char *amounts = NULL;

	if (tally->bytes)
		append(&amounts, "%s", ipck_human_size(tally->bytes).text);
	if (tally->semaphores)
		append(&amounts, "%s%" PRIu64 " semaphore%s", amounts ? ", " : "",
		       tally->semaphores, ipck_plural(tally->semaphores));
	out_format("%zu ", tally->count);
	out_coloured(state_colour(state), ipck_state_name(state));
	out_text(state == IPCK_ORPHAN ? ipck_plural(tally->count) : "");
	if (amounts)
		out_format(" (%s)", amounts);
	free(amounts);
}

static void print_removable(const struct command_line *args, enum ipck_state state,
			    const struct tally *tally, const char *caution)
{
	char *command;

	if (!tally->count)
		return;
	if (args->has_id) {
		command = formatted("ipcrm -%c %d", "msq"[only_type(args)], args -> id);
		next_command_add_namespace(&command, 0);
	} else {
		command = next_command(tally, &args->selectors);
	}
	next_command_print_job(tally);
	print_total(state, tally);
	out_format(": %s:\n  %s\n", caution, command);
	free(command);
}

static bool is_for_us(const struct ipck_row *row)
{
	return row->verdict->state != IPCK_LIVE && row->verdict->reason != IPCK_VENDOR &&
	       row->entry->removable;
}

/* The safest command comes last, where the eye falls. */
static void print_commands(const struct command_line *args, const struct listing *listing,
			   const struct ipck_namespace *ns)
{
	const struct tally empty = { .namespace_pid = ns && ns->pid != getpid() ? ns->pid : 0 };
	struct tally tallies[IPCK_STATE_COUNT];
	struct tally offered = empty;
	bool has_young_orphan = false;

	for (enum ipck_state state = 0; state < IPCK_STATE_COUNT; state++)
		tallies[state] = empty;
	for (size_t i = 0; i < listing->count; i++) {
		const struct ipck_row *row = &listing->rows[i];

		if (row->ns != ns || !is_for_us(row))
			continue;
		const int64_t age = row->now - ipck_object_changed(&row->entry->object);

		tally_add(&tallies[row->verdict->state], row);
		tally_add_if_offered(&offered, row);
		has_young_orphan |= row->verdict->state == IPCK_ORPHAN && age < DEFAULT_MIN_AGE;
	}
	if (tallies[IPCK_UNKNOWN].count) {
		print_total(IPCK_UNKNOWN, &tallies[IPCK_UNKNOWN]);
		out_text(": may be in use. See ipckit(7).\n");
	}
	/* A clean-up cannot be narrowed to one id. */
	if (!args->has_id)
		next_command_print_rule_out(&offered, &args->selectors);
	print_removable(args, IPCK_STALE, &tallies[IPCK_STALE],
			"unused, but a program may come back. If none will");
	print_removable(args, IPCK_ORPHAN, &tallies[IPCK_ORPHAN],
			has_young_orphan && !args->has_id ? "safe to remove once 10s old"
							  : "safe to remove");
}

/* The namespace with rows that follows `after` in the order of the tour; NULL after the last. */
static const struct ipck_namespace *next_namespace(const struct listing *listing,
						   const struct ipck_namespace *after)
{
	const struct ipck_namespace *next = NULL;

	for (size_t i = 0; i < listing->count; i++) {
		const struct ipck_namespace *each = listing->rows[i].ns;

		if (each && (!after || each > after) && (!next || each < next))
			next = each;
	}
	return next;
}

/* --orphans has no rows for it, but it is where missing space often is. */
static void print_unlinked(const struct listing *listing)
{
	uint64_t bytes = 0;
	size_t count = 0;

	for (size_t i = 0; i < listing->evidence.count; i++) {
		const struct ipck_object *object = &listing->evidence.entries[i].object;

		if (object->type == IPCK_PSHM && object->mode & IPCK_MODE_DEST) {
			bytes += object->posix.size;
			count++;
		}
	}
	if (count)
		out_format(
			"Unlinked but still held: %s in %zu file%s; 'ipcs --posix-shmems' names by whom.\n",
			ipck_human_size(bytes).text, count, ipck_plural(count));
}

void show_next_step(const struct command_line *args, const struct listing *listing, size_t live)
{
	const struct ipck_namespace *ns = NULL;
	size_t vendors = 0, others = 0, rest = 0;

	for (size_t i = 0; i < listing->count; i++) {
		const struct ipck_row *row = &listing->rows[i];
		const bool is_live = row->verdict->state == IPCK_LIVE;

		live += is_live;
		rest += !is_live;
		vendors += row->verdict->reason == IPCK_VENDOR;
		others += !is_live && row->verdict->reason != IPCK_VENDOR && !is_for_us(row);
	}
	if (args->orphans)
		print_unlinked(listing);
	if (live || !rest)
		out_format("%s%zu object%s in use.\n", rest ? "" : "Nothing to clean up: ", live,
			   ipck_plural(live));
	if (vendors)
		out_format("%zu best left to the programs that are named above.\n", vendors);
	if (others)
		out_format("%zu of other users: run this as root.\n", others);
	do
		print_commands(args, listing, ns);
	while ((ns = next_namespace(listing, ns)));
}
