#include "ipcmk/configure.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/human.h"
#include "common/output/message.h"
#include "ipc/limits.h"
#include "ipc/permission.h"
#include "ipc/sysv.h"

static bool refuse(const struct ipck_object *object, const char *action, const char *cause)
{
	complain("cannot %s %s %d: %s", action, ipck_type_noun(object->type), object->id, cause);
	return false;
}

static bool refuse_change(const struct ipck_object *object, const struct ipck_change *change,
			  int error)
{
	struct ipck_limits limits;

	ipck_limits_read(IPCK_TYPE_BIT(IPCK_MSG), &limits);
	if (error != -EPERM || object->type != IPCK_MSG)
		return refuse(object, "change",
			      error == -EINVAL ? "that owner does not exist in this user namespace"
					       : strerror(-error));
	complain("MSGMNB exceeded: a queue of %" PRIu64 " bytes, where %" PRIu64
		 " are allowed (kernel.msgmnb); raise it with sysctl, or have CAP_SYS_RESOURCE",
		 change->set_queue_bytes ? change->queue_bytes : object->msg.qbytes,
		 limits.of[IPCK_MSGMNB].value);
	return false;
}

static bool set_values(const struct command_line *args, const struct ipck_object *set)
{
	if (args->value_count != 1 && args->value_count != set->sem.nsems) {
		complain("--values has %zu values, but set %d has %" PRIu32 " semaphore%s",
			 args->value_count, set->id, set->sem.nsems, ipck_plural(set->sem.nsems));
		return false;
	}
	struct ipck_new_value *values = must(calloc(set->sem.nsems, sizeof(*values)));

	for (uint32_t i = 0; i < set->sem.nsems; i++)
		values[i] = args->values[i % args->value_count];
	const int error = ipck_semaphores_write(set, values);

	free(values);
	if (!error && args->modify)
		ipck_semaphores_disown(set);
	return !error || refuse(set, "set the values of", strerror(-error));
}

static bool set_lock(const struct ipck_object *segment, bool locked)
{
	const int error = ipck_segment_lock(segment->id, locked);

	return !error || refuse(segment, locked ? "lock" : "unlock",
				"it is more than RLIMIT_MEMLOCK (ulimit -l) allows");
}

/*
 * IPC_SET always writes the owner and the group. We see one that our user namespace cannot name
 * as 65534, and writing that back would give the object to somebody else.
 */
static bool can_keep_owners(const struct ipck_caller *caller, const struct ipck_object *object,
			    const struct ipck_change *change)
{
	if (!change->set_uid && object->uid == caller->unnamed_uid)
		return refuse(
			object, "change",
			"this user namespace cannot name its owner, who would be overwritten");
	if (!change->set_gid && object->gid == caller->unnamed_gid)
		return refuse(
			object, "change",
			"this user namespace cannot name its group, which would be overwritten");
	return true;
}

/* Values wake waiters and cannot be taken back, so what could fail after them is tested first. */
bool configure(const struct command_line *args, enum ipck_type type, int32_t id)
{
	const bool locks = type == IPCK_SHM && args->locking != LOCK_LEAVE;
	const bool values = type == IPCK_SEM && args->value_count;
	struct ipck_change change = args->change;
	struct ipck_object object = { .type = type, .id = id };

	change.set_queue_bytes &= type == IPCK_MSG;
	/* A new object has its mode already, unless it had to be writable for its values. */
	change.set_mode = args->modify ? change.set_mode : values && (change.mode & 0600) != 0600;
	const bool changes =
		change.set_mode || change.set_uid || change.set_gid || change.set_queue_bytes;

	if (!changes && !locks && !values)
		return true;
	int error = ipck_sysv_get(type, id, &object);

	if (error)
		return refuse(&(struct ipck_object){ .type = type, .id = id }, "change",
			      error == -ENOENT ? "there is none with that id" : strerror(-error));
	const struct ipck_caller caller = ipck_caller_read();

	if ((changes || locks) && !ipck_may_control(&caller, &object))
		return refuse(&object, "change", "only its owner, its creator or root may");
	if (changes && args->modify && !can_keep_owners(&caller, &object, &change))
		return false;
	if ((values && !set_values(args, &object)) ||
	    (locks && !set_lock(&object, args->locking == LOCK_SET)))
		return false;
	error = changes ? ipck_object_change(&object, &change) : 0;
	if (error && locks)
		ipck_segment_lock(id, object.mode & IPCK_MODE_LOCKED);
	return !error || refuse_change(&object, &change, error);
}
