/*
 * Makes and holds real IPC objects for the tests. Its arguments are a little program: the steps
 * in the table at the end, run in order on the current object. It prints "id N" for each object
 * that it makes, and "ready PID" when a `ready` step is reached.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <mqueue.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/prctl.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

static char **word;
static char kind; /* m, s or q */
static int id;
static void *address;
static struct {
	long type;
	char text[65536];
} message;

static void run(void);

static long check(long result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

static char *text(void)
{
	if (!*word)
		errx(2, "a step lacks an argument");
	return *word++;
}

static long long number(void)
{
	return strtoll(text(), NULL, 0);
}

static void say(const char *tag, long value)
{
	printf("%s %ld\n", tag, value);
	fflush(stdout);
}

/* Passes over the steps between "[" and its "]". */
static void skip_block(void)
{
	int depth = 0;

	do {
		const char *next = text();

		depth += (strcmp(next, "[") == 0) - (strcmp(next, "]") == 0);
	} while (depth > 0);
}

static void run_block(void)
{
	text();
	run();
}

static void make(char new_kind)
{
	const key_t key = (key_t)number();
	const long long size = new_kind == 'q' ? 0 : number();
	const int flags = IPC_CREAT | (int)number();

	kind = new_kind;
	if (kind == 'm')
		id = (int)check(shmget(key, (size_t)size, flags | SHM_NORESERVE), "shmget");
	else if (kind == 's')
		id = (int)check(semget(key, (int)size, flags), "semget");
	else
		id = (int)check(msgget(key, flags), "msgget");
	say("id", id);
}

static void step_shm(void)
{
	make('m');
}

static void step_sem(void)
{
	make('s');
}

static void step_msg(void)
{
	make('q');
}

static void step_use(void)
{
	kind = *text();
	id = (int)number();
}

static int control(int command, void *buffer)
{
	if (kind == 'm')
		return shmctl(id, command, buffer);
	return kind == 's' ? semctl(id, 0, command, buffer) : msgctl(id, command, buffer);
}

static void step_chown(void)
{
	union {
		struct ipc_perm perm;
		struct shmid_ds shm;
		struct semid_ds sem;
		struct msqid_ds msg;
	} status;

	check(control(IPC_STAT, &status), "IPC_STAT");
	status.perm.uid = (uid_t)number();
	status.perm.gid = (gid_t)number();
	check(control(IPC_SET, &status), "IPC_SET");
}

static void step_remove(void)
{
	check(control(IPC_RMID, NULL), "IPC_RMID");
}

static void step_lock(void)
{
	check(control(SHM_LOCK, NULL), "SHM_LOCK");
}

static void step_attach(void)
{
	address = shmat(id, NULL, 0);
	check((long)address == -1 ? -1 : 0, "shmat");
}

static void step_touch(void)
{
	*(char *)address = 1;
}

static void step_detach(void)
{
	check(shmdt(address), "shmdt");
}

static void step_setval(void)
{
	const int index = (int)number();

	check(semctl(id, index, SETVAL, (int)number()), "SETVAL");
}

static void operate(short flags)
{
	struct sembuf operation = { .sem_flg = flags };

	operation.sem_num = (unsigned short)number();
	operation.sem_op = (short)number();
	while (semop(id, &operation, 1) < 0) {
		if (errno != EINTR)
			err(1, "semop");
	}
}

static void step_op(void)
{
	operate(0);
}

static void step_undo_op(void)
{
	operate(SEM_UNDO);
}

static void step_send(void)
{
	message.type = 1;
	check(msgsnd(id, &message, (size_t)number(), 0), "msgsnd");
}

static void step_say(void)
{
	message.type = (long)number();
	snprintf(message.text, sizeof(message.text), "%s", text());
	check(msgsnd(id, &message, strlen(message.text) + 1, 0), "msgsnd");
}

static void step_map(void)
{
	const int fd = (int)check(open(text(), O_RDONLY), "open");

	check(mmap(NULL, 4096, PROT_READ, MAP_SHARED, fd, 0) == MAP_FAILED ? -1 : 0, "mmap");
	close(fd);
}

static void step_lease(void)
{
	const int fd = (int)check(open(text(), O_RDONLY), "open");

	check(fcntl(fd, F_SETLEASE, F_WRLCK), "F_SETLEASE");
}

static void step_psem(void)
{
	const char *name = text();

	check(sem_open(name, O_CREAT, 0600, (unsigned int)number()) == SEM_FAILED ? -1 : 0,
	      "sem_open");
}

static void step_pmsg(void)
{
	const mqd_t queue = (mqd_t)check(mq_open(text(), O_CREAT | O_RDWR, 0600, NULL), "mq_open");

	for (long long count = number(); count > 0; count--)
		check(mq_send(queue, "hello", 5, 0), "mq_send");
}

static void step_receive(void)
{
	check(msgrcv(id, &message, sizeof(message.text), 0, 0), "msgrcv");
}

static void step_user(void)
{
	const uid_t uid = (uid_t)number();

	check(setgroups(0, NULL), "setgroups");
	check(setresgid(uid, uid, uid), "setresgid");
	check(setresuid(uid, uid, uid), "setresuid");
	check(prctl(PR_SET_DUMPABLE, 1), "prctl");
}

static void step_euid(void)
{
	check(seteuid((uid_t)number()), "seteuid");
}

static pid_t fork_block(void)
{
	const pid_t child = (pid_t)check(fork(), "fork");

	if (child == 0) {
		run_block();
		_exit(0);
	}
	skip_block();
	return child;
}

static void step_spawn(void)
{
	fork_block();
}

static void step_child(void)
{
	int status;

	check(waitpid(fork_block(), &status, 0), "waitpid");
	if (status)
		errx(1, "a child failed");
}

static void step_repeat(void)
{
	long long count = number();
	char **const block = word;

	while (count-- > 0) {
		run_block();
		word = block;
	}
	skip_block();
}

static void step_setsid(void)
{
	check(setsid(), "setsid");
}

/* The child goes on once its parent has ended. */
static void step_fork_away(void)
{
	const pid_t parent = getpid();

	if (check(fork(), "fork"))
		_exit(0);
	while (getppid() == parent)
		usleep(1000);
}

static void *run_thread(void *unused)
{
	run();
	return unused;
}

static void step_thread_away(void)
{
	pthread_t thread;

	if (pthread_create(&thread, NULL, run_thread, NULL))
		errx(1, "no thread");
	pthread_exit(NULL);
}

static void step_await(void)
{
	const char *path = text();

	while (access(path, F_OK) < 0)
		usleep(5000);
}

static void step_exec(void)
{
	char digits[16];

	snprintf(digits, sizeof(digits), "%d", id);
	for (char **each = word; *each; each++) {
		if (strcmp(*each, "ID") == 0)
			*each = digits;
		else if (strcmp(*each, "]") == 0)
			*each = NULL;
	}
	if (*word)
		execvp(*word, word);
	err(1, "exec");
}

static void step_name(void)
{
	check(prctl(PR_SET_NAME, text()), "prctl");
}

static void step_undumpable(void)
{
	check(prctl(PR_SET_DUMPABLE, 0), "prctl");
}

static void step_subreaper(void)
{
	check(prctl(PR_SET_CHILD_SUBREAPER, 1), "prctl");
}

static void step_ready(void)
{
	say("ready", getpid());
}

static void step_hold(void)
{
	for (;;)
		pause();
}

/* clang-format off */
static const struct step {
	const char *name;
	void (*run)(void);
} steps[] = {
	{ "shm", step_shm },                 /* KEY SIZE MODE */
	{ "sem", step_sem },                 /* KEY COUNT MODE */
	{ "msg", step_msg },                 /* KEY MODE */
	{ "use", step_use },                 /* m|s|q ID */
	{ "chown", step_chown },             /* UID GID */
	{ "remove", step_remove },
	{ "lock", step_lock },
	{ "attach", step_attach },
	{ "touch", step_touch },
	{ "detach", step_detach },
	{ "setval", step_setval },           /* INDEX VALUE */
	{ "op", step_op },                   /* INDEX CHANGE; may block */
	{ "undo-op", step_undo_op },         /* the same with SEM_UNDO */
	{ "send", step_send },               /* SIZE; may block */
	{ "receive", step_receive },         /* may block */
	{ "say", step_say },                 /* TYPE TEXT, with its NUL */
	{ "map", step_map },                 /* PATH, and closes it */
	{ "lease", step_lease },             /* PATH; another's open then kills it */
	{ "psem", step_psem },               /* NAME VALUE */
	{ "pmsg", step_pmsg },               /* NAME MESSAGES */
	{ "user", step_user },               /* UID */
	{ "euid", step_euid },               /* UID */
	{ "name", step_name },               /* COMMAND-NAME */
	{ "undumpable", step_undumpable },
	{ "subreaper", step_subreaper },
	{ "spawn", step_spawn },             /* [ STEPS ] in a child */
	{ "child", step_child },             /* the same, and waits for it */
	{ "repeat", step_repeat },           /* COUNT [ STEPS ] */
	{ "setsid", step_setsid },
	{ "fork-away", step_fork_away },     /* the rest runs in a child, and the parent exits */
	{ "thread-away", step_thread_away }, /* the rest runs in a thread, and the leader exits */
	{ "exec", step_exec },               /* COMMAND..., with the word ID replaced */
	{ "await", step_await },             /* PATH, until it exists */
	{ "ready", step_ready },
	{ "hold", step_hold },               /* until killed */
};
/* clang-format on */

static void run(void)
{
	while (*word) {
		const char *name = text();
		const struct step *step = steps;

		if (strcmp(name, "]") == 0)
			return;
		while (strcmp(name, step->name) != 0) {
			if (++step == steps + sizeof(steps) / sizeof(*steps))
				errx(2, "no step is called %s", name);
		}
		step->run();
	}
}

int main(int argc, char **argv)
{
	(void)argc;
	signal(SIGPIPE, SIG_IGN);
	word = argv + 1;
	run();
	return 0;
}
