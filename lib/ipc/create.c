#include "ipc/create.h"

#include <bsd/stdlib.h>
#include <errno.h>
#include <sys/resource.h>

#include "ipc/call.h"

/* A full table takes 0.4% of the keys at most, so this many collisions do not happen by chance. */
enum {
	KEY_ATTEMPTS = 100
};

int ipck_object_create(const struct ipck_request *request, int32_t *id)
{
	const int flags = IPC_CREAT | IPC_EXCL | (int)(request->mode & IPCK_MODE_ACCESS) |
			  (request->type == IPCK_SHM && request->huge_pages ? SHM_HUGETLB : 0);
	int attempts = request->random_key ? KEY_ATTEMPTS : 1;
	int result;

	do {
		const uint32_t key =
			request->random_key ? arc4random_uniform(UINT32_MAX) + 1 : request->key;

		result = ipck_call_get(request->type, key, request->size, flags);
	} while (result == -EEXIST && --attempts > 0);
	if (result < 0)
		return result;
	*id = result;
	return 0;
}

int ipck_object_change(const struct ipck_object *object, const struct ipck_change *change)
{
	union ipck_buffer buffer = { 0 };
	struct ipc_perm *perm = ipck_buffer_perm(object->type, &buffer);

	perm->uid = change->set_uid ? change->uid : object->uid;
	perm->gid = change->set_gid ? change->gid : object->gid;
	perm->mode = (change->set_mode ? change->mode : object->mode) & IPCK_MODE_ACCESS;
	if (object->type == IPCK_MSG) {
		const uint64_t bytes =
			change->set_queue_bytes ? change->queue_bytes : object->msg.qbytes;

		/* IPC_SET always writes the size, and the kernel takes it as an int. */
		if (!change->set_queue_bytes && !object->msg.has_qbytes)
			return -EACCES;
		if (bytes > INT32_MAX)
			return -ERANGE;
		buffer.msg.msg_qbytes = (msglen_t)bytes;
	}
	return ipck_call_control(object->type, object->id, IPCK_SET, &buffer);
}

int ipck_segment_lock(int32_t id, bool locked)
{
	const int command = locked ? SHM_LOCK : SHM_UNLOCK;

	return shmctl(id, command, NULL) < 0 ? -errno : 0;
}

/* SHM_LOCK gives ENOMEM if the segment is above RLIMIT_MEMLOCK, but EPERM if that limit is 0. */
bool ipck_error_means_memlock(int error)
{
	struct rlimit limit;

	if (error == -ENOMEM)
		return true;
	if (error != -EPERM)
		return false;
	return getrlimit(RLIMIT_MEMLOCK, &limit) == 0 && limit.rlim_cur == 0;
}
