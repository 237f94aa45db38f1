/* How a reader of files that people write says what is wrong, and where. */
#pragma once

#include <stdbool.h>

#include "base/result.h"

struct ipck_position {
	const char *path;
	unsigned int line; /* counted from 1; 0 for the file as a whole */
};

struct ipck_problem {
	char text[1024]; /* "path:line: message". It quotes input, so escape it for output. */
	bool binary;	 /* the file was refused because it is not text */
};

/* Describes a failure in `problem`, and returns `error`, which is a negative errno. */
IPCK_CHECKED int ipck_fail(struct ipck_problem *problem, int error, struct ipck_position at,
			   const char *format, ...) __attribute__((format(printf, 4, 5)));

/* The same, with the system's text for the error as the message. */
IPCK_CHECKED int ipck_fail_errno(struct ipck_problem *problem, int error, struct ipck_position at);

/* Describes a mistake in what a file says, and returns -EINVAL. */
IPCK_CHECKED int ipck_complain(struct ipck_problem *problem, struct ipck_position at,
			       const char *format, ...) __attribute__((format(printf, 3, 4)));
