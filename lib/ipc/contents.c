#include "ipc/contents.h"

#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
#include "base/number.h"
#include "ipc/call.h"

int ipck_queue_peek(const struct ipck_object *queue, uint64_t count, ipck_message_fn *visit,
		    void *context)
{
	/* No message is larger than all of them, unless it has arrived since. */
	const size_t room = (size_t)queue->msg.cbytes;
	struct {
		long type;
		char bytes[];
	} *copy = calloc(1, sizeof(*copy) + room + 1);
	int error = 0;

	if (!copy)
		return -ENOMEM;
	/* One call at least, so that an empty queue fails where a full one would. */
	for (size_t index = 0; index < ipck_max(count, 1); index++) {
		const ssize_t size =
			msgrcv(queue->id, copy, room, (long)index, MSG_COPY | IPC_NOWAIT);

		if (size < 0) {
			error = -errno;
			break;
		}
		const struct ipck_message message = { .type = copy->type,
						      .size = (size_t)size,
						      .bytes = copy->bytes };

		copy->bytes[size] = '\0';
		visit(&message, index, context);
	}
	free(copy);
	/* These only say that the queue has changed since it was listed. */
	return error == -ENOMSG || error == -E2BIG ? 0 : error;
}

static int write_all(const struct ipck_object *set, const struct ipck_new_value *values)
{
	unsigned short *all = calloc(set->sem.nsems + 1, sizeof(*all));

	if (!all)
		return -ENOMEM;
	for (uint32_t i = 0; i < set->sem.nsems; i++)
		all[i] = (unsigned short)values[i].value;
	const int error =
		semctl(set->id, 0, SETALL, (union ipck_semun){ .values = all }) < 0 ? -errno : 0;

	free(all);
	return error;
}

static int write_some(const struct ipck_object *set, const struct ipck_new_value *values)
{
	for (uint32_t i = 0; i < set->sem.nsems; i++) {
		const union ipck_semun argument = { .value = (unsigned short)values[i].value };

		if (values[i].given && semctl(set->id, (int)i, SETVAL, argument) < 0)
			return -errno;
	}
	return 0;
}

int ipck_semaphores_write(const struct ipck_object *set, const struct ipck_new_value *values)
{
	for (uint32_t i = 0; i < set->sem.nsems; i++) {
		if (!values[i].given)
			return write_some(set, values);
	}
	return write_all(set, values);
}

void ipck_semaphores_disown(const struct ipck_object *set)
{
	/* One of these two succeeds, whatever the value is, and neither changes it. */
	struct sembuf wait_for_zero = { .sem_op = 0, .sem_flg = IPC_NOWAIT };
	struct sembuf down_and_up[] = { { .sem_op = -1, .sem_flg = IPC_NOWAIT },
					{ .sem_op = 1, .sem_flg = IPC_NOWAIT } };

	if (!set->sem.otime && semop(set->id, &wait_for_zero, 1) < 0)
		semop(set->id, down_and_up, IPCK_COUNT(down_and_up));
}
