/*
 * refuse WHAT COMMAND...: runs a command on this kernel as if it were a poorer one, by seccomp.
 *   sysv      no System V IPC: every call gives ENOSYS
 *   stat-any  before Linux 4.17: the *_STAT_ANY commands give EINVAL
 */
#include <err.h>
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <string.h>
#include <sys/msg.h>
#include <sys/prctl.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/syscall.h>
#include <unistd.h>

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define UNLESS(value, skip) BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, value, 0, skip)
#define FAIL(error) BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | (error))
#define ALLOW BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define NO_CALL(call) LOAD(nr), UNLESS(call, 1), FAIL(ENOSYS)
#define NO_COMMAND(call, at, command) \
	LOAD(nr), UNLESS(call, 3), LOAD(args[at]), UNLESS(command, 1), FAIL(EINVAL)

static struct sock_filter no_sysv[] = {
	NO_CALL(SYS_shmctl),
	NO_CALL(SYS_semctl),
	NO_CALL(SYS_msgctl),
	NO_CALL(SYS_shmget),
	NO_CALL(SYS_semget),
	NO_CALL(SYS_msgget),
	ALLOW,
};

static struct sock_filter no_stat_any[] = {
	NO_COMMAND(SYS_shmctl, 1, SHM_STAT_ANY),
	NO_COMMAND(SYS_semctl, 2, SEM_STAT_ANY),
	NO_COMMAND(SYS_msgctl, 1, MSG_STAT_ANY),
	ALLOW,
};

int main(int argc, char **argv)
{
	struct sock_fprog program = { sizeof(no_sysv) / sizeof(*no_sysv), no_sysv };

	if (argc < 3)
		errx(2, "usage: refuse sysv|stat-any COMMAND...");
	if (strcmp(argv[1], "stat-any") == 0)
		program = (struct sock_fprog){ sizeof(no_stat_any) / sizeof(*no_stat_any),
					       no_stat_any };
	if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) ||
	    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program))
		err(2, "seccomp");
	execvp(argv[2], argv + 2);
	err(2, "%s", argv[2]);
}
