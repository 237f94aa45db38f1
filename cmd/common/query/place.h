/* Where this program works: its own IPC namespace, or that of a container that it has entered. */
#pragma once

#include "ipc/namespace.h"
#include "ipc/posix_dirs.h"

/* The namespace that an argument of --namespace names. Dies if it names none. */
struct ipck_namespace place_find(const char *argument);

/* Moves to that namespace for the rest of the program, or dies. */
void place_enter(const char *argument);

/* Moves to one namespace of several. Returns 0 or a negative errno: -ESRCH if it has ended. */
IPCK_CHECKED int place_visit(const struct ipck_namespace *ns);

/* The folders of its POSIX objects. They are opened at the first call, and last until a move. */
const struct ipck_posix_dirs *place_dirs(void);

/* The same, but nothing is opened unless one of the types is a POSIX one. */
const struct ipck_posix_dirs *place_dirs_for(ipck_types types);

/* The argument that place_enter() was given, or NULL. */
const char *place_argument(void);

/* A process of the container that we have moved to, or 0. */
int32_t place_container(void);

/* Those of the types whose objects the container of place_enter() shares with the caller. */
ipck_types place_shared_types(ipck_types types);

/* Says on standard error which of the types cannot be listed here, and why. Returns the others. */
ipck_types place_check_types(ipck_types types);
