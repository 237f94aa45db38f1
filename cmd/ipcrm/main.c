/* ipcrm: remove IPC objects. */
#include <signal.h>
#include <stdlib.h>

#include "common/output/message.h"
#include "common/query/place.h"
#include "ipcrm/cleanup.h"
#include "ipcrm/direct.h"

/*
 * Whoever names a container means only its objects. Dies if the command would also remove the
 * caller's. Orphans are the exception, as it is safe to remove them wherever they are.
 */
static void refuse_shared_objects(const struct command_line *args)
{
	const ipck_types beyond_orphans = args->force ? args->orphans : 0;
	const ipck_types shared = place_shared_types(args->all | args->stale | beyond_orphans);

	if (!shared)
		return;
	complain("that container shares the caller's %s, so this would reach beyond it",
		 shared & IPCK_DEV_SHM_TYPES ? "/dev/shm" : "IPC namespace");
	die("nothing was removed; to remove the caller's objects too, leave out --namespace");
}

int main(int argc, char **argv)
{
	struct command_line args;

	command_line_parse(&args, argc, argv);
	if (args.selectors.namespace_count)
		place_enter(args.selectors.namespaces[0]);
	refuse_shared_objects(&args);
	const ipck_types asked = args.all | args.orphans | args.stale;
	const bool possible = !asked || place_check_types(asked);

	/* A reader that goes away must not leave the work half done. */
	signal(SIGPIPE, SIG_IGN);
	const bool ok = args.orphans || args.stale ? clean_up(&args) : remove_on_request(&args);

	command_line_free(&args);
	return finish(ok && possible ? EXIT_SUCCESS : EXIT_FAILURE);
}
