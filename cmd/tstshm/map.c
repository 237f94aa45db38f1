/* --map: the address space from the top down, with neighbouring mappings drawn as one block. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "common/output/colour.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "tstshm/answer.h"

enum {
	INSIDE = 44,
	NAME = 24,
	NEAR = 1 << 20, /* a smaller gap is not drawn */
};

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

static int by_top(const void *left, const void *right)
{
	return IPCK_COMPARE(((const struct block *)right)->end, ((const struct block *)left)->end);
}

static size_t find_blocks(const struct answer *answer, struct block *blocks)
{
	size_t count = 0;

	for (const struct ipck_region *region = answer->space.regions;
	     region < answer->space.regions + answer->space.count; region++) {
		struct block *last = count ? &blocks[count - 1] : NULL;

		if (last && region->start - last->end < NEAR && !stands_alone(region->name) &&
		    !stands_alone(last->name) &&
		    (answer->base < last->end || answer->base >= region->start)) {
			last->end = region->end;
			last->mappings++;
			last->name = *last->name == '/' ? last->name : region->name;
		} else {
			blocks[count++] =
				(struct block){ region->start, region->end, region->name, 1 };
		}
	}
	if (!answer->plan.obstacle)
		blocks[count++] =
			(struct block){ answer->base, ipck_add(answer->base, answer->plan.extent),
					"THE AREA", 1, true };
	ipck_array_sort(blocks, count, sizeof(*blocks), by_top);
	return count;
}

static void draw_edge(uint64_t address)
{
	out_format("0x%012" PRIx64 " +%.*s+\n", address, INSIDE,
		   "--------------------------------------------------");
}

static void draw_inside(char wall, const char *text, uint64_t size, enum colour colour)
{
	char *const line = formatted(" %-*.*s %7s ", INSIDE - 10, INSIDE - 10, text,
				     ipck_human_size(size).text);

	out_format("%15s%c", "", wall);
	out_coloured(colour, line);
	out_format("%c\n", wall);
	free(line);
}

static void draw_block(const struct block *block, const struct answer *answer)
{
	const char *slash = strrchr(block->name, '/');
	char *text =
		formatted("%.*s", NAME,
			  *block->name ? escaped(slash ? slash + 1 : block->name) : "anonymous");

	if (block->is_area && answer->obstacle)
		append(&text, answer->obstacle == IPCK_OVERLAP ? " (overlaps)" : " (refused)");
	else if (stands_alone(block->name))
		append(&text, ", grows %s", block->name[1] == 'h' ? "up" : "down");
	else if (block->mappings > 1)
		append(&text, " +%zu more", block->mappings - 1);
	draw_inside(block->is_area ? '#' : '|', text, block->end - block->start,
		    !block->is_area    ? COLOUR_NONE
		    : answer->obstacle ? COLOUR_BAD
				       : COLOUR_GOOD);
	free(text);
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
		draw_block(&blocks[i], answer);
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
