/* What follows from an object's record alone. No system calls. */
#include <stdlib.h>
#include <string.h>

#include "ipc/object.h"

static int64_t later(int64_t a, int64_t b)
{
	return a > b ? a : b;
}

int64_t ipck_object_changed(const struct ipck_object *object)
{
	switch (object->type) {
	case IPCK_SHM:
		return later(object->ctime, object->shm.atime);
	case IPCK_SEM:
		return later(object->ctime, object->sem.otime);
	case IPCK_MSG:
		return later(object->ctime, later(object->msg.stime, object->msg.rtime));
	default:
		return later(object->ctime, object->posix.atime);
	}
}

int64_t ipck_object_active(const struct ipck_object *object)
{
	return later(ipck_object_changed(object), object->type == IPCK_SHM ? object->shm.dtime : 0);
}

uint64_t ipck_object_bytes(const struct ipck_object *object)
{
	if (object->type == IPCK_SHM)
		return object->shm.size;
	if (object->type == IPCK_PSHM || object->type == IPCK_PSEM)
		return object->posix.size;
	return object->type == IPCK_MSG ? object->msg.cbytes : 0;
}

bool ipck_object_same(const struct ipck_object *a, const struct ipck_object *b)
{
	if (a->type != b->type || a->id != b->id || a->key != b->key || a->mode != b->mode ||
	    a->uid != b->uid || a->gid != b->gid || a->cuid != b->cuid || a->cgid != b->cgid ||
	    a->ctime != b->ctime || ipck_object_bytes(a) != ipck_object_bytes(b))
		return false;
	if (ipck_is_posix(a->type))
		return a->posix.inode == b->posix.inode && a->posix.count == b->posix.count &&
		       a->posix.atime == b->posix.atime;
	if (a->type == IPCK_SHM)
		return a->shm.nattch == b->shm.nattch && a->shm.cpid == b->shm.cpid &&
		       a->shm.lpid == b->shm.lpid && a->shm.atime == b->shm.atime &&
		       a->shm.dtime == b->shm.dtime;
	if (a->type == IPCK_SEM)
		return a->sem.nsems == b->sem.nsems && a->sem.otime == b->sem.otime;
	return a->msg.qnum == b->msg.qnum && a->msg.lspid == b->msg.lspid &&
	       a->msg.lrpid == b->msg.lrpid && a->msg.stime == b->msg.stime &&
	       a->msg.rtime == b->msg.rtime;
}

bool ipck_object_own_name(struct ipck_object *object)
{
	return !ipck_is_posix(object->type) || (object->posix.name = strdup(object->posix.name));
}

void ipck_object_free_name(struct ipck_object *object)
{
	if (ipck_is_posix(object->type))
		free((void *)(uintptr_t)object->posix.name);
}
