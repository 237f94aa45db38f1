/* ipcmk: make IPC objects, all that were asked for or none; or modify one. */
#include <signal.h>
#include <stdlib.h>

#include "base/array.h"
#include "common/output/escape.h"
#include "common/output/json.h"
#include "common/output/message.h"
#include "common/query/render.h"
#include "ipcmk/configure.h"
#include "ipcmk/make.h"

/* In which util-linux makes them. */
static const enum ipck_type order[] = { IPCK_SHM,  IPCK_PSHM, IPCK_MSG,
					IPCK_PMSG, IPCK_SEM,  IPCK_PSEM };

static void print_line(const struct command_line *args, const struct made *made)
{
	static const char *const labels[] = {
		[IPCK_SHM] = "Shared memory id",
		[IPCK_MSG] = "Message queue id",
		[IPCK_SEM] = "Semaphore id",
		[IPCK_PSHM] = "POSIX shared memory name",
		[IPCK_PMSG] = "POSIX message queue name",
		[IPCK_PSEM] = "POSIX semaphore name",
	};

	if (!args->id_only && args->modify)
		return;
	if (!args->id_only)
		out_format("%s: ", labels[made->type]);
	out_format("%s\n", ipck_is_posix(made->type) ? escaped(args->name)
						     : digits_of((uint32_t)made->id, 10, 1).text);
}

static void print_json(const struct made *made, size_t count)
{
	json_begin();
	json_array("objects");
	for (size_t i = 0; i < count; i++) {
		struct ipck_entry entry = { 0 };

		json_object(NULL);
		if (made_read(&made[i], &entry.object) == 0)
			render_json_members(&(struct ipck_row){ .entry = &entry });
		json_bool("created", made[i].is_new);
		json_close();
	}
	json_end();
}

int main(int argc, char **argv)
{
	struct command_line args;
	struct made made[IPCK_COUNT(order)];
	size_t count = 0;
	bool ok = true;

	command_line_parse(&args, argc, argv);
	/* An id that nobody gets to read is a leak, so live to undo the work. */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	for (size_t i = 0; ok && i < IPCK_COUNT(order); i++) {
		if (!(args.types & IPCK_TYPE_BIT(order[i])))
			continue;
		made[count] = (struct made){ .type = order[i], .id = args.id };
		ok = args.modify ? configure(&args, order[i], args.id)
				 : make(&args, order[i], &made[count]);
		count++;
	}
	if (ok && args.json)
		print_json(made, count);
	for (size_t i = 0; ok && !args.json && i < count; i++)
		print_line(&args, &made[i]);
	const int status = finish(ok ? EXIT_SUCCESS : EXIT_FAILURE);

	while (status != EXIT_SUCCESS && count-- > 0)
		undo(&made[count]);
	free(args.values);
	return status;
}
