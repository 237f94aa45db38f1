/*
 * An object goes only if two separate snapshots of processes agree on its verdict, the later one
 * is fresh, and the object itself, read once more, has not moved.
 */
#include "ipcrm/cleanup.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/output/message.h"
#include "common/query/listing.h"
#include "common/query/render.h"
#include "ipcrm/report.h"

enum {
	FRESH_MS = 100,
	FRESH_FACTOR = 4, /* where a snapshot is slow, it lasts this many times what it took */
};

struct work {
	const struct command_line *args;
	const struct query *query;
	struct listing first;  /* what is reported */
	struct listing latest; /* with the same entries at the same indexes */
	int64_t fresh_until;
};

static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number)
{
	(void)signal_number;
	interrupted = 1;
}

static bool state_allows(const struct command_line *args, const struct ipck_row *row)
{
	switch (row->verdict->state) {
	case IPCK_ORPHAN:
		return true;
	case IPCK_STALE:
		return args->stale & IPCK_TYPE_BIT(row->entry->object.type);
	case IPCK_UNKNOWN:
		return args->force;
	default:
		return false;
	}
}

static enum fate foresee(const struct command_line *args, const struct ipck_row *row)
{
	if (!state_allows(args, row))
		return FATE_WRONG_STATE;
	if (!row->entry->removable)
		return FATE_NOT_OURS;
	return is_too_young(args, row) ? FATE_TOO_YOUNG : FATE_REMOVED;
}

static void keep_fresh(struct work *work)
{
	const int64_t start = ipck_clock_ms(CLOCK_BOOTTIME);

	if (start < work->fresh_until)
		return;
	listing_refresh(work->query, &work->latest);
	const int64_t end = ipck_clock_ms(CLOCK_BOOTTIME);

	work->fresh_until = end + FRESH_MS + (end - start) * FRESH_FACTOR;
}

static void carry_out(struct work *work, struct outcome *outcome)
{
	const struct ipck_entry *entry = outcome->row.entry;
	const struct ipck_object *object = &entry->object;
	const struct ipck_posix_dirs *dirs = &work->first.evidence.dirs;

	keep_fresh(work);
	const struct ipck_row latest =
		listing_case(&work->latest, (size_t)(entry - work->first.evidence.entries));
	int error = latest.entry->gone			 ? -ENOENT
		    : !state_allows(work->args, &latest) ? -EBUSY
							 : ipck_entry_confirm(dirs, entry);

	if (!error)
		error = ipck_is_posix(object->type)
				? ipck_posix_remove(dirs, object->type, object->posix.name)
				: ipck_object_remove(object->type, object->id);
	if (!error)
		report_to_syslog(work->args, &outcome->row);
	else if (error == -ENOENT || error == -EINVAL || error == -EIDRM)
		outcome->fate = FATE_GONE;
	else
		outcome->fate = error == -EBUSY ? FATE_MOVED : FATE_FAILED;
	outcome->error = error;
}

static bool carry_out_all(struct work *work, struct outcome *outcomes, size_t count)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP };
	bool ok = true;

	/* What has gone must still be reported. */
	for (size_t i = 0; i < IPCK_COUNT(signals); i++) {
		if (signal(signals[i], interrupt) == SIG_IGN)
			signal(signals[i], SIG_IGN);
	}
	if (ipck_evidence_copy(&work->first.evidence, &work->latest.evidence) < 0)
		must(NULL);
	for (size_t i = 0; i < count; i++) {
		if (outcomes[i].fate != FATE_REMOVED)
			continue;
		if (interrupted)
			outcomes[i].fate = FATE_INTERRUPTED;
		else
			carry_out(work, &outcomes[i]);
		if (outcomes[i].fate == FATE_FAILED)
			complain("cannot remove %s: %s",
				 render_label(&outcomes[i].row.entry->object),
				 strerror(-outcomes[i].error));
		ok &= outcomes[i].fate != FATE_FAILED && outcomes[i].fate != FATE_INTERRUPTED;
		report_progress(i + 1, count);
	}
	report_progress(0, 0);
	listing_free(&work->latest);
	return ok;
}

bool clean_up(const struct command_line *args)
{
	const struct query query = { .types = args->orphans | args->stale,
				     .selection = &args->selectors.selection,
				     .with_verdicts = true,
				     .may_lease = true,
				     .ruled_out = args->selectors.ruled_out,
				     .ruled_out_count = args->selectors.ruled_out_count };
	struct work work = { .args = args, .query = &query };

	listing_take(&query, &work.first);
	const size_t count = work.first.count;
	struct outcome *outcomes = must(calloc(count + 1, sizeof(*outcomes)));

	for (size_t i = 0; i < count; i++)
		outcomes[i] =
			(struct outcome){ work.first.rows[i], foresee(args, &work.first.rows[i]) };
	const bool ok = args->dry_run || carry_out_all(&work, outcomes, count);

	if (args->json)
		report_json(args, outcomes, count);
	else if (!args->quiet)
		report_text(args, outcomes, count);
	free(outcomes);
	listing_free(&work.first);
	return ok;
}
