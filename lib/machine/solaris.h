/* The /etc/system of Solaris 2.5 to 9 as a source of limits. */
#pragma once

#include "machine/machine.h"

/* What the file does not set has its Solaris default. */
extern const struct ipck_source ipck_solaris_source;
