#include "base/problem.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

__attribute__((format(printf, 3, 0))) static void describe(struct ipck_problem *problem,
							   struct ipck_position at,
							   const char *format, va_list arguments)
{
	char message[400];

	/* The arguments may point into the problem, so they are used before it is cleared. */
	vsnprintf(message, sizeof(message), format, arguments);
	*problem = (struct ipck_problem){ 0 };
	if (at.line)
		snprintf(problem->text, sizeof(problem->text), "%.600s:%u: %s", at.path, at.line,
			 message);
	else
		snprintf(problem->text, sizeof(problem->text), "%.600s: %s", at.path, message);
}

int ipck_fail(struct ipck_problem *problem, int error, struct ipck_position at, const char *format,
	      ...)
{
	va_list arguments;

	va_start(arguments, format);
	describe(problem, at, format, arguments);
	va_end(arguments);
	return error;
}

int ipck_fail_errno(struct ipck_problem *problem, int error, struct ipck_position at)
{
	return ipck_fail(problem, error, at, "%s", strerror(-error));
}

int ipck_complain(struct ipck_problem *problem, struct ipck_position at, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	describe(problem, at, format, arguments);
	va_end(arguments);
	return -EINVAL;
}
