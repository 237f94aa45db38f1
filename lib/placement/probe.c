#include "placement/probe.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "base/array.h"
#include "ipc/sysv.h"

struct made {
	enum ipck_type type;
	int32_t id;
	void *mapping;
	size_t size;
};

struct probe {
	struct made *items;
	size_t count;
	sigset_t before;
};

void ipck_signals_block(sigset_t *before)
{
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, before);
}

void ipck_signals_restore(const sigset_t *before)
{
	sigprocmask(SIG_SETMASK, before, NULL);
}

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
	made->mapping =
		mmap(NULL, made->size, PROT_READ | PROT_WRITE,
		     MAP_SHARED | MAP_ANONYMOUS | (batch->huge_pages ? MAP_HUGETLB : 0), -1, 0);
	return made->mapping == MAP_FAILED ? -errno : 0;
}

static int make_batch(struct probe *probe, const struct ipck_batch *batch,
		      ipck_create_error_fn *refused, void *context)
{
	const struct ipck_request request = { .type = batch->type,
					      .size = batch->size,
					      .mode = 0600,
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
			refused(&request, error, context);
			return error;
		}
	}
	return 0;
}

int ipck_probe(const struct ipck_batch *batches, size_t count, ipck_create_error_fn *refused,
	       void *context)
{
	struct probe probe = { 0 };
	int error = 0;

	ipck_signals_block(&probe.before);
	for (size_t i = 0; !error && i < count; i++)
		error = make_batch(&probe, &batches[i], refused, context);
	for (size_t i = 0; i < probe.count; i++) {
		if (probe.items[i].mapping)
			munmap(probe.items[i].mapping, probe.items[i].size);
		else
			ipck_sysv_discard(probe.items[i].type, probe.items[i].id);
	}
	free(probe.items);
	ipck_signals_restore(&probe.before);
	return error;
}
