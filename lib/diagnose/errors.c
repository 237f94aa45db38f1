#include "diagnose/errors.h"

#include "base/array.h"

#define CAUSE(name) IPCK_CAUSE_BIT(IPCK_CAUSE_##name)
#define SETS_FULL (CAUSE(SEMMNI) | CAUSE(SEMMNS))
#define SEGMENTS_FULL (CAUSE(SHMMNI) | CAUSE(SHMALL))
#define SEGMENT_REFUSED (SEGMENTS_FULL | CAUSE(SHMMAX) | CAUSE(MEMORY))

/* Sentences that several errors share. */
#define BAD_ATTACH \
	" Either the address is unusable (try it with tstshm), or the mode shuts this user out, as after a start by root or without the setuid bit on oracle, or the process has too many segments."
#define WAS_REMOVED \
	" Something removed it: a crash or forced shutdown, ipcrm, or logind at a logout."
#define NO_ACCESS "The object's mode does not admit this user; 'ipcs -c' shows its owner."
#define KEY_TAKEN \
	"The key is taken and the caller insisted on a new object; 'ipcs --who --key KEY' shows whether it is a leftover."
#define KEY_UNKNOWN \
	"Nothing has that key: its maker has not started, runs in another IPC namespace, or the object was removed."
#define NO_KERNEL_MEMORY "The kernel has no memory for it, or the cgroup is at its limit."
#define IPC_MISSING \
	"The kernel was built without System V IPC, or a seccomp filter forbids the call."
#define SIGNAL "A signal arrived while the call waited. The program should try again."
#define BAD_POINTER "The program passed an address that it does not own: a bug in the program."

/*
 * To explain another error, add a row. Columns: code, causes, meaning, and maybe a phrase.
 *
 * A log is searched for a row in one of three ways:
 * - "ORA-" and five digits: by that number.
 * - "CALL ERRNO": by both names, which must be in the tables `calls` and `errnos` of log.c.
 * - Any other code: by the code or the phrase. Such a row must have a phrase.
 */
/* clang-format off */
const struct ipck_error ipck_errors[] = {
	{ "ORA-00845", CAUSE(DEV_SHM), "MEMORY_TARGET needs more free space than /dev/shm has, or /dev/shm is not mounted." },
	{ "ORA-07250", SETS_FULL | CAUSE(SEMMSL), "A set of ORANSEMS semaphores was refused. ORANSEMS may be above SEMMSL." },
	{ "ORA-07251", CAUSE(SEMMSL) | CAUSE(NO_IPC), "Not even a set of one semaphore could be made." },
	{ "ORA-07252", SETS_FULL, "One of the instance's semaphore sets was refused." },
	{ "ORA-07264", CAUSE(REMOVE_IPC), "Lowering a semaphore failed because its set is gone." WAS_REMOVED },
	{ "ORA-07265", CAUSE(REMOVE_IPC), "Raising a semaphore failed because its set is gone." WAS_REMOVED },
	{ "ORA-07279", SETS_FULL, "The first semaphore set, which tests how large one may be, was refused." },
	{ "ORA-07306", SEGMENT_REFUSED, "The SGA could not be made as one segment." },
	{ "ORA-07307", 0, "The SGA's only segment could not be attached." BAD_ATTACH },
	{ "ORA-07310", 0, "A segment's address was rejected in the last of the three layouts. Try the base address with tstshm." },
	{ "ORA-07318", 0, "The sgadef file could not be opened: the instance is down, ORACLE_SID or ORACLE_HOME is wrong, or its permissions are." },
	{ "ORA-07319", 0, "The sgadef file is too short. Restart the instance." },
	{ "ORA-07320", 0, "A connecting process could not attach the SGA." BAD_ATTACH },
	{ "ORA-07321", 0, "The SGA was attached at another address than was recorded, so the record is probably damaged. Restart the instance." },
	{ "ORA-07324", CAUSE(MEMORY), "A process could not get memory. Its heap may have run into the SGA ('tstshm --map' shows the room), or sort_area_size is too large." },
	{ "ORA-07325", CAUSE(MEMORY), "A process could not grow its heap. It may have run into the SGA ('tstshm --map' shows the room), or it leaks memory." },
	{ "ORA-07329", CAUSE(SHMMAX), "The SGA would take more than 20 contiguous segments." },
	{ "ORA-07330", CAUSE(SHMMAX), "The fixed part of the SGA is larger than a segment may be." },
	{ "ORA-07331", CAUSE(SHMMAX), "The variable part of the SGA is larger than a segment may be." },
	{ "ORA-07332", CAUSE(SHMMAX), "One redo buffer is larger than a segment may be." },
	{ "ORA-07333", CAUSE(SHMMAX), "One database block is larger than a segment may be." },
	{ "ORA-07334", CAUSE(SHMMAX), "The SGA would take more than 20 separate segments." },
	{ "ORA-07336", SEGMENT_REFUSED, "One of the SGA's several segments was refused. A SHMMAX that is no multiple of the page size can also cause it." },
	{ "ORA-07337", 0, "One of the SGA's several segments could not be attached." BAD_ATTACH },
	{ "ORA-07339", CAUSE(SEMMSL), "PROCESSES would take more than 10 semaphore sets." },
	{ "ORA-07429", CAUSE(REMOVE_IPC) | CAUSE(RMID_FORCED), "A connecting process did not find the SGA: the instance is down, or its segment was removed." },
	{ "ORA-07430", 0, "A segment's key is not the recorded one: the record is damaged, or two instances have the same key. Restart the instance." },
	{ "ORA-27102", SEGMENT_REFUSED, "The SGA could not be allocated. Error 28 beside it means SHMALL or SHMMNI, 22 SHMMAX and 12 memory." },
	{ "ORA-27104", SEGMENTS_FULL | CAUSE(SHMMAX), "The limits on shared memory are too low for the SGA. The alert log has the figures." },
	{ "ORA-27106", CAUSE(HUGE_PAGES), "The system lacks the pages that the instance insists on, usually huge ones." },
	{ "ORA-27123", CAUSE(MEMORY), "A segment could not be attached. Error 13 beside it means its permissions; 22 or 12 its address or size, which tstshm can try." },
	{ "ORA-27125", CAUSE(HUGE_GROUP) | CAUSE(SHMMAX) | CAUSE(SHMMNI), "A segment could not be made." },
	{ "ORA-27146", SETS_FULL, "The semaphores for posting and waiting could not be set up." },
	{ "ORA-27154", SETS_FULL | CAUSE(SEMMSL), "The instance could not make its semaphore sets. 'No space left on device' here is about kernel.sem, not about a disk." },
	{ "ORA-27157", CAUSE(REMOVE_IPC), "A set was removed while the instance waited on it." WAS_REMOVED },
	{ "ORA-27300", 0, "It only carries the name of the call that failed and its error number. Explain those: 'semget 28'." },
	{ "ORA-27301", 0, "It only carries the system's text for the error number in ORA-27300." },
	{ "ORA-27302", 0, "It only carries the place in Oracle's code. sskgpcreates, sskgpsemsper and sskgpbitsper all make semaphore sets." },
	{ "AH00023", SETS_FULL, "Apache could not make a mutex. With 'No space left on device' the table of sets is full, usually of those that killed Apaches left.", "Couldn't create the " },
	{ "apache-lock", SETS_FULL, "Apache could not make its accept or rewrite lock. The table of sets is usually full of those that killed Apaches left.", "Couldn't create accept lock" },
	{ "apache-rewrite", SETS_FULL, "mod_rewrite could not make its lock, usually because the table of sets is full.", "could not create rewrite_log_lock" },
	{ "apache-mutex-lost", CAUSE(REMOVE_IPC), "A running Apache lost its mutex." WAS_REMOVED, "apr_proc_mutex_lock failed" },
	{ "postgres-segment", SEGMENT_REFUSED, "PostgreSQL was refused a segment. 'Invalid argument' means SHMMAX, 'No space left on device' SHMMNI or SHMALL.", "could not create shared memory segment" },
	{ "postgres-semaphores", SETS_FULL | CAUSE(SEMMSL), "A PostgreSQL that was built for System V semaphores was refused a set.", "could not create semaphores" },
	{ "postgres-mapping", CAUSE(MEMORY) | CAUSE(HUGE_PAGES), "PostgreSQL could not map its shared area: too little memory, or with huge_pages = on too few of those.", "could not map anonymous shared memory" },
	{ "postgres-resize", CAUSE(DEV_SHM), "/dev/shm is too small for a dynamic segment. In a container, raise --shm-size.", "could not resize shared memory segment" },
	{ "postgres-open", CAUSE(REMOVE_IPC), "A dynamic segment in /dev/shm is gone." WAS_REMOVED, "could not open shared memory segment" },
	{ "postgres-in-use", 0, "Backends of the last run still have its segment attached. 'ipcs -m --who' names them.", "pre-existing shared memory block" },
	{ "postgres-huge", 0, "huge_pages = on needs shared_memory_type = mmap.", "huge pages not supported with the current" },
	{ "shmget EACCES", 0, NO_ACCESS },
	{ "shmget EEXIST", 0, KEY_TAKEN },
	{ "shmget EINVAL", CAUSE(SHMMAX), "The size is 0 or above SHMMAX, or a smaller segment has that key already." },
	{ "shmget ENFILE", 0, "The system's table of open files is full (fs.file-max)." },
	{ "shmget ENOENT", CAUSE(REMOVE_IPC) | CAUSE(RMID_FORCED), KEY_UNKNOWN },
	{ "shmget ENOMEM", CAUSE(MEMORY) | CAUSE(HUGE_PAGES), "The kernel will not commit that much memory, or lacks the huge pages that were asked for." },
	{ "shmget ENOSPC", SEGMENTS_FULL, "All ids or all pages for segments are taken. No disk is involved." },
	{ "shmget ENOSYS", CAUSE(NO_IPC), IPC_MISSING },
	{ "shmget EPERM", CAUSE(HUGE_GROUP), "Huge pages were asked for without the privilege." },
	{ "shmat EACCES", 0, NO_ACCESS },
	{ "shmat EIDRM", CAUSE(REMOVE_IPC) | CAUSE(RMID_FORCED), "The segment is gone." WAS_REMOVED },
	{ "shmat EINVAL", CAUSE(REMOVE_IPC) | CAUSE(RMID_FORCED), "There is no such id, or the address is misaligned or already mapped. tstshm can try an address." },
	{ "shmat EMFILE", 0, "The process has SHMSEG segments already. Linux has no such limit." },
	{ "shmat ENOMEM", 0, "The process has no room: the address is outside its space, or it has reached RLIMIT_AS or vm.max_map_count." },
	{ "shmat EPERM", 0, "The address is below vm.mmap_min_addr." },
	{ "semget EACCES", 0, NO_ACCESS },
	{ "semget EEXIST", 0, KEY_TAKEN },
	{ "semget EINVAL", CAUSE(SEMMSL), "The number of semaphores is 0 or above SEMMSL, or a smaller set has that key already." },
	{ "semget ENOENT", CAUSE(REMOVE_IPC), KEY_UNKNOWN },
	{ "semget ENOMEM", 0, NO_KERNEL_MEMORY },
	{ "semget ENOSPC", SETS_FULL, "All sets or all semaphores are taken. No disk is involved." },
	{ "semget ENOSYS", CAUSE(NO_IPC), IPC_MISSING },
	{ "semop E2BIG", CAUSE(SEMOPM), "The call has more operations than SEMOPM." },
	{ "semop EACCES", 0, NO_ACCESS },
	{ "semop EAGAIN", 0, "The semaphore was not free, and the caller would not wait or its time ran out. That is normal." },
	{ "semop EFAULT", 0, BAD_POINTER },
	{ "semop EFBIG", 0, "The set has no semaphore with that number. A smaller set may have been left under the key." },
	{ "semop EIDRM", CAUSE(REMOVE_IPC), "The set went while the call waited." WAS_REMOVED },
	{ "semop EINTR", 0, SIGNAL },
	{ "semop EINVAL", CAUSE(REMOVE_IPC), "There is no set with that id." WAS_REMOVED },
	{ "semop ENOMEM", 0, "There is no memory for the record that SEM_UNDO needs." },
	{ "semop ERANGE", 0, "A value or its undo would pass 32767: the program raises the semaphore more often than it lowers it." },
	{ "msgget EACCES", 0, NO_ACCESS },
	{ "msgget EEXIST", 0, KEY_TAKEN },
	{ "msgget ENOENT", CAUSE(REMOVE_IPC), KEY_UNKNOWN },
	{ "msgget ENOMEM", 0, NO_KERNEL_MEMORY },
	{ "msgget ENOSPC", CAUSE(MSGMNI), "All ids for queues are taken. No disk is involved." },
	{ "msgget ENOSYS", CAUSE(NO_IPC), IPC_MISSING },
	{ "msgsnd EACCES", 0, NO_ACCESS },
	{ "msgsnd EAGAIN", CAUSE(MSGMNB), "The queue is full and the caller would not wait. 'ipcs -q --who' shows whether anything reads it." },
	{ "msgsnd EFAULT", 0, BAD_POINTER },
	{ "msgsnd EIDRM", CAUSE(REMOVE_IPC), "The queue went while the call waited." WAS_REMOVED },
	{ "msgsnd EINTR", 0, SIGNAL },
	{ "msgsnd EINVAL", CAUSE(MSGMAX) | CAUSE(REMOVE_IPC), "The message is larger than MSGMAX, its type is below 1, or there is no queue with that id." },
	{ "msgsnd ENOMEM", 0, NO_KERNEL_MEMORY },
};
/* clang-format on */

const size_t ipck_error_count = IPCK_COUNT(ipck_errors);
