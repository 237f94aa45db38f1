#include "placement/probe.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "base/array.h"
#include "placement/scratch.h"

/* A System V object, or an anonymous mapping if `mapping` is set. */
struct made {
	enum ipck_type type;
	int32_t id;
	void *mapping;
	size_t size;
};

struct probe {
	struct made *items;
	size_t count;
	sigset_t before; /* the signal mask of the caller */
};

/* Whether a signal to end the program is waiting, other than one that the caller had blocked. */
static bool is_interrupted(const struct probe *probe)
{
	static const int signals[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	sigset_t pending;

	sigpending(&pending);
	for (size_t i = 0; i < IPCK_COUNT(signals); i++) {
		if (sigismember(&pending, signals[i]) && !sigismember(&probe->before, signals[i]))
			return true;
	}
	return false;
}

static int make_one(const struct ipck_batch *batch, const struct ipck_request *request,
		    struct made *made)
{
	*made = (struct made){ .type = batch->type, .size = (size_t)batch->size };
	if (!batch->anonymous)
		return ipck_object_create(request, &made->id);
	if (batch->size > SIZE_MAX)
		return -ENOMEM;
	int flags = MAP_SHARED | MAP_ANONYMOUS;

	if (batch->huge_pages)
		flags |= MAP_HUGETLB;
	made->mapping = mmap(NULL, made->size, PROT_READ | PROT_WRITE, flags, -1, 0);
	return made->mapping == MAP_FAILED ? -errno : 0;
}

static int make_batch(struct probe *probe, const struct ipck_batch *batch,
		      ipck_create_error_fn *on_create_error, void *context)
{
	const struct ipck_request request = { .type = batch->type,
					      .size = batch->size,
					      .mode = IPCK_SCRATCH_MODE,
					      .huge_pages = batch->huge_pages };

	for (uint64_t i = 0; i < batch->count; i++) {
		if (is_interrupted(probe))
			return -EINTR;
		struct made *made = IPCK_APPEND(probe->items, probe->count);

		if (!made)
			return -ENOMEM;
		const int error = make_one(batch, &request, made);

		if (error) {
			probe->count--;
			on_create_error(&request, error, context);
			return error;
		}
	}
	return 0;
}

int ipck_probe(const struct ipck_batch *batches, size_t count,
	       ipck_create_error_fn *on_create_error, void *context)
{
	struct probe probe = { 0 };
	int error = 0;

	ipck_signals_block(&probe.before);
	for (size_t i = 0; !error && i < count; i++)
		error = make_batch(&probe, &batches[i], on_create_error, context);
	for (size_t i = 0; i < probe.count; i++) {
		if (probe.items[i].mapping)
			munmap(probe.items[i].mapping, probe.items[i].size);
		else
			ipck_scratch_remove(probe.items[i].type, probe.items[i].id);
	}
	free(probe.items);
	ipck_signals_restore(&probe.before);
	return error;
}
