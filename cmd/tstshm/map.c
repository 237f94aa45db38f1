#include "tstshm/map.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "common/output/colour.h"
#include "common/output/escape.h"
#include "common/output/message.h"

enum {
	ADDRESS_WIDTH = 15, /* of the margin to the left of the boxes */
	INSIDE_WIDTH = 44,  /* between the walls of a box */
	AMOUNT_WIDTH = 7,
	LABEL_WIDTH = INSIDE_WIDTH - AMOUNT_WIDTH - 3, /* there are three spaces around the two */
	NAME_WIDTH = 24,			       /* of a file's name within the label */
	LEAST_GAP = IPCK_MIB,			       /* bytes; a smaller gap is not drawn */
};

/* One box of the drawing: the area, or some mappings that lie close together. */
struct block {
	uint64_t start, end;
	const char *name;
	size_t mappings;
	bool is_area;
};

static bool stands_alone(const char *name)
{
	return strcmp(name, "[heap]") == 0 || strcmp(name, "[stack]") == 0;
}

static int highest_first(const void *left, const void *right)
{
	const struct block *first = left;
	const struct block *second = right;

	return IPCK_COMPARE(second->end, first->end);
}

/* Whether a region is drawn as part of the block below it. */
static bool joins(const struct block *block, const struct ipck_region *region, uint64_t area_base)
{
	if (region->start - block->end >= LEAST_GAP)
		return false;
	if (stands_alone(region->name) || stands_alone(block->name))
		return false;
	const bool area_is_between = area_base >= block->end && area_base < region->start;

	return !area_is_between;
}

/* A block is named after the first file in it. */
static void extend(struct block *block, const struct ipck_region *region)
{
	block->end = region->end;
	block->mappings++;
	if (*block->name != '/')
		block->name = region->name;
}

/* `blocks` has room for every region and the area. Returns how many there are. */
static size_t find_blocks(const struct answer *answer, struct block *blocks)
{
	size_t count = 0;

	for (size_t i = 0; i < answer->space.count; i++) {
		const struct ipck_region *region = &answer->space.regions[i];

		if (count && joins(&blocks[count - 1], region, answer->base)) {
			extend(&blocks[count - 1], region);
			continue;
		}
		blocks[count++] = (struct block){
			.start = region->start,
			.end = region->end,
			.name = region->name,
			.mappings = 1,
		};
	}
	if (!answer->plan.obstacle) {
		blocks[count++] = (struct block){
			.start = answer->base,
			.end = ipck_add(answer->base, answer->plan.extent),
			.name = "THE AREA",
			.mappings = 1,
			.is_area = true,
		};
	}
	ipck_array_sort(blocks, count, sizeof(*blocks), highest_first);
	return count;
}

static void draw_edge(uint64_t address)
{
	out_format("0x%012" PRIx64 " +%.*s+\n", address, INSIDE_WIDTH,
		   "--------------------------------------------------");
}

static void draw_inside(char wall, const char *text, uint64_t size, enum colour colour)
{
	char *const line = formatted(" %-*.*s %*s ", LABEL_WIDTH, LABEL_WIDTH, text, AMOUNT_WIDTH,
				     ipck_human_size(size).text);

	out_spaces(ADDRESS_WIDTH);
	out_char(wall);
	out_coloured(colour, line);
	out_format("%c\n", wall);
	free(line);
}

static const char *short_name(const char *name)
{
	const char *slash = strrchr(name, '/');

	if (!*name)
		return "anonymous";
	return escaped(slash ? slash + 1 : name);
}

static void draw_area(const struct block *block, enum ipck_obstacle obstacle)
{
	char *label = formatted("%s", block->name);

	if (obstacle == IPCK_OVERLAP)
		append(&label, " (overlaps)");
	else if (obstacle)
		append(&label, " (refused)");
	draw_inside('#', label, block->end - block->start, obstacle ? COLOUR_BAD : COLOUR_GOOD);
	free(label);
}

static void draw_mappings(const struct block *block)
{
	char *label = formatted("%.*s", NAME_WIDTH, short_name(block->name));

	if (strcmp(block->name, "[heap]") == 0)
		append(&label, ", grows up");
	else if (strcmp(block->name, "[stack]") == 0)
		append(&label, ", grows down");
	else if (block->mappings > 1)
		append(&label, " +%zu more", block->mappings - 1);
	draw_inside('|', label, block->end - block->start, COLOUR_NONE);
	free(label);
}

void map_draw(const struct answer *answer)
{
	struct block *blocks = must(calloc(answer->space.count + 1, sizeof(*blocks)));
	const size_t count = find_blocks(answer, blocks);
	uint64_t edge = ipck_max(answer->space.end, blocks[0].end);

	out_char('\n');
	draw_edge(edge);
	for (size_t i = 0; i < count; i++) {
		if (blocks[i].end < edge)
			draw_inside(':', "free", edge - blocks[i].end, COLOUR_NONE);
		if (blocks[i].end != edge)
			draw_edge(blocks[i].end);
		if (blocks[i].is_area)
			draw_area(&blocks[i], answer->obstacle);
		else
			draw_mappings(&blocks[i]);
		edge = blocks[i].start;
		draw_edge(edge);
	}
	if (edge > answer->space.lowest) {
		draw_inside(':', "free", edge - answer->space.lowest, COLOUR_NONE);
		draw_edge(answer->space.lowest);
	}
	out_char('\n');
	free(blocks);
}
