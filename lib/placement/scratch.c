#include "placement/scratch.h"

#include "ipc/sysv.h"

void ipck_signals_block(sigset_t *before)
{
	sigset_t all;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, before);
}

void ipck_signals_restore(const sigset_t *before)
{
	sigprocmask(SIG_SETMASK, before, NULL);
}

void ipck_scratch_remove(enum ipck_type type, int32_t id)
{
	const int error = ipck_sysv_remove(type, id);

	/* A creator may always remove its object, so a failure means that it has gone already. */
	(void)error;
}
