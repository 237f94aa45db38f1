/* ipclimits: the kernel's IPC limits, and whether a database fits into them. */
#include "common/output/message.h"
#include "common/query/place.h"
#include "ipclimits/actions.h"

int main(int argc, char **argv)
{
	static int (*const actions[])(const struct command_line *) = {
		[ACTION_REPORT] = run_report,	[ACTION_CHECK] = run_check,
		[ACTION_MONITOR] = run_monitor, [ACTION_METRICS] = run_metrics,
		[ACTION_EXPLAIN] = run_explain,
	};
	struct command_line args;

	command_line_parse(&args, argc, argv);
	if (args.ns)
		place_enter(args.ns);
	const int status = actions[args.action](&args);

	command_line_free(&args);
	return finish(status);
}
