/* Reading the messages in a System V queue, and writing the values of a set. */
#pragma once

#include "ipc/object.h"

struct ipck_message {
	int64_t type;
	size_t size;
	const char *bytes; /* with a NUL behind them */
};

/* Visits one message. `index` is its place in the queue, from 0. */
typedef void ipck_message_fn(const struct ipck_message *message, size_t index, void *context);

/* Visits copies of the first `count` messages, which stay queued. -ENOSYS if it cannot copy. */
IPCK_CHECKED int ipck_queue_peek(const struct ipck_object *queue, uint64_t count,
				 ipck_message_fn *visit, void *context);

struct ipck_new_value {
	bool given; /* if not, the semaphore keeps its value */
	uint32_t value;
};

/* `values` has one element for each semaphore. If all are given, they change at once. */
IPCK_CHECKED int ipck_semaphores_write(const struct ipck_object *set,
				       const struct ipck_new_value *values);

/*
 * Until the first semop(2) on a set, the verdicts assume that the process that set its values made
 * it. This makes a semop that changes no value, so that an ipcmk that sets the values of an
 * existing set is not mistaken for its maker.
 */
void ipck_semaphores_disown(const struct ipck_object *set);
