/* The answer as text and as JSON. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number.h"
#include "base/system.h"
#include "common/output/escape.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "common/output/table.h"
#include "tstshm/answer.h"

enum {
	PAGE_TABLE_ENTRY = 8,
	SMALL_HEAP = 256 << 20,
	SMALL_STACK = 8 << 20,
};

static struct ipck_word hex(uint64_t address)
{
	struct ipck_word word;

	snprintf(word.text, sizeof(word.text), "0x%" PRIx64, address);
	return word;
}

void json_address(const char *key, bool known, uint64_t address)
{
	json_text(key, known ? hex(address).text : NULL);
}

/* NULL if it has no named parts. */
static char *part_names(const struct ipck_segment *segment)
{
	char *names = NULL;

	for (enum ipck_part part = 0; part < IPCK_PART_COUNT; part++) {
		if (segment->parts >> part & 1)
			append(&names, "%s%s", names ? "+" : "", ipck_part_name(part));
	}
	return names;
}

static uint64_t table_cost(const struct command_line *args, uint64_t page_size)
{
	return ipck_page_table_cost(args->area.size, page_size, PAGE_TABLE_ENTRY, args->processes);
}

static struct ipck_room room_of(const struct answer *answer, bool stack)
{
	if (answer->obstacle)
		return (struct ipck_room){ .known = false };
	return (stack ? ipck_space_stack_room : ipck_space_heap_room)(&answer->space, answer->base,
								      answer->plan.extent);
}

/* The caller frees it. NULL if there is room enough. */
static char *room_warning(const struct answer *answer, bool stack)
{
	const struct ipck_room room = room_of(answer, stack);
	const uint64_t enough =
		stack ? ipck_max(SMALL_STACK, ipck_min(answer->space.stack_limit, IPCK_GIB))
		      : SMALL_HEAP;

	if (!room.known || !room.cut || room.bytes >= enough)
		return NULL;
	return formatted("the area leaves the %s only %s to grow%s", stack ? "stack" : "heap",
			 ipck_human_size(room.bytes).text, stack ? "" : " (ORA-07324, ORA-07325)");
}

static void print_segments(const struct command_line *args, const struct answer *answer)
{
	const bool parts = args->area.has_parts && answer->plan.model == IPCK_MODEL_SPLIT;
	struct table table = { 0 };

	table_heading(&table, "segment", ALIGN_RIGHT);
	table_heading(&table, "address", ALIGN_LEFT);
	table_heading(&table, "bytes", ALIGN_RIGHT);
	table_heading(&table, "size", ALIGN_RIGHT);
	table_heading(&table, parts ? "holds" : "", ALIGN_LEFT);
	for (size_t i = 0; i < answer->plan.count; i++) {
		const struct ipck_segment *segment = &answer->plan.segments[i];
		char *const names = part_names(segment);

		table_cell(&table, digits_of(i + 1, 10, 1).text);
		table_cell(&table, hex(answer->base + segment->offset).text);
		table_cell(&table, digits_of(segment->size, 10, 1).text);
		table_cell(&table, ipck_human_size(segment->size).text);
		table_cell(&table, names ? names : "");
		free(names);
	}
	table_print(&table);
}

static void print_verdict(const struct command_line *args, const struct answer *answer)
{
	const char *code = ipck_obstacle_code(&answer->plan, answer->obstacle);
	char *const reason = answer_reason(args, answer);

	out_coloured(reason ? COLOUR_BAD : COLOUR_GOOD, reason ? "Not usable" : "Usable");
	out_format(": %s", ipck_human_size(args->area.size).text);
	if (args->has_base || !reason)
		out_format(" at %s", hex(answer->base).text);
	if (args->pid)
		out_format(", by the maps of pid %d; nothing was allocated", args->pid);
	out_format("\nModel: %s%s%s\n", ipck_model_name(answer->plan.model),
		   args->huge_pages ? ", in huge pages" : "",
		   args->lock && !reason ? ", locked" : "");
	if (reason)
		out_paragraph("Cause: ", escaped(reason));
	else
		print_segments(args, answer);
	if (code)
		out_format("Oracle would raise %s.\n", code);
	if (answer->has_nearest)
		out_format("The nearest address that works is %s.\n", hex(answer->nearest).text);
	free(reason);
}

void answer_print(const struct command_line *args, const struct answer *answer)
{
	print_verdict(args, answer);
	if (args->map)
		map_draw(answer);
	for (int stack = 0; stack <= 1; stack++) {
		const struct ipck_room room = room_of(answer, stack);
		char *const warning = room_warning(answer, stack);

		if (args->map && room.known)
			out_format("Room for the %s: %s\n", stack ? "stack" : "heap",
				   ipck_human_size(room.bytes).text);
		if (warning)
			out_paragraph("Warning: ", warning);
		free(warning);
	}
	if (args->processes)
		out_format("Page tables for %" PRIu64
			   " processes: %s with pages of %s, %s with huge pages of %s\n",
			   args->processes,
			   ipck_human_size(table_cost(args, ipck_self_page_size())).text,
			   ipck_human_size(ipck_self_page_size()).text,
			   ipck_human_size(table_cost(args, answer->memory.huge_page_size)).text,
			   ipck_human_size(answer->memory.huge_page_size).text);
}

static void put_segments(const struct answer *answer)
{
	json_array("segments");
	for (size_t i = 0; !answer->obstacle && i < answer->plan.count; i++) {
		char *const names = part_names(&answer->plan.segments[i]);

		json_object(NULL);
		json_address("address", true, answer->base + answer->plan.segments[i].offset);
		json_number("size", answer->plan.segments[i].size);
		json_text("holds", names);
		json_close();
		free(names);
	}
	json_close();
}

static void put_room(const struct answer *answer)
{
	json_known("heap_room", room_of(answer, false).known, room_of(answer, false).bytes);
	json_known("stack_room", room_of(answer, true).known, room_of(answer, true).bytes);
	json_array("warnings");
	for (int stack = 0; stack <= 1; stack++) {
		char *const warning = room_warning(answer, stack);

		if (warning)
			json_text(NULL, warning);
		free(warning);
	}
	json_close();
}

void answer_print_json(const struct command_line *args, const struct answer *answer)
{
	char *const reason = answer_reason(args, answer);

	json_begin();
	json_bool("usable", !answer->obstacle);
	json_text("model", ipck_model_name(answer->plan.model));
	json_number("size", args->area.size);
	json_address("address", args->has_base || !answer->obstacle, answer->base);
	json_text("cause", answer_cause(answer));
	json_text("reason", reason);
	json_text("ora", ipck_obstacle_code(&answer->plan, answer->obstacle));
	json_address("nearest", answer->has_nearest, answer->nearest);
	put_segments(answer);
	put_room(answer);
	if (args->processes) {
		json_object("page_tables");
		json_number("processes", args->processes);
		json_number("bytes", table_cost(args, ipck_self_page_size()));
		json_number("huge_page_bytes", table_cost(args, answer->memory.huge_page_size));
	}
	json_end();
	free(reason);
}
