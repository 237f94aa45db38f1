#include "common/output/message.h"

#include <err.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int failure_status = EXIT_FAILURE;

void set_failure_status(int status)
{
	failure_status = status;
}

/* Output goes first, so that the two streams keep their order on a terminal. */
#define COMPLAIN(format)                     \
	do {                                 \
		va_list arguments;           \
		out_flush();                 \
		va_start(arguments, format); \
		vwarnx(format, arguments);   \
		va_end(arguments);           \
	} while (0)

void complain(const char *format, ...)
{
	COMPLAIN(format);
}

void die(const char *format, ...)
{
	COMPLAIN(format);
	exit(failure_status);
}

void die_usage(const char *format, ...)
{
	COMPLAIN(format);
	die_with_hint();
}

void die_with_hint(void)
{
	fprintf(stderr, "Try '%s --help' for more information.\n", program_invocation_short_name);
	exit(failure_status);
}

void *must(void *allocated)
{
	if (!allocated)
		die("%s", strerror(ENOMEM));
	return allocated;
}

char *formatted(const char *format, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, format);
	const int length = vasprintf(&text, format, arguments);

	va_end(arguments);
	return must(length < 0 ? NULL : text);
}

void append(char **text, const char *format, ...)
{
	const size_t had = *text ? strlen(*text) : 0;
	va_list arguments;
	char *more;

	va_start(arguments, format);
	const int length = vasprintf(&more, format, arguments);

	va_end(arguments);
	*text = must(length < 0 ? NULL : realloc(*text, had + (size_t)length + 1));
	memcpy(*text + had, more, (size_t)length + 1);
	free(more);
}

int finish(int status)
{
	const int error = out_flush();

	if (!error)
		return status;
	/* Whoever closed the pipe has seen enough, and needs no message. */
	if (error != EPIPE)
		complain("write error: %s", strerror(error));
	return failure_status;
}
