/* ipcrm: remove IPC objects. */
#include <signal.h>
#include <stdlib.h>

#include "common/message.h"
#include "ipcrm/cleanup.h"
#include "ipcrm/direct.h"

int main(int argc, char **argv)
{
	struct settings settings;

	settings_parse(&settings, argc, argv);
	/* A reader that goes away must not leave the work half done. */
	signal(SIGPIPE, SIG_IGN);
	const bool ok = settings.orphans || settings.stale ? clean_up(&settings)
							   : remove_on_request(&settings);

	settings_free(&settings);
	return finish(ok ? EXIT_SUCCESS : EXIT_FAILURE);
}
