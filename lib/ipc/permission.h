/* What the kernel would let this process do to an object, so that a dry run can foretell it. */
#pragma once

#include "ipc/posix_dirs.h"

/* The rights of the calling process in its present IPC namespace. */
struct ipck_caller {
	uint32_t uid;			   /* effective */
	uint32_t unnamed_uid, unnamed_gid; /* see ipck_unnamed_uid() */
	bool administers_ipc;  /* CAP_SYS_ADMIN in the user namespace that owns the IPC namespace */
	bool overrides_owners; /* CAP_FOWNER */
};

/* Call it again after moving to another IPC namespace. */
struct ipck_caller ipck_caller_read(void);

/* Whether it may remove or change a System V object. */
bool ipck_may_control(const struct ipck_caller *caller, const struct ipck_object *object);

/* Whether it may remove an object of any type. */
bool ipck_may_remove(const struct ipck_caller *caller, const struct ipck_posix_dirs *dirs,
		     const struct ipck_object *object);
