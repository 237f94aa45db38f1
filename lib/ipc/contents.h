/* What sets and queues hold. Functions return 0 or a negative errno. */
#pragma once

#include "ipc/object.h"

struct ipck_message {
	int64_t type;
	size_t size;
	const char *bytes; /* with a NUL behind them */
};

typedef void ipck_message_fn(const struct ipck_message *message, size_t index, void *context);

/* Visits copies of the first `count` messages, which stay queued. -ENOSYS if it cannot copy. */
int ipck_queue_peek(const struct ipck_object *queue, uint64_t count, ipck_message_fn *visit,
		    void *context);

struct ipck_new_value {
	bool given;
	uint32_t value;
};

/* Takes one element for each semaphore. If all are given, they change at once. */
int ipck_semaphores_write(const struct ipck_object *set, const struct ipck_new_value *values);

/*
 * On a set that was never operated on, the pid that set the values passes for its maker. This
 * makes an operation without effect, so that a visitor's pid does not.
 */
void ipck_semaphores_disown(const struct ipck_object *set);
