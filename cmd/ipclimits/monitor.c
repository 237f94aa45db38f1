#include "ipclimits/monitor.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/number.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "ipclimits/machine.h"

/* That percentage of a limit, rounded up. It is split so that a huge limit does not overflow. */
static uint64_t threshold(uint64_t limit, uint64_t percent)
{
	return limit / 100 * percent + ipck_divide_up(limit % 100 * percent, 100);
}

/* Nagios reads " label=value;warn;crit;min;max". */
static void add_performance(char **data, const struct command_line *args,
			    const struct ipck_limits *limits, enum ipck_limit limit)
{
	const struct ipck_limit_value *slot = &limits->of[limit];

	append(data, " %s=%" PRIu64, ipck_limit_key(limit).text, slot->used);
	if (ipck_limit_is_unlimited(limits, limit))
		append(data, ";;;0;");
	else
		append(data, ";%" PRIu64 ";%" PRIu64 ";0;%" PRIu64,
		       threshold(slot->value, args->warn), threshold(slot->value, args->crit),
		       slot->value);
}

static enum monitor_status status_of(const struct command_line *args, uint64_t percent)
{
	if (percent >= args->crit)
		return MONITOR_CRITICAL;
	if (percent >= args->warn)
		return MONITOR_WARNING;
	return MONITOR_OK;
}

int run_monitor(const struct command_line *args)
{
	static const char *const words[] = {
		[MONITOR_OK] = "OK",
		[MONITOR_WARNING] = "WARNING",
		[MONITOR_CRITICAL] = "CRITICAL",
		[MONITOR_UNKNOWN] = "UNKNOWN",
	};
	struct ipck_machine machine;
	char *alarms = NULL, *data = NULL;
	uint64_t highest = 0;

	machine_take(args, &machine);
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		const struct ipck_limit_value *slot = &machine.limits.of[limit];

		if (!slot->known || !slot->counted)
			continue;
		add_performance(&data, args, &machine.limits, limit);
		highest = ipck_max(highest, percent_used(slot));
		if (percent_used(slot) >= args->warn)
			append(&alarms, "%s%s %" PRIu64 "%% (%" PRIu64 " of %" PRIu64 ")",
			       alarms ? ", " : "", ipck_limit_info(limit)->name, percent_used(slot),
			       slot->used, slot->value);
	}
	const enum monitor_status status = data ? status_of(args, highest) : MONITOR_UNKNOWN;

	if (!data)
		append(&alarms, "the kernel does not tell its limits");
	else if (!alarms)
		append(&alarms, "no limit is more than %" PRIu64 "%% used", highest);
	if (args->json) {
		json_begin();
		json_text("status", words[status]);
		json_text("summary", alarms);
		json_known("percent", data, highest);
		json_end();
	} else if (data) {
		out_format("IPC %s - %s |%s\n", words[status], alarms, data);
	} else {
		out_format("IPC %s - %s\n", words[status], alarms);
	}
	free(alarms);
	free(data);
	return (int)status;
}
