#include "ipclimits/notes.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/number.h"
#include "base/system.h"
#include "common/output/escape.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "common/output/table.h"
#include "common/query/listing.h"
#include "common/query/next_command.h"
#include "ipclimits/failure.h"

void notes_show(const struct command_line *args, struct ipck_string_list *notes)
{
	die_if_out_of_memory(notes->error);
	if (args->json)
		json_array("notes");
	else if (notes->count)
		out_char('\n');
	for (size_t i = 0; i < notes->count; i++) {
		if (args->json)
			json_text(NULL, notes->lines[i]);
		else
			out_paragraph("- ", escaped(notes->lines[i]));
	}
	if (args->json)
		json_close();
	ipck_string_list_free(notes);
}

static uint64_t share_of(enum ipck_limit limit, const struct ipck_object *object)
{
	if (limit == IPCK_SHMALL)
		return ipck_divide_up(object->shm.size, ipck_self_page_size());
	return limit == IPCK_SEMMNS ? object->sem.nsems : 1;
}

static void note_state(const struct listing *listing, enum ipck_state state, enum ipck_limit limit,
		       uint64_t missing, struct ipck_string_list *notes)
{
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	struct tally tally = { 0 };
	uint64_t taken = 0;

	for (size_t i = 0; i < listing->count; i++) {
		const struct ipck_row *row = &listing->rows[i];

		if (row->verdict->state == state) {
			tally_add(&tally, row);
			taken += share_of(limit, &row->entry->object);
		}
	}
	if (!tally.count)
		return;
	char *const command = next_command(&tally, &(struct selectors){ 0 });
	char *const against = missing ? formatted(" (%" PRIu64 " missing)", missing) : NULL;

	const char *verb = tally.count == 1 ? "holds" : "hold";

	ipck_string_list_add(notes, "%zu %s %s%s %s %" PRIu64 " of %s%s: %s", tally.count,
			     ipck_state_name(state), ipck_type_noun(info->type),
			     ipck_plural(tally.count), verb, taken, info->name,
			     against ? against : "", command);
	free(against);
	free(command);
}

void note_leaks(enum ipck_limit limit, uint64_t missing, struct ipck_string_list *notes)
{
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const struct query query = { .types = IPCK_TYPE_BIT(info->type), .with_verdicts = true };
	struct listing listing;

	listing_take(&query, &listing);
	note_state(&listing, IPCK_ORPHAN, limit, missing, notes);
	note_state(&listing, IPCK_STALE, limit, missing, notes);
	listing_free(&listing);
}
