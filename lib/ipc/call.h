/*
 * Segments, sets and queues have calls of their own that differ only in detail. These functions
 * choose the call by the type. Private to lib/ipc.
 */
#pragma once

#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>

#include "ipc/object.h"

enum ipck_command {
	IPCK_STAT,	 /* by id */
	IPCK_STAT_INDEX, /* by table index; returns the id */
	IPCK_STAT_ANY,	 /* the same without the permission check, since Linux 4.17 */
	IPCK_SET,
	IPCK_REMOVE,
	IPCK_LIMITS, /* IPC_INFO */
	IPCK_USAGE,  /* returns the highest index in use */
	IPCK_COMMAND_COUNT,
};

/* What the commands read and write. */
union ipck_buffer {
	struct shmid_ds shm;
	struct semid_ds sem;
	struct msqid_ds msg;
	struct shminfo shm_limits;
	struct shm_info shm_usage;
	struct seminfo sem_info;
	struct msginfo msg_info;
};

/* The union that semctl(2) leaves to its caller to declare. */
union ipck_semun {
	int value;
	struct semid_ds *status;
	unsigned short *values;
};

/* shmctl, semctl or msgctl. Returns the call's result or a negative errno. */
IPCK_CHECKED int ipck_call_control(enum ipck_type type, int32_t id, enum ipck_command command,
				   union ipck_buffer *buffer);

/* shmget, semget or msgget. Returns the id or a negative errno. */
IPCK_CHECKED int ipck_call_get(enum ipck_type type, uint32_t key, uint64_t size, int flags);

/* One of the three STAT commands, as a record. */
IPCK_CHECKED int ipck_call_stat(enum ipck_type type, int32_t id, enum ipck_command command,
				struct ipck_object *object);

/* The part of the buffer that has the owner and the mode. */
struct ipc_perm *ipck_buffer_perm(enum ipck_type type, union ipck_buffer *buffer);
