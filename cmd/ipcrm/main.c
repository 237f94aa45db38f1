/* ipcrm: remove IPC objects. */
#include <signal.h>
#include <stdlib.h>

#include "common/output/message.h"
#include "common/query/place.h"
#include "ipcrm/cleanup.h"
#include "ipcrm/direct.h"

/*
 * A user who gives --namespace means only that container's objects. Dies if -a, --stale or --force
 * covers a type whose objects the container shares with the caller. --orphans alone is allowed,
 * because removing an orphan is safe anywhere. Objects given by id, key or POSIX name are not
 * checked.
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

	/* If the program that reads our output exits, the removals must still be completed. */
	signal(SIGPIPE, SIG_IGN);
	const bool ok = args.orphans || args.stale ? clean_up(&args) : remove_on_request(&args);

	command_line_free(&args);
	return finish(ok && possible ? EXIT_SUCCESS : EXIT_FAILURE);
}
