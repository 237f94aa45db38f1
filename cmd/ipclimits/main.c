/* ipclimits: the kernel's IPC limits, and whether a database fits into them. */
#include "common/output/message.h"
#include "common/query/place.h"
#include "ipclimits/actions.h"

int main(int argc, char **argv)
{
	static int (*const actions[])(const struct settings *) = {
		[ACTION_REPORT] = run_report,	[ACTION_CHECK] = run_check,
		[ACTION_MONITOR] = run_monitor, [ACTION_METRICS] = run_metrics,
		[ACTION_EXPLAIN] = run_explain,
	};
	struct settings settings;

	settings_parse(&settings, argc, argv);
	if (settings.ns)
		realm_enter(settings.ns);
	const int status = actions[settings.action](&settings);

	settings_free(&settings);
	return finish(status);
}
