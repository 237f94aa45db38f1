/* Facts about the calling process. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <time.h>

struct ipck_caller {
	uint32_t uid;	    /* effective */
	bool administrator; /* may remove and change anybody's objects */
};

struct ipck_caller ipck_self_caller(void);

/* Whether a CAP_ constant is in the effective set. */
bool ipck_self_capable(unsigned int capability);

uint64_t ipck_self_page_size(void);

int64_t ipck_clock_ms(clockid_t clock);
