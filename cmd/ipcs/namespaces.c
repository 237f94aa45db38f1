/* The objects of several namespaces as one list of rows. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"
#include "base/human.h"
#include "common/message.h"
#include "common/realms.h"
#include "ipcs/views.h"

struct tour {
	struct ipck_namespace *namespaces;
	size_t count;
	struct inventory *inventories;
	uint64_t *devices; /* of each one's /dev/shm */
	size_t unmounted;  /* those whose queues cannot be listed */
	bool ok;
};

static void plan_tour(const struct settings *settings, struct tour *tour)
{
	bool hidden = false;

	if (settings->all_namespaces &&
	    ipck_namespaces_list(&tour->namespaces, &tour->count, &hidden) < 0)
		die("cannot find the namespaces: /proc cannot be read");
	if (hidden && !ipck_self_caller().administrator) {
		complain(
			"other users' namespaces are left out: they need the privilege of root (CAP_SYS_ADMIN)");
		tour->ok = false;
	}
	for (size_t i = 0; i < settings->selectors.namespace_count; i++) {
		const struct ipck_namespace found = realm_find(settings->selectors.namespaces[i]);
		size_t at = 0;

		while (at < tour->count && tour->namespaces[at].inode != found.inode)
			at++;
		if (!found.pid)
			die("no process is in %s, so it can only be listed by itself",
			    settings->selectors.namespaces[i]);
		if (at == tour->count)
			*(struct ipck_namespace *)must(IPCK_APPEND(tour->namespaces, tour->count)) =
				found;
	}
}

/* Namespaces may share one /dev/shm, whose files are then shown with the first. */
static ipck_types types_for(struct tour *tour, size_t index, ipck_types types)
{
	if (types & IPCK_POSIX_TYPES)
		tour->devices[index] = ipck_file_device(realm_current()->shm);
	for (size_t i = 0; i < index; i++) {
		if (tour->devices[i] == tour->devices[index])
			types &= ~IPCK_DEV_SHM_TYPES;
	}
	return types;
}

static void visit(const struct settings *settings, struct tour *tour, size_t index,
		  struct inventory *all)
{
	const struct ipck_namespace *ns = &tour->namespaces[index];
	struct inventory *inventory = &tour->inventories[index];
	struct query query = settings_query(settings);
	const int error = realm_visit(ns);

	if (error && error != -ESRCH) {
		complain(
			"cannot enter the IPC namespace of pid %d: %s; that needs the privilege of root (CAP_SYS_ADMIN)",
			ns->pid, strerror(-error));
		tour->ok = false;
	}
	if (error)
		return;
	query.types = types_for(tour, index, query.types);
	tour->unmounted += query.types & IPCK_TYPE_BIT(IPCK_PMSG) && realm_current()->mqueue < 0;
	inventory_take(&query, inventory);
	inventory_complete(inventory);
	for (size_t i = 0; i < inventory->count; i++) {
		inventory->rows[i].ns = ns;
		*(struct ipck_case *)must(IPCK_APPEND(all->rows, all->count)) = inventory->rows[i];
	}
}

int show_namespaces(const struct settings *settings)
{
	struct tour tour = { .ok = true };
	struct inventory all = { 0 };

	plan_tour(settings, &tour);
	tour.inventories = must(calloc(tour.count + 1, sizeof(*tour.inventories)));
	tour.devices = must(calloc(tour.count + 1, sizeof(*tour.devices)));
	for (size_t i = 0; i < tour.count; i++)
		visit(settings, &tour, i, &all);
	if (tour.unmounted)
		complain(
			"the POSIX queues of %zu namespace%s cannot be listed; in each, run: mount -t mqueue none /dev/mqueue",
			tour.unmounted, ipck_plural(tour.unmounted));
	const int status = show_rows(settings, &all);

	for (size_t i = 0; i < tour.count; i++)
		inventory_free(&tour.inventories[i]);
	inventory_free(&all);
	free(tour.inventories);
	free(tour.devices);
	free(tour.namespaces);
	return tour.ok ? status : EXIT_FAILURE;
}
