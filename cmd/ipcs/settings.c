#include "ipcs/settings.h"

#include "base/array.h"
#include "base/parse.h"
#include "common/compat.h"
#include "common/message.h"
#include "common/options.h"

enum {
	OPT_HUMAN = OPTION_LONG_ONLY,
};

static const struct option_spec options[] = {
	{ .help = "Objects:" },
	{ 'm', "shmems", NULL, "shared memory segments", OPTION_CLASSIC },
	{ 'q', "queues", NULL, "message queues", OPTION_CLASSIC },
	{ 's', "semaphores", NULL, "semaphore sets", OPTION_CLASSIC },
	{ 'a', "all", NULL, "all three (the default)", OPTION_CLASSIC },
	{ 'i', "id", "ID", "one object of one type, in detail", OPTION_CLASSIC },
	{ .help = "Classic views:" },
	{ 't', "time", NULL, "times of the last use and change", OPTION_CLASSIC },
	{ 'p', "pid", NULL, "pids of the creator and the last users", OPTION_CLASSIC },
	{ 'c', "creator", NULL, "creator and owner", OPTION_CLASSIC },
	{ 'l', "limits", NULL, "the kernel's limits", OPTION_CLASSIC },
	{ 'u', "summary", NULL, "totals in use", OPTION_CLASSIC },
	{ OPT_HUMAN, "human", NULL, "sizes such as 1.5G", OPTION_CLASSIC },
	{ 'b', "bytes", NULL, "sizes in bytes", OPTION_CLASSIC },
};

static const struct command_spec command = {
	.synopsis = "  ipcs [OPTION]...\n"
		    "  ipcs -m|-q|-s -i ID\n",
	.options = options,
	.option_count = IPCK_COUNT(options),
	.examples = "  ipcs -m --human             segments, with readable sizes\n"
		    "  ipcs -s -i 3                the semaphores of set 3\n",
};

static int32_t parse_id(const char *text)
{
	int32_t id;
	const int error = ipck_parse_int32(text, &id);

	if (!error && id >= 0)
		return id;
	compat_parse_failure("id argument", text, error);
	die("an id is a decimal number from 0 to %d", INT32_MAX);
}

static void take_option(struct settings *settings, int code, const char *argument)
{
	switch (code) {
	case 'm':
		settings->types |= IPCK_TYPE_BIT(IPCK_SHM);
		break;
	case 'q':
		settings->types |= IPCK_TYPE_BIT(IPCK_MSG);
		break;
	case 's':
		settings->types |= IPCK_TYPE_BIT(IPCK_SEM);
		break;
	case 'a':
		settings->types |= IPCK_SYSV_TYPES;
		break;
	case 'i':
		settings->id = parse_id(argument);
		settings->has_id = true;
		break;
	case 't':
		settings->view = VIEW_TIME;
		break;
	case 'p':
		settings->view = VIEW_PID;
		break;
	case 'c':
		settings->view = VIEW_CREATOR;
		break;
	case 'l':
		settings->view = VIEW_LIMITS;
		break;
	case 'u':
		settings->view = VIEW_SUMMARY;
		break;
	case OPT_HUMAN:
		settings->unit = UNIT_HUMAN;
		break;
	case 'b':
		settings->unit = UNIT_BYTES;
		break;
	default: /* util-linux ignores operands */
		break;
	}
}

enum ipck_type settings_only_type(const struct settings *settings)
{
	for (enum ipck_type type = 0; type <= IPCK_MSG; type++) {
		if (settings->types == IPCK_TYPE_BIT(type))
			return type;
	}
	die("when using an ID, a single resource must be specified");
}

void settings_parse(struct settings *settings, int argc, char **argv)
{
	struct option_parser parser;
	int code;

	*settings = (struct settings){ 0 };
	options_begin(&parser, &command, argc, argv);
	while ((code = options_next(&parser)) != OPTION_END)
		take_option(settings, code, parser.argument);
	if (!settings->types)
		settings->types = IPCK_SYSV_TYPES;
}
