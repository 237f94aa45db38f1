/* The IPC namespace that this program works in. */
#pragma once

#include "ipc/posix_dirs.h"

/* The argument of --namespace. Dies if it names none. */
struct ipck_namespace place_find(const char *argument);

/* Moves there for good, or dies. */
void place_enter(const char *argument);

/* Moves to the namespace of a process. Returns 0 or a negative errno. */
int place_visit(const struct ipck_namespace *ns);

/* Its folders, opened at the first call after a move. */
const struct ipck_posix_dirs *place_dirs(void);

/* The argument that place_enter() was given, or NULL. */
const char *place_argument(void);

/* A process of the container that we have moved to, or 0. */
int32_t place_container(void);

/* Those of the types whose objects the container of place_enter() shares with the caller. */
ipck_types place_shared_types(ipck_types types);

/* Says which of the POSIX types cannot be listed here, and why. Returns those that can. */
ipck_types place_check_types(ipck_types types);
