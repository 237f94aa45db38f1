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

static void list_one(const struct query *query, struct ipck_survey *survey)
{
	const enum ipck_type type = (enum ipck_type)__builtin_ctz(query->types);
	struct ipck_object object;
	const int error = ipck_object_get(type, query->id, &object);

	if (error == -ENOENT || error == -ENOSYS)
		return;
	check(error, "read the object");
	if (ipck_survey_add(&object, survey) < 0)
		must(NULL);
}

static void judge(const struct query *query, struct inventory *inventory,
		  const struct ipck_snapshot *snapshot)
{
	const struct ipck_judge_options options = { .user_name = user_name,
						    .ruled_out = query->ruled_out,
						    .ruled_out_count = query->ruled_out_count };

	check(ipck_survey_complete(&inventory->survey, snapshot), "examine the objects");
	ipck_judgement_free(&inventory->judgement);
	check(ipck_judge(&inventory->survey, &options, &inventory->judgement), "judge the objects");
}

struct ipck_case inventory_case(const struct inventory *inventory, size_t index)
{
	const struct ipck_verdict *verdicts = inventory->judgement.verdicts;

	return (struct ipck_case){ .entry = &inventory->survey.entries[index],
				   .now = ipck_clock_ms(CLOCK_REALTIME_COARSE) / 1000,
				   .verdict = verdicts ? &verdicts[index] : NULL,
				   .judgement = verdicts ? &inventory->judgement : NULL };
}

static void select_rows(const struct query *query, struct inventory *inventory)
{
	inventory->rows = must(calloc(inventory->survey.count + 1, sizeof(*inventory->rows)));
	for (size_t i = 0; i < inventory->survey.count; i++) {
		const struct ipck_case row = inventory_case(inventory, i);
		const struct ipck_object *object = &row.entry->object;

		if (!row.entry->gone && query->types & IPCK_TYPE_BIT(object->type) &&
		    (!query->has_id || object->id == query->id) &&
		    (!query->selection || ipck_selection_matches(query->selection, &row)))
			inventory->rows[inventory->count++] = row;
	}
}

static const struct ipck_realm *realm_for(ipck_types types)
{
	static const struct ipck_realm none = { 0, -EBADF, -EBADF };

	return types & IPCK_POSIX_TYPES ? realm_current() : &none;
}

bool query_needs_verdicts(const struct query *query)
{
	return query->with_verdicts ||
	       (query->selection && ipck_selection_needs_verdicts(query->selection));
}

bool inventory_can_stream(const struct query *query)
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
	const struct ipck_case row = { .entry = &entry, .now = stream->now };

	if (!stream->query->selection || ipck_selection_matches(stream->query->selection, &row))
		stream->visit(&row, stream->context);
	return 0;
}

void inventory_stream(const struct query *query, row_visitor *visit, const void *context)
{
	struct stream stream = { query, visit, context,
				 ipck_clock_ms(CLOCK_REALTIME_COARSE) / 1000 };

	check(ipck_objects_each(realm_for(query->types), query->types, stream_object, &stream),
	      "list the objects");
}

void inventory_begin(const struct query *query, struct inventory *inventory,
		     struct ipck_interest *interest)
{
	const bool judged = query_needs_verdicts(query);
	struct ipck_survey *survey = &inventory->survey;

	*inventory = (struct inventory){ .survey = { .types = query->types,
						     .realm = *realm_for(query->types),
						     .container = realm_container(),
						     .may_lease = query->may_lease } };
	if (judged && query->types & IPCK_SYSV_TYPES)
		survey->types |= IPCK_SYSV_TYPES;
	if (judged && query->types & IPCK_DEV_SHM_TYPES)
		survey->types |= IPCK_DEV_SHM_TYPES;
	if (query->has_id && !judged)
		list_one(query, survey);
	else
		check(ipck_survey_list(survey), "list the objects");
	if (judged)
		check(ipck_survey_examine(survey, interest), "examine the objects");
}

void inventory_take_snapshot(struct ipck_interest *interest, struct ipck_snapshot *snapshot)
{
	interest->may_hold_ids = ipck_image_may_hold_ids;
	if (interest->namespaces.count || interest->devices.count)
		check(ipck_snapshot_take(interest, snapshot), "read the processes");
	ipck_interest_free(interest);
}

void inventory_finish(const struct query *query, struct inventory *inventory,
		      const struct ipck_snapshot *snapshot)
{
	inventory->survey.realm = *realm_for(query->types);
	if (query_needs_verdicts(query))
		judge(query, inventory, snapshot);
	select_rows(query, inventory);
}

void inventory_take(const struct query *query, struct inventory *inventory)
{
	struct ipck_interest interest = { 0 };

	inventory_begin(query, inventory, &interest);
	inventory_take_snapshot(&interest, &inventory->snapshot);
	inventory_finish(query, inventory, &inventory->snapshot);
}

void inventory_complete(struct inventory *inventory)
{
	for (size_t i = 0; i < inventory->survey.count; i++) {
		struct ipck_object *object = &inventory->survey.entries[i].object;
		struct ipck_object fresh;

		if (object->type == IPCK_MSG && ipck_object_get(IPCK_MSG, object->id, &fresh) == 0)
			*object = fresh;
	}
}

void inventory_refresh(const struct query *query, struct inventory *inventory)
{
	struct ipck_interest interest = { 0 };

	free(inventory->rows);
	inventory->rows = NULL;
	inventory->count = 0;
	check(ipck_survey_refresh(&inventory->survey), "list the objects again");
	check(ipck_survey_examine(&inventory->survey, &interest), "examine the objects");
	inventory_take_snapshot(&interest, &inventory->snapshot);
	judge(query, inventory, &inventory->snapshot);
}

void inventory_free(struct inventory *inventory)
{
	free(inventory->rows);
	ipck_judgement_free(&inventory->judgement);
	ipck_survey_free(&inventory->survey);
	ipck_snapshot_free(&inventory->snapshot);
}
