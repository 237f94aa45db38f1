/* The totals under --who and --orphans, and the commands to run next. */
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/array.h"
#include "base/human.h"
#include "common/advice.h"
#include "common/message.h"
#include "ipcs/views.h"

static void print_class(const struct settings *settings, enum ipck_state state,
			const struct tally *tally, bool young)
{
	static const char *const cautions[] = {
		[IPCK_UNKNOWN] = "may be in use. Only if you know better",
		[IPCK_STALE] = "unused, but a program may come back. If none will",
		[IPCK_ORPHAN] = "safe to remove",
	};
	char *command = settings->has_id
				? formatted("ipcrm -%c %d", "msq"[settings_only_type(settings)],
					    settings -> id)
				: advice_command(state, tally, &settings->selectors);
	char *amounts = NULL;

	if (settings->has_id)
		advice_add_namespace(&command, 0);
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
	out_format(": %s%s:\n  %s\n", cautions[state],
		   young && state == IPCK_ORPHAN && !settings->has_id ? " once 10s old" : "",
		   command);
	free(amounts);
	free(command);
}

static bool is_for_us(const struct ipck_case *row, const struct ipck_caller *caller)
{
	return row->verdict->state != IPCK_LIVE && row->verdict->reason != IPCK_VENDOR &&
	       ipck_object_controllable(&row->entry->object, caller);
}

/* The safest command comes last, where the eye falls. */
static void print_commands(const struct settings *settings, const struct inventory *inventory,
			   const struct ipck_namespace *ns, const struct ipck_caller *caller)
{
	static const enum ipck_state order[] = { IPCK_UNKNOWN, IPCK_STALE, IPCK_ORPHAN };

	for (size_t s = 0; s < IPCK_COUNT(order); s++) {
		struct tally tally = { .namespace_pid = ns && ns->pid != getpid() ? ns->pid : 0 };
		bool young = false;

		for (size_t i = 0; i < inventory->count; i++) {
			const struct ipck_case *row = &inventory->rows[i];

			if (row->ns != ns || row->verdict->state != order[s] ||
			    !is_for_us(row, caller))
				continue;
			tally_add(&tally, &row->entry->object);
			young |= row->now - ipck_object_changed(&row->entry->object) <
				 DEFAULT_MIN_AGE;
		}
		if (tally.count)
			print_class(settings, order[s], &tally, young);
		tally_free(&tally);
	}
}

/* The namespace with rows that follows `after` in the order of the tour; NULL after the last. */
static const struct ipck_namespace *next_namespace(const struct inventory *inventory,
						   const struct ipck_namespace *after)
{
	const struct ipck_namespace *next = NULL;

	for (size_t i = 0; i < inventory->count; i++) {
		const struct ipck_namespace *each = inventory->rows[i].ns;

		if (each && (!after || each > after) && (!next || each < next))
			next = each;
	}
	return next;
}

/* --orphans has no rows for it, but it is where missing space often is. */
static void print_unlinked(const struct inventory *inventory)
{
	uint64_t bytes = 0;
	size_t count = 0;

	for (size_t i = 0; i < inventory->survey.count; i++) {
		const struct ipck_object *object = &inventory->survey.entries[i].object;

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

void show_next_step(const struct settings *settings, const struct inventory *inventory, size_t live)
{
	const struct ipck_caller caller = ipck_self_caller();
	const struct ipck_namespace *ns = NULL;
	size_t vendors = 0, others = 0, rest = 0;

	for (size_t i = 0; i < inventory->count; i++) {
		const struct ipck_case *row = &inventory->rows[i];
		const bool is_live = row->verdict->state == IPCK_LIVE;

		live += is_live;
		rest += !is_live;
		vendors += row->verdict->reason == IPCK_VENDOR;
		others +=
			!is_live && row->verdict->reason != IPCK_VENDOR && !is_for_us(row, &caller);
	}
	if (settings->orphans)
		print_unlinked(inventory);
	if (live || !rest)
		out_format("%s%zu object%s in use.\n", rest ? "" : "Nothing to clean up: ", live,
			   ipck_plural(live));
	if (vendors)
		out_format("%zu best left to the programs that are named above.\n", vendors);
	if (others)
		out_format("%zu of other users: run this as root.\n", others);
	do
		print_commands(settings, inventory, ns, &caller);
	while ((ns = next_namespace(inventory, ns)));
}
