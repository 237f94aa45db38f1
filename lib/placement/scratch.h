/*
 * Helps with objects that are made only to see whether they can be. A System V object outlives its
 * process, so signals are blocked while one exists: Ctrl-C must not leave it behind.
 */
#pragma once

#include <signal.h>

#include "ipc/object.h"

enum {
	IPCK_SCRATCH_MODE = 0600
};

/* Blocks every signal that can be blocked, and saves the old mask in `*before`. */
void ipck_signals_block(sigset_t *before);

/* Puts the saved mask back. Signals that arrived meanwhile are delivered now. */
void ipck_signals_restore(const sigset_t *before);

/* Removes a System V object that this process has just made. */
void ipck_scratch_remove(enum ipck_type type, int32_t id);
