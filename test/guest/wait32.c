/*
 * A 32-bit program that blocks on an object. Such programs reach the kernel in two ways: through
 * ipc(2), and since Linux 5.1 through calls of their own.
 *
 * Usage: wait32 ipc|direct sem|msg ID
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sem.h>
#include <unistd.h>

/* The numbers of i386. */
enum {
	CALL_IPC = 117,
	CALL_MSGRCV = 401,
	CALL_SEMTIMEDOP = 420,
	IPC_SEMOP = 1,
	IPC_MSGRCV = 1 << 16 | 12, /* version 1 takes the buffer and the type as arguments */
};

int main(int argc, char **argv)
{
	struct sembuf down = { .sem_num = 1, .sem_op = -1 };
	long message[2];

	if (argc != 4)
		return 2;
	const int direct = strcmp(argv[1], "direct") == 0;
	const long id = strtol(argv[3], NULL, 10);

	printf("ready %d\n", getpid());
	fflush(stdout);
	if (strcmp(argv[2], "sem") == 0 && direct)
		syscall(CALL_SEMTIMEDOP, id, &down, 1, NULL);
	else if (strcmp(argv[2], "sem") == 0)
		syscall(CALL_IPC, IPC_SEMOP, id, 1, 0, &down);
	else if (direct)
		syscall(CALL_MSGRCV, id, message, 1, 0, 0);
	else
		syscall(CALL_IPC, IPC_MSGRCV, id, 1, 0, message, 0);
	perror("wait32");
	return 1;
}
