/* --by-owner. */
#include <stdlib.h>

#include "base/array.h"
#include "base/human.h"
#include "base/number.h"
#include "common/cli/names.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "ipcs/views.h"

struct share {
	uint64_t ns; /* 0 unless there are several */
	uint32_t uid;
	enum ipck_type type;
	uint64_t count, semaphores, bytes;
};

static int by_owner(const void *left, const void *right)
{
	const struct share *a = left, *b = right;

	if (a->ns != b->ns)
		return IPCK_COMPARE(a->ns, b->ns);
	return a->uid != b->uid ? IPCK_COMPARE(a->uid, b->uid) : IPCK_COMPARE(a->type, b->type);
}

static size_t add_up(const struct listing *listing, struct share *shares)
{
	size_t count = 0;

	for (size_t i = 0; i < listing->count; i++) {
		const struct ipck_object *object = &listing->rows[i].entry->object;

		shares[i] = (struct share){ listing->rows[i].ns ? listing->rows[i].ns->inode : 0,
					    object->uid,
					    object->type,
					    1,
					    object->type == IPCK_SEM ? object->sem.nsems
								     : object->type == IPCK_PSEM,
					    ipck_object_bytes(object) };
	}
	ipck_array_sort(shares, listing->count, sizeof(*shares), by_owner);
	for (size_t i = 0; i < listing->count; i++) {
		if (!count || by_owner(&shares[count - 1], &shares[i]) != 0) {
			shares[count++] = shares[i];
			continue;
		}
		shares[count - 1].count++;
		shares[count - 1].semaphores += shares[i].semaphores;
		shares[count - 1].bytes = ipck_add(shares[count - 1].bytes, shares[i].bytes);
	}
	return count;
}

static void print_json(const struct share *shares, size_t count)
{
	json_begin();
	json_array("owners");
	for (const struct share *share = shares; share < shares + count; share++) {
		json_object(NULL);
		if (share->ns)
			json_number("namespace", share->ns);
		json_text("owner", user_name(share->uid));
		json_number("uid", share->uid);
		json_text("type", ipck_type_name(share->type));
		json_number("count", share->count);
		json_number("semaphores", share->semaphores);
		json_number("bytes", share->bytes);
		json_close();
	}
	json_end();
}

static void print_table(const struct command_line *args, const struct share *shares, size_t count)
{
	static const char *const headings[] = { "owner", "type", "count", "semaphores", "bytes" };
	struct table table = { .raw = args->raw, .no_headings = args->no_headings };

	if (spans_namespaces(args))
		table_heading(&table, "namespace", ALIGN_RIGHT);
	for (size_t i = 0; i < IPCK_COUNT(headings); i++)
		table_heading(&table, headings[i], i < 2 ? ALIGN_LEFT : ALIGN_RIGHT);
	for (const struct share *share = shares; share < shares + count; share++) {
		if (spans_namespaces(args))
			table_cell(&table, digits_of(share->ns, 10, 1).text);
		table_cell(&table, user_name(share->uid));
		table_cell(&table, ipck_type_name(share->type));
		table_cell(&table, digits_of(share->count, 10, 1).text);
		table_cell(&table, digits_of(share->semaphores, 10, 1).text);
		table_cell(&table, style_of(args) == STYLE_HUMAN
					   ? ipck_human_size(share->bytes).text
					   : digits_of(share->bytes, 10, 1).text);
	}
	table_print(&table);
}

void show_owners(const struct command_line *args, const struct listing *listing)
{
	struct share *shares = must(calloc(listing->count + 1, sizeof(*shares)));
	const size_t count = add_up(listing, shares);

	if (args->json)
		print_json(shares, count);
	else
		print_table(args, shares, count);
	free(shares);
}
