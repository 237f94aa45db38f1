/* The objects of several namespaces as one list of rows. */
#include <errno.h>
#include <linux/capability.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/array.h"
#include "base/human.h"
#include "base/system.h"
#include "common/output/message.h"
#include "common/query/place.h"
#include "ipc/namespace.h"
#include "ipcs/views.h"

/* What is known of one namespace. */
struct stop {
	bool is_listed;
	struct query query;
	struct listing listing;
	uint64_t shm_device, shm_inode; /* of its /dev/shm; 0 if that was not opened */
};

/* The namespaces to list. The program enters one after the other. */
struct tour {
	struct ipck_namespace *namespaces;
	struct stop *stops; /* one for each of them */
	size_t count;
	size_t unmounted; /* those whose queues cannot be listed */
	bool ok;
};

/* Adds the namespace that an argument of --namespace names, unless it is there already. */
static void add_named(struct tour *tour, const char *argument)
{
	const struct ipck_namespace found = place_find(argument);

	if (!found.pid)
		die("no process is in %s, so it can only be listed by itself", argument);
	for (size_t i = 0; i < tour->count; i++) {
		if (tour->namespaces[i].inode == found.inode)
			return;
	}
	struct ipck_namespace *added = must(IPCK_APPEND(tour->namespaces, tour->count));

	*added = found;
}

static void plan_tour(const struct command_line *args, struct tour *tour)
{
	bool hidden = false;

	if (args->all_namespaces &&
	    ipck_namespaces_list(&tour->namespaces, &tour->count, &hidden) < 0)
		die("cannot find the namespaces: /proc cannot be read");
	if (hidden && !ipck_self_capable(CAP_SYS_ADMIN)) {
		complain(
			"other users' namespaces are left out: they need the privilege of root (CAP_SYS_ADMIN)");
		tour->ok = false;
	}
	for (size_t i = 0; i < args->selectors.namespace_count; i++)
		add_named(tour, args->selectors.namespaces[i]);
}

/* Namespaces may share one /dev/shm, whose files are then shown with the first. */
static bool has_earlier_dev_shm(struct tour *tour, size_t index)
{
	struct stop *stop = &tour->stops[index];
	struct stat folder;

	if (fstat(place_dirs()->shm, &folder) < 0)
		return false;
	stop->shm_device = folder.st_dev;
	stop->shm_inode = folder.st_ino;
	for (const struct stop *earlier = tour->stops; earlier < stop; earlier++) {
		if (earlier->shm_device == stop->shm_device &&
		    earlier->shm_inode == stop->shm_inode)
			return true;
	}
	return false;
}

/* Whether it could enter the namespace. A container that has ended meanwhile is no error. */
static bool visit(struct tour *tour, const struct ipck_namespace *ns)
{
	const int error = place_visit(ns);

	if (error && error != -ESRCH) {
		complain(
			"cannot enter the IPC namespace of pid %d: %s; that needs the privilege of root (CAP_SYS_ADMIN)",
			ns->pid, strerror(-error));
		tour->ok = false;
	}
	return !error;
}

static void list_objects(const struct command_line *args, struct tour *tour, size_t index,
			 struct ipck_interest *interest)
{
	struct stop *stop = &tour->stops[index];

	if (!visit(tour, &tour->namespaces[index]))
		return;
	stop->is_listed = true;
	stop->query = query_of(args);
	if (stop->query.types & IPCK_DEV_SHM_TYPES && has_earlier_dev_shm(tour, index))
		stop->query.types &= ~IPCK_DEV_SHM_TYPES;
	if (stop->query.types & IPCK_TYPE_BIT(IPCK_PMSG) && place_dirs()->mqueue < 0)
		tour->unmounted++;
	listing_begin(&stop->query, &stop->listing, interest);
}

static void add_rows(struct tour *tour, size_t index, const struct ipck_snapshot *snapshot,
		     struct listing *all)
{
	const struct ipck_namespace *ns = &tour->namespaces[index];
	struct stop *stop = &tour->stops[index];

	if (!stop->is_listed)
		return;
	/* Its folders are opened again, as there may be more containers than descriptors. */
	if (stop->query.types & IPCK_POSIX_TYPES && !visit(tour, ns))
		return;
	listing_finish(&stop->query, &stop->listing, snapshot);
	for (size_t i = 0; i < stop->listing.count; i++) {
		struct ipck_row *row = must(IPCK_APPEND(all->rows, all->count));

		*row = stop->listing.rows[i];
		row->ns = ns;
	}
}

int show_namespaces(const struct command_line *args)
{
	struct tour tour = { .ok = true };
	struct ipck_interest interest = { 0 };
	struct listing all = { 0 };

	plan_tour(args, &tour);
	tour.stops = must(calloc(tour.count + 1, sizeof(*tour.stops)));
	for (size_t i = 0; i < tour.count; i++)
		list_objects(args, &tour, i, &interest);
	listing_take_snapshot(&interest, &all.snapshot);
	for (size_t i = 0; i < tour.count; i++)
		add_rows(&tour, i, &all.snapshot, &all);
	if (tour.unmounted)
		complain(
			"the POSIX queues of %zu namespace%s cannot be listed; in each, run: mount -t mqueue none /dev/mqueue",
			tour.unmounted, ipck_plural(tour.unmounted));
	const int status = show_rows(args, &all);

	for (size_t i = 0; i < tour.count; i++)
		listing_free(&tour.stops[i].listing);
	listing_free(&all);
	free(tour.stops);
	free(tour.namespaces);
	return tour.ok ? status : EXIT_FAILURE;
}
