/* --who and --orphans: a row for each object, the evidence under it, and what to do next. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/human.h"
#include "common/advice.h"
#include "common/message.h"
#include "ipcs/views.h"

static const struct {
	const char *column;
	const char *heading;
} layout[] = {
	{ "type", "type" },   { "id", "id" },	{ "key", "key" },     { "owner", "owner" },
	{ "amount", "size" }, { "age", "age" }, { "state", "state" },
};

static void note_users(struct table *table, const struct ipck_case *row)
{
	if (row->entry->object.mode & IPCK_MODE_DEST)
		table_note(table, "already removed; its memory stays pinned until these detach:");
	for (size_t i = 0; i < row->verdict->user_count; i++) {
		const struct ipck_user *user = &row->judgement->users[row->verdict->first_user + i];
		char *line = formatted("%s", ipck_user_explain(user).text);

		if (user->has_semaphore)
			append(&line, " (value %" PRIu32 ")",
			       row->entry->semaphores[user->semaphore].value);
		table_note(table, line);
		free(line);
	}
}

static bool share_reason(const struct ipck_case *a, const struct ipck_case *b)
{
	return !a->verdict->user_count && !b->verdict->user_count &&
	       strcmp(ipck_verdict_explain(a->judgement, a->verdict).text,
		      ipck_verdict_explain(b->judgement, b->verdict).text) == 0;
}

static void print_rows(const struct settings *settings, const struct inventory *inventory)
{
	const struct column *chosen[IPCK_COUNT(layout)];
	struct table table = { 0 };

	for (size_t c = 0; c < IPCK_COUNT(layout); c++) {
		const bool bytes =
			settings->unit == UNIT_BYTES && strcmp(layout[c].heading, "size") == 0;

		chosen[c] = column_find(bytes ? "size" : layout[c].column);
		render_heading(&table, chosen[c], layout[c].heading);
	}
	for (size_t i = 0; i < inventory->count; i++) {
		const struct ipck_case *row = &inventory->rows[i];

		for (size_t c = 0; c < IPCK_COUNT(layout); c++)
			render_cell(&table, chosen[c], row, settings_style(settings));
		note_users(&table, row);
		/* One reason stands under all the rows that it covers. */
		if (row->verdict->reason != IPCK_HAS_USER &&
		    (!settings->orphans || i + 1 == inventory->count ||
		     !share_reason(row, row + 1)))
			table_note(&table, ipck_verdict_explain(row->judgement, row->verdict).text);
	}
	table_print(&table);
	out_char('\n');
}

static void print_class(const struct settings *settings, enum ipck_state state,
			const struct tally *tally, bool young)
{
	static const char *const cautions[] = {
		[IPCK_UNKNOWN] = "may be in use. Only if you know better",
		[IPCK_STALE] = "unused, but a program may come back. If none will",
		[IPCK_ORPHAN] = "safe to remove",
	};
	char *const command =
		settings->has_id ? formatted("ipcrm -%c %d", "msq"[settings_only_type(settings)],
					     settings -> id)
				 : advice_command(state, tally, &settings->selectors);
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
	out_format(": %s%s:\n  %s\n", cautions[state],
		   young && state == IPCK_ORPHAN && !settings->has_id ? " once 10s old" : "",
		   command);
	free(amounts);
	free(command);
}

/* The safest command comes last, where the eye falls. */
static void print_advice(const struct settings *settings, const struct inventory *inventory,
			 size_t live)
{
	static const enum ipck_state order[] = { IPCK_UNKNOWN, IPCK_STALE, IPCK_ORPHAN };
	const struct ipck_caller caller = ipck_self_caller();
	struct tally tallies[IPCK_STATE_COUNT] = { 0 };
	size_t vendors = 0, others = 0, rest = inventory->count;
	bool young = false;

	for (const struct ipck_case *row = inventory->rows;
	     row < inventory->rows + inventory->count; row++) {
		const struct ipck_object *object = &row->entry->object;

		if (row->verdict->state == IPCK_LIVE) {
			live++;
			rest--;
		} else if (row->verdict->reason == IPCK_VENDOR) {
			vendors++;
		} else if (!ipck_object_controllable(object, &caller)) {
			others++;
		} else {
			tally_add(&tallies[row->verdict->state], object);
			young |= row->verdict->state == IPCK_ORPHAN &&
				 row->now - ipck_object_changed(object) < DEFAULT_MIN_AGE;
		}
	}
	if (live || !rest)
		out_format("%s%zu object%s in use.\n", rest ? "" : "Nothing to clean up: ", live,
			   ipck_plural(live));
	if (vendors)
		out_format("%zu best left to the programs that are named above.\n", vendors);
	if (others)
		out_format("%zu of other users: run this as root.\n", others);
	for (size_t i = 0; i < IPCK_COUNT(order); i++) {
		if (tallies[order[i]].count)
			print_class(settings, order[i], &tallies[order[i]], young);
		tally_free(&tallies[order[i]]);
	}
}

void show_report(const struct settings *settings, const struct inventory *inventory, size_t live)
{
	if (inventory->count)
		print_rows(settings, inventory);
	print_advice(settings, inventory, live);
}
