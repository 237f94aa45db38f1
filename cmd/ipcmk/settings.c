#include "ipcmk/settings.h"

#include <string.h>

#include "base/array.h"
#include "base/parse.h"
#include "common/compat.h"
#include "common/escape.h"
#include "common/message.h"
#include "common/options.h"

static const struct option_spec options[] = {
	{ .help = "Make:" },
	{ 'M', "shmem", "SIZE", "a shared memory segment", OPTION_CLASSIC },
	{ 'S', "semaphore", "N", "a set of N semaphores", OPTION_CLASSIC },
	{ 'Q', "queue", NULL, "a message queue", OPTION_CLASSIC },
	{ .help = "Settings:" },
	{ 'p', "mode", "MODE", "permissions, in octal (default 0644)", OPTION_CLASSIC },
};

static const struct command_spec command = {
	.synopsis = "  ipcmk [OPTION]...\n",
	.options = options,
	.option_count = IPCK_COUNT(options),
	.examples = "  ipcmk -M 64M -p 0600        a segment for its owner alone\n"
		    "  ipcmk -S 4 -Q               a set of four semaphores, and a queue\n",
};

static uint64_t parse_size(const char *text)
{
	uint64_t size;
	const int error = ipck_parse_size(text, &size);

	if (!error)
		return size;
	complain("failed to parse size: '%s': %s", escaped(text), strerror(-error));
	die("a size is below 16E and looks like 4096, 64k, 1.5G or 2GB");
}

static uint64_t parse_elements(const char *text)
{
	int32_t count;
	const int error = ipck_parse_int32(text, &count);

	if (!error)
		return count < 0 ? 0 : (uint64_t)count;
	compat_parse_failure("elements", text, error);
	die("-S takes the number of semaphores, in decimal");
}

static uint32_t parse_mode(const char *text)
{
	uint64_t mode;

	if (ipck_parse_unsigned(text, 8, IPCK_MODE_ACCESS, &mode) == 0)
		return (uint32_t)mode;
	/* util-linux's line, to the letter. */
	complain("failed to parse mode: Success");
	die("'%s' is not an octal mode from 0 to 0777", escaped(text));
}

static void want(struct settings *settings, enum ipck_type type, uint64_t size)
{
	settings->types |= IPCK_TYPE_BIT(type);
	settings->sizes[type] = size;
}

void settings_parse(struct settings *settings, int argc, char **argv)
{
	struct option_parser parser;
	int code;

	*settings = (struct settings){ .mode = 0644 };
	options_begin(&parser, &command, argc, argv);
	while ((code = options_next(&parser)) != OPTION_END) {
		if (code == 'M')
			want(settings, IPCK_SHM, parse_size(parser.argument));
		else if (code == 'S')
			want(settings, IPCK_SEM, parse_elements(parser.argument));
		else if (code == 'Q')
			want(settings, IPCK_MSG, 0);
		else if (code == 'p')
			settings->mode = parse_mode(parser.argument);
	}
	if (!settings->types)
		die_usage("bad usage");
}
