/* Facts about the calling process. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Whether a CAP_ constant is in the effective set. */
bool ipck_self_capable(unsigned int capability);

uint64_t ipck_self_page_size(void);
