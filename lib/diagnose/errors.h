/* The errors of databases and of the kernel that can be explained. */
#pragma once

#include "diagnose/causes.h"

struct ipck_error {
	const char *code;    /* "ORA-07306", "AH00023", or a call and an errno: "semget ENOSPC" */
	ipck_causes causes;  /* those that can be looked into; may be none */
	const char *meaning; /* for a person */
	const char *phrase;  /* by which a log shows it without its code, or NULL */
};

/* In the order in which they are reported. */
extern const struct ipck_error ipck_errors[];
extern const size_t ipck_error_count;
