/* Proves that objects fit within the limits by making them and removing them again. */
#pragma once

#include "base/result.h"
#include "ipc/create.h"

/* Called when an object cannot be made, while all that was made before it still exists. */
typedef void ipck_create_error_fn(const struct ipck_request *request, int error, void *context);

/*
 * Makes all of the objects and removes them again. Returns 0 or the negative errno that stopped
 * it. Signals are blocked meanwhile. One that would end the program stops the work with -EINTR,
 * and is delivered once the objects are gone.
 */
IPCK_CHECKED int ipck_probe(const struct ipck_batch *batches, size_t count,
			    ipck_create_error_fn *on_create_error, void *context);
