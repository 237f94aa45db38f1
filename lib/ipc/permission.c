#include "ipc/permission.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/capability.h>
#include <linux/nsfs.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/id_map.h"
#include "base/system.h"
#include "ipc/sysv.h"

/*
 * A user has all capabilities in a user namespace that they made, and in those below it. Climbs
 * from `user_namespace` to the child of our own, and closes the descriptor.
 */
static bool is_made_by_us(int user_namespace)
{
	uid_t maker = IPCK_NO_ID;

	/* The kernel refuses to name the parent of our own namespace. */
	for (int parent; (parent = ioctl(user_namespace, NS_GET_PARENT)) >= 0;) {
		if (ioctl(user_namespace, NS_GET_OWNER_UID, &maker) < 0)
			maker = IPCK_NO_ID;
		close(user_namespace);
		user_namespace = parent;
	}
	close(user_namespace);
	return maker == geteuid();
}

static bool administers_ipc(void)
{
	const bool capable = ipck_self_capable(CAP_SYS_ADMIN);
	const int ipc_namespace = open("/proc/self/ns/ipc", O_RDONLY | O_CLOEXEC);

	if (ipc_namespace < 0)
		return capable;
	const int owner = ioctl(ipc_namespace, NS_GET_USERNS);
	const bool is_above_us = owner < 0 && errno == EPERM;

	close(ipc_namespace);
	/* Before Linux 4.9 the kernel cannot be asked. */
	if (owner < 0)
		return capable && !is_above_us;
	return is_made_by_us(owner) || capable;
}

struct ipck_caller ipck_caller_read(void)
{
	return (struct ipck_caller){ .uid = geteuid(),
				     .unnamed_uid = ipck_unnamed_uid(),
				     .unnamed_gid = ipck_unnamed_gid(),
				     .administers_ipc = administers_ipc(),
				     .overrides_owners = ipck_self_capable(CAP_FOWNER) };
}

bool ipck_may_control(const struct ipck_caller *caller, const struct ipck_object *object)
{
	if (caller->administers_ipc)
		return true;
	if (caller->uid != object->uid && caller->uid != object->cuid)
		return false;
	/*
	 * All users that our user namespace does not map show as the same uid, so equal uids prove
	 * nothing here. Whether the kernel lets us read the object usually tells if it is ours.
	 */
	return caller->uid != caller->unnamed_uid || ipck_sysv_readable(object->type, object->id);
}

/* The rule of a folder with the sticky bit. */
static bool passes_sticky_bit(const struct ipck_caller *caller, uint32_t folder_uid,
			      const struct ipck_object *file)
{
	const bool is_named = file->uid != caller->unnamed_uid && file->gid != caller->unnamed_gid;

	if (caller->uid == file->uid || caller->uid == folder_uid)
		return true;
	return caller->overrides_owners && is_named;
}

bool ipck_may_remove(const struct ipck_caller *caller, const struct ipck_posix_dirs *dirs,
		     const struct ipck_object *object)
{
	if (!ipck_is_posix(object->type))
		return ipck_may_control(caller, object);
	const int dir = ipck_posix_dir_of(dirs, object->type);
	/*
	 * A queue can be removed even if mqueue is not mounted. Its folder is then taken to belong
	 * to root and to have the sticky bit.
	 */
	struct stat folder = { .st_mode = S_ISVTX, .st_uid = 0 };

	if (dir >= 0 && fstat(dir, &folder) < 0)
		return false;
	if (object->type != IPCK_PMSG && faccessat(dir, ".", W_OK | X_OK, AT_EACCESS) < 0)
		return false;
	return !(folder.st_mode & S_ISVTX) || passes_sticky_bit(caller, folder.st_uid, object);
}
