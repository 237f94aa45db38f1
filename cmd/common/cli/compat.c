#include "common/cli/compat.h"

#include <errno.h>

#include "common/output/escape.h"
#include "common/output/message.h"

const char *compat_not_configured(enum ipck_type type)
{
	static const char *const messages[] = {
		[IPCK_SHM] = "kernel not configured for shared memory",
		[IPCK_SEM] = "kernel not configured for semaphores",
		[IPCK_MSG] = "kernel not configured for message queues",
	};

	return messages[type];
}

void compat_parse_failure(const char *what, const char *text, int error)
{
	complain("failed to parse %s: '%s'%s", what, escaped(text),
		 error == -ERANGE ? ": Numerical result out of range" : "");
}
