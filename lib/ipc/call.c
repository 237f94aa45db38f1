#include "ipc/call.h"

#include <errno.h>
#include <limits.h>

/* The kernel's number for each command: for a segment, a set and a queue. */
static const int commands[IPCK_COMMAND_COUNT][IPCK_MSG + 1] = {
	[IPCK_STAT] = { IPC_STAT, IPC_STAT, IPC_STAT },
	[IPCK_STAT_INDEX] = { SHM_STAT, SEM_STAT, MSG_STAT },
	[IPCK_STAT_ANY] = { SHM_STAT_ANY, SEM_STAT_ANY, MSG_STAT_ANY },
	[IPCK_SET] = { IPC_SET, IPC_SET, IPC_SET },
	[IPCK_REMOVE] = { IPC_RMID, IPC_RMID, IPC_RMID },
	[IPCK_LIMITS] = { IPC_INFO, IPC_INFO, IPC_INFO },
	[IPCK_USAGE] = { SHM_INFO, SEM_INFO, MSG_INFO },
};

_Static_assert(IPCK_SHM == 0 && IPCK_SEM == 1 && IPCK_MSG == 2, "the order of the columns above");

int ipck_call_control(enum ipck_type type, int32_t id, enum ipck_command command,
		      union ipck_buffer *buffer)
{
	const int code = commands[command][type];
	int result;

	if (type == IPCK_SHM)
		result = shmctl(id, code, &buffer->shm);
	else if (type == IPCK_SEM)
		result = semctl(id, 0, code, (union ipck_semun){ .status = &buffer->sem });
	else
		result = msgctl(id, code, &buffer->msg);
	return result < 0 ? -errno : result;
}

int ipck_call_get(enum ipck_type type, uint32_t key, uint64_t size, int flags)
{
	int id;

	if (size > (type == IPCK_SHM ? SIZE_MAX : INT_MAX))
		return -EINVAL;
	if (type == IPCK_SHM)
		id = shmget((key_t)key, (size_t)size, flags);
	else if (type == IPCK_SEM)
		id = semget((key_t)key, (int)size, flags);
	else
		id = msgget((key_t)key, flags);
	return id < 0 ? -errno : id;
}

struct ipc_perm *ipck_buffer_perm(enum ipck_type type, union ipck_buffer *buffer)
{
	if (type == IPCK_SHM)
		return &buffer->shm.shm_perm;
	return type == IPCK_SEM ? &buffer->sem.sem_perm : &buffer->msg.msg_perm;
}

static void copy_own_fields(const union ipck_buffer *from, struct ipck_object *to)
{
	if (to->type == IPCK_SHM) {
		to->ctime = from->shm.shm_ctime;
		to->shm.size = from->shm.shm_segsz;
		to->shm.nattch = from->shm.shm_nattch;
		to->shm.cpid = from->shm.shm_cpid;
		to->shm.lpid = from->shm.shm_lpid;
		to->shm.atime = from->shm.shm_atime;
		to->shm.dtime = from->shm.shm_dtime;
	} else if (to->type == IPCK_SEM) {
		to->ctime = from->sem.sem_ctime;
		to->sem.nsems = (uint32_t)from->sem.sem_nsems;
		to->sem.otime = from->sem.sem_otime;
	} else {
		to->ctime = from->msg.msg_ctime;
		to->msg.cbytes = from->msg.msg_cbytes;
		to->msg.qnum = from->msg.msg_qnum;
		to->msg.qbytes = from->msg.msg_qbytes;
		to->msg.has_qbytes = true;
		to->msg.lspid = from->msg.msg_lspid;
		to->msg.lrpid = from->msg.msg_lrpid;
		to->msg.stime = from->msg.msg_stime;
		to->msg.rtime = from->msg.msg_rtime;
	}
}

int ipck_call_stat(enum ipck_type type, int32_t id, enum ipck_command command,
		   struct ipck_object *object)
{
	union ipck_buffer buffer = { 0 };
	const int result = ipck_call_control(type, id, command, &buffer);
	const struct ipc_perm *perm = ipck_buffer_perm(type, &buffer);

	if (result < 0)
		return result;
	*object = (struct ipck_object){
		.type = type,
		.id = command == IPCK_STAT ? id : result,
		.key = (uint32_t)perm->__key,
		.mode = perm->mode,
		.uid = perm->uid,
		.gid = perm->gid,
		.cuid = perm->cuid,
		.cgid = perm->cgid,
	};
	copy_own_fields(&buffer, object);
	return 0;
}
