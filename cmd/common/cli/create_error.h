/* Why the kernel refused to make an object. */
#pragma once

#include "ipc/create.h"
#include "ipc/limits.h"

struct sentence {
	char text[256];
};

/* "kernel.sem, field 4". */
struct sentence limit_setting(enum ipck_limit limit);

/* The cause of a creation's negative errno: for a limit, which one and how to raise it. */
struct sentence create_error_explain(const struct ipck_request *request, int error);
