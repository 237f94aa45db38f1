/* ipcmk: make IPC objects, all that were asked for or none. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "common/message.h"
#include "common/refusal.h"
#include "ipcmk/settings.h"

/* In the order in which util-linux makes them, and with its words. */
static const struct kind {
	enum ipck_type type;
	const char *label;
	const char *failure;
} kinds[] = {
	{ IPCK_SHM, "Shared memory id", "create share memory failed" },
	{ IPCK_MSG, "Message queue id", "create message queue failed" },
	{ IPCK_SEM, "Semaphore id", "create semaphore failed" },
};

struct made {
	const struct kind *kind;
	int32_t id;
};

static bool make(const struct settings *settings, const struct kind *kind, struct made *made)
{
	const struct ipck_request request = { .type = kind->type,
					      .size = settings->sizes[kind->type],
					      .mode = settings->mode,
					      .random_key = true };
	const int error = ipck_object_create(&request, &made->id);

	made->kind = kind;
	if (error) {
		complain("%s: %s", kind->failure, strerror(-error));
		complain("%s", refusal_cause(&request, error).text);
	}
	return !error;
}

int main(int argc, char **argv)
{
	struct settings settings;
	struct made made[IPCK_COUNT(kinds)];
	size_t count = 0;
	bool ok = true;

	settings_parse(&settings, argc, argv);
	/* An id that nobody gets to read is a leak, so live to undo the work. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	for (size_t i = 0; ok && i < IPCK_COUNT(kinds); i++) {
		if (settings.types & IPCK_TYPE_BIT(kinds[i].type)) {
			ok = make(&settings, &kinds[i], &made[count]);
			count += ok;
		}
	}
	for (size_t i = 0; ok && i < count; i++)
		out_format("%s: %d\n", made[i].kind->label, made[i].id);
	const int status = finish(ok ? EXIT_SUCCESS : EXIT_FAILURE);

	while (status != EXIT_SUCCESS && count-- > 0)
		ipck_object_remove(made[count].kind->type, made[count].id);
	return status;
}
