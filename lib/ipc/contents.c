#include "ipc/contents.h"

#include <errno.h>
#include <stdlib.h>

#include "base/array.h"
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
	int error = copy ? 0 : -ENOMEM;

	/* One call at least, so that an empty queue fails where a full one would. */
	for (size_t index = 0; !error && (index < count || !index); index++) {
		const ssize_t size =
			msgrcv(queue->id, copy, room, (long)index, MSG_COPY | IPC_NOWAIT);

		if (size < 0) {
			error = -errno;
			break;
		}
		copy->bytes[size] = '\0';
		visit(&(struct ipck_message){ copy->type, (size_t)size, copy->bytes }, index,
		      context);
	}
	free(copy);
	return error == -ENOMSG || error == -E2BIG ? 0 : error;
}

int ipck_semaphores_write(const struct ipck_object *set, const struct ipck_new_value *values)
{
	unsigned short *all = calloc(set->sem.nsems, sizeof(*all));
	bool complete = true;
	int result = 0;

	if (!all)
		return -ENOMEM;
	for (uint32_t i = 0; i < set->sem.nsems; i++) {
		all[i] = (unsigned short)values[i].value;
		complete &= values[i].given;
	}
	if (complete)
		result = semctl(set->id, 0, SETALL, (union ipck_semun){ .values = all });
	for (uint32_t i = 0; !complete && result == 0 && i < set->sem.nsems; i++) {
		if (values[i].given)
			result = semctl(set->id, (int)i, SETVAL,
					(union ipck_semun){ .value = all[i] });
	}
	result = result < 0 ? -errno : 0;
	free(all);
	return result;
}

void ipck_semaphores_disown(const struct ipck_object *set)
{
	struct sembuf zero = { 0, 0, IPC_NOWAIT };
	struct sembuf down_and_up[] = { { 0, -1, IPC_NOWAIT }, { 0, 1, IPC_NOWAIT } };

	if (!set->sem.otime && semop(set->id, &zero, 1) < 0)
		semop(set->id, down_and_up, IPCK_COUNT(down_and_up));
}
