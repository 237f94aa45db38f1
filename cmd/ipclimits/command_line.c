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

static void add_batch(struct settings *settings, enum ipck_type type, const char *text)
{
	const char *option = type == IPCK_SHM ? "--shm" : type == IPCK_SEM ? "--sems" : "--queues";
	struct ipck_batch *batch = must(IPCK_APPEND(settings->batches, settings->batch_count));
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

static void take_option(struct settings *settings, int code, const char *argument)
{
	settings->fix |= code == OPT_FIX;
	settings->probe |= code == OPT_PROBE;
	settings->classic |= code == OPT_CLASSIC;
	settings->list |= code == OPT_LIST;
	settings->json |= code == 'J';
	if (code == OPTION_OPERAND)
		*(const char **)must(IPCK_APPEND(settings->operands, settings->operand_count)) =
			argument;
	else if (code == OPT_SHM || code == OPT_SEMS || code == OPT_QUEUES)
		add_batch(settings,
			  code == OPT_SHM    ? IPCK_SHM
			  : code == OPT_SEMS ? IPCK_SEM
					     : IPCK_MSG,
			  argument);
	else if (code == OPT_HEADROOM)
		settings->headroom = parse_percent("--headroom", argument, 10000);
	else if (code == OPT_WARN)
		settings->warn = parse_percent("--warn", argument, 100);
	else if (code == OPT_CRIT)
		settings->crit = parse_percent("--crit", argument, 100);
	else if (code == OPT_SGA)
		settings->sga = argument_size("--sga", argument);
	else if (code == OPT_PROCESSES)
		settings->processes = argument_number("--processes", argument, 1, INT32_MAX);
	else if (code == OPT_SID)
		settings->sid = argument;
	else if (code == OPT_USER)
		settings->user = argument;
	else if (code == OPT_NAMESPACE && settings->ns)
		die_usage("--namespace may be given only once");
	else if (code == OPT_NAMESPACE)
		settings->ns = argument;
	else if (code == OPT_LIMITS_FROM)
		settings->limits_from = argument;
}

/* Takes the first operand, which must be one of the words; 0 if there is none. */
static unsigned int shift_word(struct settings *settings, const char *const *words, size_t count,
			       const char *what)
{
	for (unsigned int i = 1; settings->operand_count && i < count; i++) {
		if (strcmp(settings->operands[0], words[i]) == 0) {
			memmove(settings->operands, settings->operands + 1,
				--settings->operand_count * sizeof(*settings->operands));
			return i;
		}
	}
	if (settings->operand_count)
		die_usage("'%s' is not %s", escaped(settings->operands[0]), what);
	return 0;
}

static bool applies(const struct settings *settings, int code)
{
	if (code >= OPT_SHM && code <= OPT_PROBE)
		return settings->action == ACTION_CHECK;
	if (code >= OPT_SGA && code <= OPT_CLASSIC)
		return settings->product == PRODUCT_ORACLE;
	if (code == OPT_WARN || code == OPT_CRIT)
		return settings->action == ACTION_MONITOR;
	if (code == OPT_LIST)
		return settings->action == ACTION_EXPLAIN;
	return (code != OPT_LIMITS_FROM || settings->action != ACTION_MONITOR) &&
	       ((code != 'J' && code != OPT_LIMITS_FROM) || settings->action != ACTION_METRICS);
}

static void check_operands(const struct settings *settings)
{
	const bool by_figures = settings->sga || settings->processes;
	const size_t most =
		settings->product == PRODUCT_POSTGRES ? 1
		: settings->product == PRODUCT_ORACLE || settings->action == ACTION_EXPLAIN
			? SIZE_MAX
			: 0;

	if (settings->operand_count > most)
		die_usage("unexpected argument '%s'", escaped(settings->operands[most]));
	if (settings->product == PRODUCT_POSTGRES && !settings->operand_count)
		die_usage("check postgres needs a data directory or postgresql.conf");
	if (settings->product == PRODUCT_ORACLE &&
	    (settings->operand_count ? by_figures : !settings->sga || !settings->processes))
		die_usage("check oracle needs either pfiles, or both --sga and --processes");
	if (settings->action == ACTION_CHECK && !settings->product && !settings->batch_count)
		die_usage("check needs --shm, --sems or --queues, or the name of a database");
	if ((settings->probe || settings->ns) && settings->limits_from)
		die_usage(
			"--limits-from leaves this kernel out, and does not mix with --probe or --namespace");
}

void settings_parse(struct settings *settings, int argc, char **argv)
{
	static const char *const actions[] = { "", "check", "monitor", "metrics", "explain" };
	static const char *const products[] = { "", "postgres", "oracle", "db2", "mq" };
	bool given[IPCK_COUNT(options)] = { false };
	struct option_parser parser;
	int code;

	*settings = (struct settings){ .headroom = 10, .warn = UINT64_MAX, .crit = UINT64_MAX };
	set_failure_status(STATUS_UNTOLD);
	/* To Nagios 2 means critical, wherever the mistake is. */
	for (int i = 1;
	     i < argc && strcmp(argv[i], "check") != 0 && strcmp(argv[i], "explain") != 0; i++) {
		if (strcmp(argv[i], "monitor") == 0)
			set_failure_status(STATUS_MONITOR_UNKNOWN);
	}
	options_begin(&parser, &command, argc, argv);
	while ((code = options_next(&parser)) != OPTION_END) {
		take_option(settings, code, parser.argument);
		if (parser.current)
			given[parser.current - options] = true;
	}
	settings->action = shift_word(settings, actions, IPCK_COUNT(actions),
				      "check, monitor, metrics or explain");
	if (settings->action == ACTION_CHECK)
		settings->product = shift_word(settings, products, IPCK_COUNT(products),
					       "postgres, oracle, db2 or mq");
	for (size_t i = 0; i < IPCK_COUNT(options); i++) {
		if (given[i] && !applies(settings, options[i].code))
			die_usage("--%s does not apply here", options[i].name);
	}
	check_operands(settings);
	/* One threshold alone moves the other out of its way. */
	if (settings->crit == UINT64_MAX)
		settings->crit =
			settings->warn != UINT64_MAX && settings->warn > 95 ? settings->warn : 95;
	if (settings->warn == UINT64_MAX)
		settings->warn = settings->crit < 75 ? settings->crit : 75;
	if (settings->warn > settings->crit)
		die_usage("--warn is above --crit");
}

void settings_free(struct settings *settings)
{
	free(settings->operands);
	free(settings->batches);
}
