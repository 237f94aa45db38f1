/* Messages on standard error, and the ways in which a program ends. */
#pragma once

#include <stdnoreturn.h>

#include "common/output/out.h"

/* The status of die(), die_usage() and a failed write. It starts as 1. */
void set_failure_status(int status);

/* "program: text". */
void complain(const char *format, ...) PRINTF_LIKE(1);
noreturn void die(const char *format, ...) PRINTF_LIKE(1);

/* The same, with a pointer to --help; and that pointer alone. */
noreturn void die_usage(const char *format, ...) PRINTF_LIKE(1);
noreturn void die_with_hint(void);

/* Returns its argument, unless that is the NULL of a failed allocation. */
void *must(void *allocated) __attribute__((returns_nonnull));

/* printf into new memory, and onto the end of such a text or of NULL. Both die without memory. */
char *formatted(const char *format, ...) PRINTF_LIKE(1) __attribute__((returns_nonnull));
void append(char **text, const char *format, ...) PRINTF_LIKE(2);

/* The value for main() to return: `status`, unless output was lost. */
int finish(int status);
