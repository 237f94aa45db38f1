/* ipcrm: remove IPC objects. */
#include <signal.h>
#include <stdlib.h>

#include "common/output/message.h"
#include "common/query/place.h"
#include "ipcrm/cleanup.h"
#include "ipcrm/direct.h"

/* Whoever names a container means its objects alone. Orphans are safe to take from anybody. */
static void refuse_shared_objects(const struct settings *settings)
{
	const ipck_types beyond_orphans = settings->force ? settings->orphans : 0;
	const ipck_types shared =
		realm_shared_types(settings->all | settings->stale | beyond_orphans);

	if (!shared)
		return;
	complain("that container shares the caller's %s, so this would reach beyond it",
		 shared & IPCK_DEV_SHM_TYPES ? "/dev/shm" : "IPC namespace");
	die("nothing was removed; to remove the caller's objects too, leave out --namespace");
}

int main(int argc, char **argv)
{
	struct settings settings;

	settings_parse(&settings, argc, argv);
	if (settings.selectors.namespace_count)
		realm_enter(settings.selectors.namespaces[0]);
	refuse_shared_objects(&settings);
	const ipck_types asked = settings.all | settings.orphans | settings.stale;
	const bool possible = !asked || realm_check(asked);

	/* A reader that goes away must not leave the work half done. */
	signal(SIGPIPE, SIG_IGN);
	const bool ok = settings.orphans || settings.stale ? clean_up(&settings)
							   : remove_on_request(&settings);

	settings_free(&settings);
	return finish(ok && possible ? EXIT_SUCCESS : EXIT_FAILURE);
}
