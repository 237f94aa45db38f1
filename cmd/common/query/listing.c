#include "common/query/listing.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "common/cli/names.h"
#include "common/output/message.h"
#include "common/query/place.h"

static void check(int error, const char *action)
{
	if (error)
		die("cannot %s: %s", action, strerror(-error));
}

static void list_one(const struct query *query, struct ipck_evidence *evidence)
{
	const enum ipck_type type = (enum ipck_type)__builtin_ctz(query->types);
	struct ipck_object object;
	const int error = ipck_object_get(type, query->id, &object);

	if (error == -ENOENT || error == -ENOSYS)
		return;
	check(error, "read the object");
	if (ipck_evidence_add(&object, evidence) < 0)
		must(NULL);
}

static void judge(const struct query *query, struct listing *listing,
		  const struct ipck_snapshot *snapshot)
{
	const struct ipck_judge_options options = { .user_name = user_name,
						    .ruled_out = query->ruled_out,
						    .ruled_out_count = query->ruled_out_count };

	check(ipck_evidence_complete(&listing->evidence, snapshot), "examine the objects");
	ipck_judgement_free(&listing->judgement);
	check(ipck_judge(&listing->evidence, &options, &listing->judgement), "judge the objects");
}

struct ipck_row listing_case(const struct listing *listing, size_t index)
{
	const struct ipck_verdict *verdicts = listing->judgement.verdicts;

	return (struct ipck_row){ .entry = &listing->evidence.entries[index],
				  .now = ipck_clock_ms(CLOCK_REALTIME_COARSE) / 1000,
				  .verdict = verdicts ? &verdicts[index] : NULL,
				  .judgement = verdicts ? &listing->judgement : NULL };
}

static void select_rows(const struct query *query, struct listing *listing)
{
	listing->rows = must(calloc(listing->evidence.count + 1, sizeof(*listing->rows)));
	for (size_t i = 0; i < listing->evidence.count; i++) {
		const struct ipck_row row = listing_case(listing, i);
		const struct ipck_object *object = &row.entry->object;

		if (!row.entry->gone && query->types & IPCK_TYPE_BIT(object->type) &&
		    (!query->has_id || object->id == query->id) &&
		    (!query->selection || ipck_selection_matches(query->selection, &row)))
			listing->rows[listing->count++] = row;
	}
}

static const struct ipck_posix_dirs *dirs_for(ipck_types types)
{
	static const struct ipck_posix_dirs none = { 0, -EBADF, -EBADF };

	return types & IPCK_POSIX_TYPES ? place_dirs() : &none;
}

bool query_needs_verdicts(const struct query *query)
{
	return query->with_verdicts ||
	       (query->selection && ipck_selection_needs_verdicts(query->selection));
}

bool listing_can_stream(const struct query *query)
{
	return !query_needs_verdicts(query) && !query->has_id;
}

struct stream {
	const struct query *query;
	row_visitor *visit;
	const void *context;
	int64_t now;
};

static int stream_object(const struct ipck_object *object, void *context)
{
	const struct stream *stream = context;
	const struct ipck_entry entry = { .object = *object };
	const struct ipck_row row = { .entry = &entry, .now = stream->now };

	if (!stream->query->selection || ipck_selection_matches(stream->query->selection, &row))
		stream->visit(&row, stream->context);
	return 0;
}

void listing_stream(const struct query *query, row_visitor *visit, const void *context)
{
	struct stream stream = { query, visit, context,
				 ipck_clock_ms(CLOCK_REALTIME_COARSE) / 1000 };

	check(ipck_objects_each(dirs_for(query->types), query->types, stream_object, &stream),
	      "list the objects");
}

void listing_begin(const struct query *query, struct listing *listing,
		   struct ipck_interest *interest)
{
	const bool judged = query_needs_verdicts(query);
	struct ipck_evidence *evidence = &listing->evidence;

	*listing = (struct listing){ .evidence = { .types = query->types,
						   .dirs = *dirs_for(query->types),
						   .container = place_container(),
						   .may_lease = query->may_lease } };
	if (judged && query->types & IPCK_SYSV_TYPES)
		evidence->types |= IPCK_SYSV_TYPES;
	if (judged && query->types & IPCK_DEV_SHM_TYPES)
		evidence->types |= IPCK_DEV_SHM_TYPES;
	if (query->has_id && !judged)
		list_one(query, evidence);
	else
		check(ipck_evidence_list(evidence), "list the objects");
	if (judged)
		check(ipck_evidence_examine(evidence, interest), "examine the objects");
}

void listing_take_snapshot(struct ipck_interest *interest, struct ipck_snapshot *snapshot)
{
	interest->may_know_ids = ipck_image_may_know_ids;
	if (interest->namespaces.count || interest->devices.count)
		check(ipck_snapshot_take(interest, snapshot), "read the processes");
	ipck_interest_free(interest);
}

void listing_finish(const struct query *query, struct listing *listing,
		    const struct ipck_snapshot *snapshot)
{
	listing->evidence.dirs = *dirs_for(query->types);
	if (query_needs_verdicts(query))
		judge(query, listing, snapshot);
	select_rows(query, listing);
}

void listing_take(const struct query *query, struct listing *listing)
{
	struct ipck_interest interest = { 0 };

	listing_begin(query, listing, &interest);
	listing_take_snapshot(&interest, &listing->snapshot);
	listing_finish(query, listing, &listing->snapshot);
}

void listing_complete(struct listing *listing)
{
	for (size_t i = 0; i < listing->evidence.count; i++) {
		struct ipck_object *object = &listing->evidence.entries[i].object;
		struct ipck_object fresh;

		if (object->type == IPCK_MSG && ipck_object_get(IPCK_MSG, object->id, &fresh) == 0)
			*object = fresh;
	}
}

void listing_refresh(const struct query *query, struct listing *listing)
{
	struct ipck_interest interest = { 0 };

	free(listing->rows);
	listing->rows = NULL;
	listing->count = 0;
	check(ipck_evidence_refresh(&listing->evidence), "list the objects again");
	check(ipck_evidence_examine(&listing->evidence, &interest), "examine the objects");
	listing_take_snapshot(&interest, &listing->snapshot);
	judge(query, listing, &listing->snapshot);
}

void listing_free(struct listing *listing)
{
	free(listing->rows);
	ipck_judgement_free(&listing->judgement);
	ipck_evidence_free(&listing->evidence);
	ipck_snapshot_free(&listing->snapshot);
}
