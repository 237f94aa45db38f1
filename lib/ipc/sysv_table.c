#include "ipc/sysv_table.h"

#include <errno.h>

#include "base/scan.h"

static void scan_owners(struct ipck_scan *scan, struct ipck_object *object)
{
	object->uid = ipck_scan_u32(scan);
	object->gid = ipck_scan_u32(scan);
	object->cuid = ipck_scan_u32(scan);
	object->cgid = ipck_scan_u32(scan);
}

static void scan_segment(struct ipck_scan *scan, struct ipck_object *object)
{
	object->shm.size = ipck_scan_u64(scan);
	object->shm.cpid = ipck_scan_i32(scan);
	object->shm.lpid = ipck_scan_i32(scan);
	object->shm.nattch = ipck_scan_u64(scan);
	scan_owners(scan, object);
	object->shm.atime = ipck_scan_i64(scan);
	object->shm.dtime = ipck_scan_i64(scan);
	object->ctime = ipck_scan_i64(scan);

	/* Old kernels end the row here. */
	struct ipck_scan optional = *scan;

	object->shm.rss = ipck_scan_u64(&optional);
	object->shm.swap = ipck_scan_u64(&optional);
	object->shm.has_rss = !optional.failed;
}

static void scan_set(struct ipck_scan *scan, struct ipck_object *object)
{
	object->sem.nsems = ipck_scan_u32(scan);
	scan_owners(scan, object);
	object->sem.otime = ipck_scan_i64(scan);
	object->ctime = ipck_scan_i64(scan);
}

static void scan_queue(struct ipck_scan *scan, struct ipck_object *object)
{
	object->msg.cbytes = ipck_scan_u64(scan);
	object->msg.qnum = ipck_scan_u64(scan);
	object->msg.lspid = ipck_scan_i32(scan);
	object->msg.lrpid = ipck_scan_i32(scan);
	scan_owners(scan, object);
	object->msg.stime = ipck_scan_i64(scan);
	object->msg.rtime = ipck_scan_i64(scan);
	object->ctime = ipck_scan_i64(scan);
}

int ipck_table_parse_row(enum ipck_type type, const char *line, struct ipck_object *object)
{
	struct ipck_scan scan = { .at = line };

	*object = (struct ipck_object){ .type = type };
	object->key = ipck_scan_u32(&scan);
	object->id = ipck_scan_i32(&scan);
	object->mode = (uint32_t)ipck_scan_number(&scan, 8);
	if (type == IPCK_SHM)
		scan_segment(&scan, object);
	else if (type == IPCK_SEM)
		scan_set(&scan, object);
	else
		scan_queue(&scan, object);
	return scan.failed ? -EBADMSG : 0;
}
