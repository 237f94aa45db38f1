#include "tstshm/command_line.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/number.h"
#include "base/parse.h"
#include "common/cli/arguments.h"
#include "common/cli/options.h"
#include "common/output/escape.h"
#include "common/output/message.h"
#include "placement/attempt.h"

enum {
	OPT_FIXED = OPTION_LONG_ONLY, /* these four in the order of enum ipck_part */
	OPT_VARIABLE,
	OPT_REDO,
	OPT_BUFFERS,
	OPT_MODEL,
	OPT_MAX_SEGMENTS,
	OPT_ALIGN,
	OPT_PID,
	OPT_HUGEPAGES,
	OPT_LOCK,
	OPT_MAP,
	OPT_PROCESSES,
};

static const struct option_spec options[] = {
	{ .help = "The area:" },
	{ 't', "size", "SIZE", "its size" },
	{ 'b', "base", "ADDRESS", "its address, in hex (default: any)" },
	{ OPT_FIXED, "fixed", "SIZE", "its parts, in place of -t: the fixed one," },
	{ OPT_VARIABLE, "variable", "SIZE", "the variable one," },
	{ OPT_REDO, "redo", "NxSIZE", "the redo buffers" },
	{ OPT_BUFFERS, "buffers", "NxSIZE", "and the block buffers" },
	{ .help = "How to place it:" },
	{ OPT_MODEL, "model", "MODEL", "auto, single, contiguous or split" },
	{ OPT_MAX_SEGMENTS, "max-segments", "N", "the cap on segments (default 20)" },
	{ OPT_ALIGN, "align", "SIZE", "a coarser SHMLBA" },
	{ OPT_PID, "pid", "PID", "judge by that process's address space" },
	{ OPT_HUGEPAGES, "hugepages", NULL, "in huge pages" },
	{ OPT_LOCK, "lock", NULL, "lock it, which takes real memory" },
	{ .help = "Output:" },
	{ OPT_MAP, "map", NULL, "draw the address space" },
	{ OPT_PROCESSES, "processes", "N", "the cost of page tables for N processes" },
	{ 'J', "json", NULL, "JSON" },
};

static const struct command_spec command = {
	.synopsis = "  tstshm [-J]                     survey what shared memory can do here\n"
		    "  tstshm -t SIZE [-b ADDRESS] [OPTION]...\n",
	.options = options,
	.option_count = IPCK_COUNT(options),
	.examples = "  tstshm -t 5M -b 0xd0000000  can 5 MiB be attached there?\n"
		    "  tstshm -t 16G --processes 400 --map\n",
};

static uint64_t positive_size(const char *option, const char *text)
{
	const uint64_t size = argument_size(option, text);

	if (!size)
		die("%s: the size must be at least 1 byte", option);
	return size;
}

static struct ipck_blocks parse_blocks(const char *option, const char *text)
{
	const size_t length = strcspn(text, "xX");

	if (!text[length])
		die("%s: '%s' is not COUNTxSIZE, such as 1000x8k", option, escaped(text));
	char *const count = must(strndup(text, length));
	const struct ipck_blocks blocks = { argument_number(option, count, 1, UINT64_MAX),
					    positive_size(option, text + length + 1) };

	free(count);
	return blocks;
}

static enum ipck_model parse_model(const char *text)
{
	for (enum ipck_model model = IPCK_MODEL_AUTO; model <= IPCK_MODEL_SPLIT; model++) {
		if (strcmp(text, ipck_model_name(model)) == 0)
			return model;
	}
	die("--model: '%s' is not auto, single, contiguous or split", escaped(text));
}

static void take_option(struct command_line *args, int code, const char *argument)
{
	struct ipck_blocks *parts = args->area.parts;

	args->area.has_parts |= code >= OPT_FIXED && code <= OPT_BUFFERS;
	args->has_base |= code == 'b';
	args->huge_pages |= code == OPT_HUGEPAGES;
	args->lock |= code == OPT_LOCK;
	args->map |= code == OPT_MAP;
	args->json |= code == 'J';
	if (code == OPTION_OPERAND)
		die_usage("unexpected argument '%s'", escaped(argument));
	if (code == 'b' && ipck_parse_unsigned(argument, 16, UINT64_MAX, &args->base) < 0)
		die("-b: '%s' is not an address in hex", escaped(argument));
	if (code == 't')
		args->area.size = positive_size("-t", argument);
	else if (code == OPT_FIXED || code == OPT_VARIABLE)
		parts[code - OPT_FIXED] = (struct ipck_blocks){
			1, positive_size(code == OPT_FIXED ? "--fixed" : "--variable", argument)
		};
	else if (code == OPT_REDO || code == OPT_BUFFERS)
		parts[code - OPT_FIXED] =
			parse_blocks(code == OPT_REDO ? "--redo" : "--buffers", argument);
	else if (code == OPT_MODEL)
		args->model = parse_model(argument);
	else if (code == OPT_MAX_SEGMENTS)
		args->most_segments =
			argument_number("--max-segments", argument, 1, IPCK_MOST_SEGMENTS);
	else if (code == OPT_ALIGN)
		args->alignment = positive_size("--align", argument);
	else if (code == OPT_PID)
		args->pid = argument_pid("--pid", argument);
	else if (code == OPT_PROCESSES)
		args->processes = argument_number("--processes", argument, 1, UINT32_MAX);
}

static void add_up_parts(struct ipck_area *area)
{
	if (area->size)
		die_usage("give the size either with -t or by its parts");
	for (enum ipck_part part = 0; part < IPCK_PART_COUNT; part++)
		area->size = ipck_add(
			area->size, ipck_multiply(area->parts[part].count, area->parts[part].size));
	if (area->size == UINT64_MAX)
		die("the parts add up to 16E or more");
}

void command_line_parse(struct command_line *args, int argc, char **argv)
{
	struct option_parser parser;
	const char *needs_area = NULL;
	int code;

	*args = (struct command_line){ .most_segments = 20 };
	set_failure_status(STATUS_WRONG_CALL);
	options_begin(&parser, &command, argc, argv);
	while ((code = options_next(&parser)) != OPTION_END) {
		take_option(args, code, parser.argument);
		needs_area = code == 'J' ? needs_area : parser.current->name;
	}
	if (args->area.has_parts)
		add_up_parts(&args->area);
	if (needs_area && !args->area.size)
		die_usage("--%s needs an area: give -t SIZE", needs_area);
	if (args->alignment % ipck_shmlba() || args->alignment & (args->alignment - 1))
		die("--align: it must be a power of two from SHMLBA (%" PRIu64 ") up",
		    ipck_shmlba());
	if (args->pid && args->lock)
		die_usage("--pid allocates nothing, and does not mix with --lock");
}
