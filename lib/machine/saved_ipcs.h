/* Saved output of `ipcs -l`, in any of its units, as a source of limits. */
#pragma once

#include "machine/machine.h"

/* The limits that the output leaves out stay unknown. */
extern const struct ipck_source ipck_saved_ipcs_source;
