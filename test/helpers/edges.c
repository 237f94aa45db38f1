/*
 * Compares `ipclimits check` with the kernel on seeded cases of limits, load and need, most of
 * them at the exact edge; then applies --fix with `sysctl -p` and tries again. It writes sysctls,
 * so only the harness may run it.
 *
 * Usage: edges CASES
 */
#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/shm.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
	SHMMAX,
	SHMALL,
	SHMMNI,
	SEMMSL,
	SEMMNS,
	SEMOPM,
	SEMMNI,
	MSGMNI,
	LIMITS
};

/* So many segments of `bytes`, sets of `nsems`, and queues. */
struct lot {
	long bytes, segments, nsems, sets, queues;
};

static unsigned short seed[3] = { 1, 2, 3 };
static struct {
	char kind;
	int id;
} made[64];
static int made_count;

static long pick(long bound)
{
	return nrand48(seed) % bound;
}

static long pages(long bytes)
{
	return (bytes + getpagesize() - 1) / getpagesize();
}

static struct lot draw_lot(void)
{
	const long bytes = (1 + pick(40)) * getpagesize() + pick(3) - 1;

	return (struct lot){ bytes, pick(4), 1 + pick(30), pick(4), pick(4) };
}

static bool note(char kind, int id)
{
	made[made_count].kind = kind;
	made[made_count].id = id;
	made_count += id >= 0;
	return id >= 0;
}

static bool make(struct lot lot)
{
	bool ok = true;

	while (ok && lot.segments-- > 0)
		ok = note('m', shmget(IPC_PRIVATE, (size_t)lot.bytes, 0600));
	while (ok && lot.sets-- > 0)
		ok = note('s', semget(IPC_PRIVATE, (int)lot.nsems, 0600));
	while (ok && lot.queues-- > 0)
		ok = note('q', msgget(IPC_PRIVATE, 0600));
	return ok;
}

static void remove_down_to(int count)
{
	while (made_count > count) {
		const int id = made[--made_count].id;

		if (made[made_count].kind == 'm')
			shmctl(id, IPC_RMID, NULL);
		else if (made[made_count].kind == 's')
			semctl(id, 0, IPC_RMID);
		else
			msgctl(id, IPC_RMID, NULL);
	}
}

static bool fits(const struct lot *needs)
{
	const int before = made_count;
	const bool ok = make(needs[0]) && make(needs[1]);

	remove_down_to(before);
	return ok;
}

/* Writes the limits, or reads them. */
static void transfer(long *limits, bool write)
{
	static const char *const names[LIMITS] = { "shmmax", "shmall", "shmmni",
						   "sem", [MSGMNI] = "msgmni" };

	for (int i = 0; i < LIMITS;) {
		char path[64], text[128] = "", *at = text;

		snprintf(path, sizeof(path), "/proc/sys/kernel/%s", names[i]);
		FILE *file = fopen(path, write ? "w" : "r");

		if (!file || (!write && !fgets(text, sizeof(text), file)))
			err(2, "%s", path);
		do {
			if (write)
				fprintf(file, "%ld ", limits[i]);
			else
				limits[i] = strtol(at, &at, 10);
		} while (++i < LIMITS && !names[i]);
		if (fclose(file))
			err(2, "%s", path);
	}
}

static int run(char **words, const char *output)
{
	posix_spawn_file_actions_t actions;
	pid_t pid;
	int status;

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, 1, output, O_WRONLY | O_CREAT | O_TRUNC, 0600);
	if (posix_spawnp(&pid, words[0], &actions, NULL, words, environ) ||
	    waitpid(pid, &status, 0) < 0)
		errx(2, "cannot run %s", words[0]);
	posix_spawn_file_actions_destroy(&actions);
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static int check(const struct lot *needs, bool fix, bool headroom)
{
	char texts[6][48];
	char *words[12] = { "ipclimits", "check" };
	int count = 2;

	for (size_t i = 0; i < 2; i++) {
		if (needs[i].segments)
			snprintf(words[count++] = texts[3 * i], 48, "--shm=%ldx%ld", needs[i].bytes,
				 needs[i].segments);
		if (needs[i].sets)
			snprintf(words[count++] = texts[3 * i + 1], 48, "--sems=%ldx%ld",
				 needs[i].nsems, needs[i].sets);
		snprintf(words[count++] = texts[3 * i + 2], 48, "--queues=%ld", needs[i].queues);
	}
	words[count++] = fix ? "--fix" : NULL;
	words[count] = headroom ? NULL : "--headroom=0";
	return run(words, "fix.conf");
}

static void draw_limits(const struct lot *lots, long *limits)
{
	for (int i = 0; i < 3; i++) {
		if (i && lots[i].segments && lots[i].bytes > limits[SHMMAX])
			limits[SHMMAX] = lots[i].bytes;
		if (i && lots[i].sets && lots[i].nsems > limits[SEMMSL])
			limits[SEMMSL] = lots[i].nsems;
		limits[SHMALL] += pages(lots[i].bytes) * lots[i].segments;
		limits[SHMMNI] += lots[i].segments;
		limits[SEMMNS] += lots[i].nsems * lots[i].sets;
		limits[SEMMNI] += lots[i].sets;
		limits[MSGMNI] += lots[i].queues;
	}
	for (int i = 0; i < LIMITS; i++) {
		const long roll = pick(24);

		limits[i] = roll < 2	? limits[i] - (limits[i] > 0)
			    : roll == 2 ? pick(limits[i] + 1)
			    : roll < 20 ? limits[i]
					: limits[i] + pick(9);
	}
}

/* Returns whether the need fitted at first. */
static bool try_case(long number)
{
	const struct lot lots[] = { draw_lot(), draw_lot(), draw_lot() };
	long limits[LIMITS] = { 1 << 30, 1 << 20, 99, 99, 9999, 99, 99, 99 };
	long before[LIMITS] = { 0 };

	transfer(limits, true);
	if (!make(lots[0]))
		err(2, "the load");
	draw_limits(lots, before);
	transfer(before, true);
	const bool fitted = fits(lots + 1);

	if (check(lots + 1, false, true) != !fitted)
		errx(1, "case %ld: check disagrees with the kernel", number);
	if (!fitted) {
		if (check(lots + 1, true, pick(2)) != 1 ||
		    run((char *[]){ "sysctl", "-p", "fix.conf", NULL }, "/dev/null"))
			errx(1, "case %ld: the fix could not be made or applied", number);
		if (!fits(lots + 1))
			errx(1, "case %ld: it does not fit after the fix", number);
		transfer(limits, false);
		for (int i = 0; i < LIMITS; i++) {
			if (limits[i] < before[i])
				errx(1, "case %ld: the fix lowered a limit", number);
		}
	}
	remove_down_to(0);
	return fitted;
}

int main(int argc, char **argv)
{
	long fitted = 0;

	if (argc != 2 || !getenv("HARNESS_OUTER_IPC"))
		errx(2, "only for the test harness");
	for (long number = strtol(argv[1], NULL, 10); number > 0; number--)
		fitted += try_case(number);
	printf("%ld\n", fitted);
	return 0;
}
