#include "ipc/access.h"

#include <errno.h>

#include "ipc/posix.h"
#include "ipc/sysv.h"

static int visit_type(const struct ipck_posix_dirs *dirs, enum ipck_type type,
		      ipck_object_fn *visit, void *context)
{
	if (!ipck_is_posix(type))
		return ipck_sysv_each(type, visit, context);
	if (ipck_posix_dir_of(dirs, type) < 0)
		return 0;
	return ipck_posix_each(dirs, type, visit, context);
}

int ipck_objects_each(const struct ipck_posix_dirs *dirs, ipck_types types, ipck_object_fn *visit,
		      void *context)
{
	for (enum ipck_type type = 0; type < IPCK_TYPE_COUNT; type++) {
		if (!(types & IPCK_TYPE_BIT(type)))
			continue;
		const int error = visit_type(dirs, type, visit, context);

		if (error && error != -ENOSYS)
			return error;
	}
	return 0;
}

int ipck_object_get(const struct ipck_posix_dirs *dirs, struct ipck_handle handle,
		    struct ipck_object *object)
{
	if (ipck_is_posix(handle.type))
		return ipck_posix_get(dirs, handle.type, handle.name, object);
	return ipck_sysv_get(handle.type, handle.id, object);
}

int ipck_object_remove(const struct ipck_posix_dirs *dirs, struct ipck_handle handle)
{
	if (ipck_is_posix(handle.type))
		return ipck_posix_remove(dirs, handle.type, handle.name);
	return ipck_sysv_remove(handle.type, handle.id);
}

bool ipck_error_means_gone(int error)
{
	return error == -ENOENT || error == -EINVAL || error == -EIDRM;
}
