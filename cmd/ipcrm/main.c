/* ipcrm: remove IPC objects. */
#include <signal.h>
#include <stdlib.h>

#include "common/message.h"
#include "common/realms.h"
#include "ipcrm/cleanup.h"
#include "ipcrm/direct.h"

int main(int argc, char **argv)
{
	struct settings settings;

	settings_parse(&settings, argc, argv);
	if (settings.selectors.namespace_count)
		realm_enter(settings.selectors.namespaces[0]);
	if (settings.all & IPCK_DEV_SHM_TYPES && realm_shares_files())
		die("that container shares the caller's /dev/shm, so -a would reach beyond it; nothing was removed");
	const ipck_types asked = settings.all | settings.orphans | settings.stale;
	const bool possible = !asked || realm_check(asked);

	/* A reader that goes away must not leave the work half done. */
	signal(SIGPIPE, SIG_IGN);
	const bool ok = settings.orphans || settings.stale ? clean_up(&settings)
							   : remove_on_request(&settings);

	settings_free(&settings);
	return finish(ok && possible ? EXIT_SUCCESS : EXIT_FAILURE);
}
