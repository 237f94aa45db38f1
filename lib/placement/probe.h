/* Proving that objects fit by making them. */
#pragma once

#include <signal.h>

#include "ipc/create.h"

/* Told of a refusal while all that was made before it still exists. */
typedef void ipck_create_error_fn(const struct ipck_request *request, int error, void *context);

/*
 * Makes all of the objects and removes them again. Returns 0 or the negative errno that stopped
 * it. Signals are held meanwhile; one that arrives cuts the work short, and is delivered after.
 */
int ipck_probe(const struct ipck_batch *batches, size_t count, ipck_create_error_fn *refused,
	       void *context);

/* Blocks every signal that can be; and puts the mask back. */
void ipck_signals_block(sigset_t *before);
void ipck_signals_restore(const sigset_t *before);
