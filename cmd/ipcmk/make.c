#include "ipcmk/make.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "common/cli/create_error.h"
#include "common/cli/names.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "common/query/listing.h"
#include "common/query/place.h"
#include "common/query/render.h"
#include "ipcmk/configure.h"

/* In util-linux's words. */
static const char *const failures[] = {
	[IPCK_SHM] = "create share memory failed",
	[IPCK_MSG] = "create message queue failed",
	[IPCK_SEM] = "create semaphore failed",
	[IPCK_PSHM] = "create POSIX shared memory failed",
	[IPCK_PMSG] = "create POSIX message queue failed",
	[IPCK_PSEM] = "create POSIX semaphore failed",
};

int made_read(const struct made *made, struct ipck_object *object)
{
	return ipck_is_posix(made->type)
		       ? ipck_posix_get(place_dirs(), made->type, made->name, object)
		       : ipck_object_get(made->type, made->id, object);
}

static void describe_holder(const struct ipck_object *object)
{
	const struct query query = { .types = IPCK_TYPE_BIT(object->type), .with_verdicts = true };
	struct listing listing;

	listing_take(&query, &listing);
	for (const struct ipck_row *row = listing.rows; row < listing.rows + listing.count; row++) {
		if (ipck_object_same(&row->entry->object, object))
			complain("it is %s: %s", ipck_state_name(row->verdict->state),
				 escaped(ipck_verdict_explain(row->judgement, row->verdict).text));
	}
	listing_free(&listing);
}

static bool accept_existing(const struct command_line *args, const struct ipck_request *request,
			    struct made *made)
{
	struct ipck_object object;
	int error = ipck_is_posix(made->type)
			    ? 0
			    : ipck_object_find(made->type, request->key, &made->id);

	if (!error)
		error = made_read(made, &object);
	const bool large_enough =
		!error && (made->type == IPCK_PSEM ||
			   (made->type == IPCK_SEM ? object.sem.nsems
						   : ipck_object_bytes(&object)) >= request->size);

	if (args->reuse && large_enough)
		return true;
	complain("%s: %s", failures[made->type], strerror(EEXIST));
	if (error)
		return false;
	const struct ipck_row row = { .entry = &(struct ipck_entry){ .object = object } };

	complain("that %s is taken by %s of %s (%s, mode %04" PRIo32 ")%s",
		 ipck_is_posix(made->type) ? "name" : "key", render_label(&object),
		 escaped(user_name(object.uid)), column_value(column_find("amount"), &row).text,
		 object.mode & IPCK_MODE_ACCESS,
		 !large_enough ? ", which is too small to reuse" : "; --reuse accepts it");
	describe_holder(&object);
	return false;
}

bool make(const struct command_line *args, enum ipck_type type, struct made *made)
{
	const bool with_values = args->value_count && (type == IPCK_SEM || type == IPCK_PSEM);
	const struct ipck_request request = {
		.type = type,
		.size = type == IPCK_PSEM && with_values ? args->values[0].value
							 : args->sizes[type],
		.mode = args->change.mode | (type == IPCK_SEM && with_values ? 0600 : 0),
		.random_key = !args->has_key,
		.key = args->key,
		.huge_pages = type == IPCK_SHM && args->huge_pages,
	};
	int error;

	*made = (struct made){ .type = type };
	if (!ipck_is_posix(type))
		error = ipck_object_create(&request, &made->id);
	else if (!(error = ipck_posix_name(type, args->name, made->name)))
		error = ipck_posix_create(&request, made->name, &args->change);
	if (error == -EEXIST && (args->has_key || ipck_is_posix(type)))
		return accept_existing(args, &request, made);
	if (error) {
		complain("%s: %s", failures[type], strerror(-error));
		complain("%s", create_error_explain(&request, error).text);
		return false;
	}
	made->is_new = true;
	return ipck_is_posix(type) || configure(args, type, made->id);
}

void undo(const struct made *made)
{
	if (made->is_new && ipck_is_posix(made->type))
		ipck_posix_remove(place_dirs(), made->type, made->name);
	else if (made->is_new)
		ipck_object_remove(made->type, made->id);
}
