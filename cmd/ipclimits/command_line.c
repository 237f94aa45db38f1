#include "ipclimits/command_line.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/cli/arguments.h"
#include "common/cli/options.h"
#include "common/output/escape.h"
#include "common/output/message.h"

enum {
	OPT_SHM = OPTION_LONG_ONLY,
	OPT_SEMS,
	OPT_QUEUES,
	OPT_USER,
	OPT_FIX,
	OPT_HEADROOM,
	OPT_PROBE,
	OPT_SGA,
	OPT_PROCESSES,
	OPT_SID,
	OPT_CLASSIC,
	OPT_WARN,
	OPT_CRIT,
	OPT_LIST,
	OPT_LIMITS_FROM,
	OPT_NAMESPACE,
};

static const struct option_spec options[] = {
	{ .help = "For check:" },
	{ OPT_SHM, "shm", "SIZE[xN]", "N segments of this size; needs add up" },
	{ OPT_SEMS, "sems", "N[xSETS]", "sets of N semaphores" },
	{ OPT_QUEUES, "queues", "N", "message queues" },
	{ OPT_USER, "user", "USER", "whom the database will run as" },
	{ OPT_FIX, "fix", NULL, "print only the sysctl.d lines that make it fit" },
	{ OPT_HEADROOM, "headroom", "PCT", "what --fix adds to the need (default 10)" },
	{ OPT_PROBE, "probe", NULL, "prove it by allocating, then free all" },
	{ .help = "For check oracle:" },
	{ OPT_SGA, "sga", "SIZE", "the SGA, in place of a pfile" },
	{ OPT_PROCESSES, "processes", "N", "PROCESSES, in place of a pfile" },
	{ OPT_SID, "sid", "SID", "the instance to take from the pfile" },
	{ OPT_CLASSIC, "classic", NULL, "start as Oracle 6 to 8 did" },
	{ .help = "For monitor and explain:" },
	{ OPT_WARN, "warn", "PCT", "WARNING from this use on (default 75)" },
	{ OPT_CRIT, "crit", "PCT", "CRITICAL from this use on (default 95)" },
	{ OPT_LIST, "list", NULL, "the errors that explain knows" },
	{ .help = "General:" },
	{ OPT_LIMITS_FROM, "limits-from", "FILE", "a sysctl file, saved ipcs -l, or /etc/system" },
	{ OPT_NAMESPACE, "namespace", "PID|PATH", "in that container" },
	{ 'J', "json", NULL, "JSON" },
};
ASSERT_OPTIONS_FIT(options);

static const struct command_spec command = {
	.synopsis = "  ipclimits                       every limit beside its use\n"
		    "  ipclimits check NEED...         would this fit now?\n"
		    "  ipclimits check postgres DATADIR|CONF\n"
		    "  ipclimits check oracle PFILE...\n"
		    "  ipclimits check db2|mq\n"
		    "  ipclimits monitor|metrics       for Nagios, and for Prometheus\n"
		    "  ipclimits explain [ERROR]       or log text on standard input\n",
	.options = options,
	.option_count = IPCK_COUNT(options),
	.examples = "  ipclimits check --shm 8G --sems 250x4\n"
		    "  ipclimits check oracle initORCL.ora --fix >/etc/sysctl.d/zz-oracle.conf\n"
		    "  ipclimits explain ORA-27154\n",
};

static void add_batch(struct command_line *args, enum ipck_type type, const char *text)
{
	const char *option = type == IPCK_SHM ? "--shm" : type == IPCK_SEM ? "--sems" : "--queues";
	struct ipck_batch *batch = must(IPCK_APPEND(args->batches, args->batch_count));
	/* Not the x of a hex size. */
	const size_t prefix = strncasecmp(text, "0x", 2) == 0 ? 2 : 0;
	const size_t length = prefix + strcspn(text + prefix, "xX");
	char *const size = must(strndup(text, length));

	batch->type = type;
	if (type == IPCK_MSG) {
		batch->count = argument_number(option, text, 0, UINT32_MAX);
	} else {
		batch->size = type == IPCK_SHM ? argument_size(option, size)
					       : argument_number(option, size, 1, UINT32_MAX);
		batch->count = text[length]
				       ? argument_number(option, text + length + 1, 1, UINT32_MAX)
				       : 1;
		if (!batch->size)
			die("%s: a segment needs at least 1 byte", option);
	}
	free(size);
}

static uint64_t parse_percent(const char *option, const char *text, uint64_t most)
{
	const size_t length = strlen(text);
	char *const digits = must(strndup(text, length - (length && text[length - 1] == '%')));
	const uint64_t percent = argument_number(option, digits, 0, most);

	free(digits);
	return percent;
}

static void take_option(struct command_line *args, int code, const char *argument)
{
	args->fix |= code == OPT_FIX;
	args->probe |= code == OPT_PROBE;
	args->classic |= code == OPT_CLASSIC;
	args->list |= code == OPT_LIST;
	args->json |= code == 'J';
	if (code == OPTION_OPERAND)
		*(const char **)must(IPCK_APPEND(args->operands, args->operand_count)) = argument;
	else if (code == OPT_SHM || code == OPT_SEMS || code == OPT_QUEUES)
		add_batch(args,
			  code == OPT_SHM    ? IPCK_SHM
			  : code == OPT_SEMS ? IPCK_SEM
					     : IPCK_MSG,
			  argument);
	else if (code == OPT_HEADROOM)
		args->headroom = parse_percent("--headroom", argument, 10000);
	else if (code == OPT_WARN)
		args->warn = parse_percent("--warn", argument, 100);
	else if (code == OPT_CRIT)
		args->crit = parse_percent("--crit", argument, 100);
	else if (code == OPT_SGA)
		args->sga = argument_size("--sga", argument);
	else if (code == OPT_PROCESSES)
		args->processes = argument_number("--processes", argument, 1, INT32_MAX);
	else if (code == OPT_SID)
		args->sid = argument;
	else if (code == OPT_USER)
		args->user = argument;
	else if (code == OPT_NAMESPACE && args->ns)
		die_usage("--namespace may be given only once");
	else if (code == OPT_NAMESPACE)
		args->ns = argument;
	else if (code == OPT_LIMITS_FROM)
		args->limits_from = argument;
}

/* Takes the first operand, which must be one of the words; 0 if there is none. */
static unsigned int shift_word(struct command_line *args, const char *const *words, size_t count,
			       const char *what)
{
	for (unsigned int i = 1; args->operand_count && i < count; i++) {
		if (strcmp(args->operands[0], words[i]) == 0) {
			memmove(args->operands, args->operands + 1,
				--args->operand_count * sizeof(*args->operands));
			return i;
		}
	}
	if (args->operand_count)
		die_usage("'%s' is not %s", escaped(args->operands[0]), what);
	return 0;
}

static bool applies(const struct command_line *args, int code)
{
	if (code >= OPT_SHM && code <= OPT_PROBE)
		return args->action == ACTION_CHECK;
	if (code >= OPT_SGA && code <= OPT_CLASSIC)
		return args->product == PRODUCT_ORACLE;
	if (code == OPT_WARN || code == OPT_CRIT)
		return args->action == ACTION_MONITOR;
	if (code == OPT_LIST)
		return args->action == ACTION_EXPLAIN;
	return (code != OPT_LIMITS_FROM || args->action != ACTION_MONITOR) &&
	       ((code != 'J' && code != OPT_LIMITS_FROM) || args->action != ACTION_METRICS);
}

static void check_operands(const struct command_line *args)
{
	const bool by_figures = args->sga || args->processes;
	const size_t most = args->product == PRODUCT_POSTGRES ? 1
			    : args->product == PRODUCT_ORACLE || args->action == ACTION_EXPLAIN
				    ? SIZE_MAX
				    : 0;

	if (args->operand_count > most)
		die_usage("unexpected argument '%s'", escaped(args->operands[most]));
	if (args->product == PRODUCT_POSTGRES && !args->operand_count)
		die_usage("check postgres needs a data directory or postgresql.conf");
	if (args->product == PRODUCT_ORACLE &&
	    (args->operand_count ? by_figures : !args->sga || !args->processes))
		die_usage("check oracle needs either pfiles, or both --sga and --processes");
	if (args->action == ACTION_CHECK && !args->product && !args->batch_count)
		die_usage("check needs --shm, --sems or --queues, or the name of a database");
	if ((args->probe || args->ns) && args->limits_from)
		die_usage(
			"--limits-from leaves this kernel out, and does not mix with --probe or --namespace");
}

void command_line_parse(struct command_line *args, int argc, char **argv)
{
	static const char *const actions[] = { "", "check", "monitor", "metrics", "explain" };
	static const char *const products[] = { "", "postgres", "oracle", "db2", "mq" };
	bool given[IPCK_COUNT(options)] = { false };
	struct option_parser parser;
	int code;

	*args = (struct command_line){ .headroom = 10, .warn = UINT64_MAX, .crit = UINT64_MAX };
	set_failure_status(STATUS_UNTOLD);
	/* To Nagios 2 means critical, wherever the mistake is. */
	for (int i = 1;
	     i < argc && strcmp(argv[i], "check") != 0 && strcmp(argv[i], "explain") != 0; i++) {
		if (strcmp(argv[i], "monitor") == 0)
			set_failure_status(STATUS_MONITOR_UNKNOWN);
	}
	options_begin(&parser, &command, argc, argv);
	while ((code = options_next(&parser)) != OPTION_END) {
		take_option(args, code, parser.argument);
		if (parser.current)
			given[parser.current - options] = true;
	}
	args->action = shift_word(args, actions, IPCK_COUNT(actions),
				  "check, monitor, metrics or explain");
	if (args->action == ACTION_CHECK)
		args->product = shift_word(args, products, IPCK_COUNT(products),
					   "postgres, oracle, db2 or mq");
	for (size_t i = 0; i < IPCK_COUNT(options); i++) {
		if (given[i] && !applies(args, options[i].code))
			die_usage("--%s does not apply here", options[i].name);
	}
	check_operands(args);
	/* One threshold alone moves the other out of its way. */
	if (args->crit == UINT64_MAX)
		args->crit = args->warn != UINT64_MAX && args->warn > 95 ? args->warn : 95;
	if (args->warn == UINT64_MAX)
		args->warn = args->crit < 75 ? args->crit : 75;
	if (args->warn > args->crit)
		die_usage("--warn is above --crit");
}

void command_line_free(struct command_line *args)
{
	free(args->operands);
	free(args->batches);
}
