/*
 * One service of the soak test. From a seed it makes objects, then recycles workers, daemonises
 * and loses masters at random, and in the end is killed. It prints "checked N" before that, or
 * "LOST" as soon as an object of its own has gone.
 *
 * Usage: service SEED MILLISECONDS
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
	STEPS = 8
};

static unsigned short seed[3];
static int set = -1, segment = -1, queue = -1;

static long pick(long bound)
{
	return nrand48(seed) % bound;
}

static void make_objects(key_t key)
{
	const long kinds = 1 + pick(7);

	if (kinds & 1)
		set = semget(key, 1 + (int)pick(3), IPC_CREAT | 0600);
	if (kinds & 2)
		segment = shmget(key, 4096, IPC_CREAT | 0600);
	if (kinds & 4)
		queue = msgget(key, IPC_CREAT | 0600);
	if (set >= 0 && pick(2))
		semctl(set, 0, SETVAL, 1);
}

static void work(void)
{
	struct {
		long type;
		char text[1];
	} message = { 1 };

	if (set >= 0)
		semop(set, &(struct sembuf){ 0, 1, SEM_UNDO }, 1);
	if (segment >= 0)
		shmdt(shmat(segment, NULL, 0));
	if (queue >= 0 && msgsnd(queue, &message, 1, 0) == 0)
		msgrcv(queue, &message, 1, 0, 0);
}

static void take_step(void)
{
	switch (pick(6)) {
	case 0:
		work();
		break;
	case 1:
	case 2:
		if (fork() == 0) {
			work();
			_exit(0);
		}
		wait(NULL);
		break;
	case 3: /* the master is killed, and a worker lives on */
		if (fork())
			raise(SIGKILL);
		break;
	case 4:
		if (fork())
			_exit(0);
		setsid();
		if (pick(2) && fork())
			_exit(0);
		break;
	default:
		break;
	}
}

int main(int argc, char **argv)
{
	struct semid_ds set_status;
	struct shmid_ds segment_status;
	struct msqid_ds queue_status;

	if (argc != 3)
		return 2;
	const long number = strtol(argv[1], NULL, 10);
	const long pause = strtol(argv[2], NULL, 10) * 2000 / STEPS;

	seed[1] = (unsigned short)number;
	seed[2] = (unsigned short)((number >> 16) + number * 40503);
	make_objects(pick(4) ? IPC_PRIVATE : (key_t)(number * 8));
	for (int step = 0; step < STEPS; step++) {
		take_step();
		usleep((useconds_t)pick(pause));
		if ((set >= 0 && semctl(set, 0, IPC_STAT, &set_status) < 0) ||
		    (segment >= 0 && shmctl(segment, IPC_STAT, &segment_status) < 0) ||
		    (queue >= 0 && msgctl(queue, IPC_STAT, &queue_status) < 0)) {
			printf("LOST by seed %ld at step %d\n", number, step);
			return 1;
		}
	}
	printf("checked %d\n", (set >= 0) + (segment >= 0) + (queue >= 0));
	fflush(stdout);
	return raise(SIGKILL);
}
