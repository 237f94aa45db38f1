/* The names that containers give their users. Some programs are known only by such a name. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/array.h"
#include "base/file.h"
#include "base/id_map.h"
#include "base/parse.h"
#include "evidence/parts.h"

enum {
	LARGEST_PASSWD = 8 << 20
};

struct reading {
	struct ipck_evidence *evidence;
	struct ipck_numbers owners; /* and creators */
	struct ipck_id_map users;   /* of the container that is being read */
};

/* "NAME:PASSWORD:UID:..." */
static int visit_account(char *line, void *context)
{
	struct reading *reading = context;
	struct ipck_evidence *evidence = reading->evidence;
	const char *name = strsep(&line, ":");
	uint64_t theirs;

	strsep(&line, ":");
	if (!line || ipck_parse_unsigned(strsep(&line, ":"), 10, UINT32_MAX, &theirs) < 0)
		return 0;
	const uint32_t uid = ipck_id_map_outside(&reading->users, (uint32_t)theirs);

	if (!ipck_numbers_have(&reading->owners, uid))
		return 0;
	struct ipck_container_user *account =
		IPCK_APPEND(evidence->accounts, evidence->account_count);

	if (!account)
		return -ENOMEM;
	account->uid = uid;
	snprintf(account->name, sizeof(account->name), "%s", name);
	return 0;
}

/* A container is not trusted: its file may be a link, a pipe or endless. */
static int read_passwd(struct reading *reading, int etc)
{
	const int file = openat(etc, "passwd", O_PATH | O_NOFOLLOW | O_CLOEXEC);
	struct stat status;
	char path[32];
	int error = 0;

	if (file < 0)
		return -errno;
	snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
	const bool is_regular = fstat(file, &status) == 0 && S_ISREG(status.st_mode);

	if (is_regular && status.st_size > 0 && status.st_size <= LARGEST_PASSWD)
		error = ipck_file_lines(AT_FDCWD, path, visit_account, reading);
	close(file);
	return error;
}

static int read_user_map(int32_t pid, struct ipck_id_map *users)
{
	struct ipck_user_namespace own;
	char path[32];

	snprintf(path, sizeof(path), "/proc/%d", pid);
	const int process = open(path, O_PATH | O_CLOEXEC);

	if (process < 0)
		return -errno;
	ipck_user_namespace_read(&own);
	const int error = ipck_uid_map_read(process, &own, users);

	close(process);
	return error;
}

static int read_container(struct reading *reading, int32_t pid)
{
	const int etc = ipck_open_in_root_of(pid, (char[]){ "/etc" });

	if (etc < 0)
		return ipck_error_if_shortage(etc);
	int error = read_user_map(pid, &reading->users);

	if (!error)
		error = read_passwd(reading, etc);
	close(etc);
	return ipck_error_if_shortage(error);
}

static int list_owners(struct reading *reading)
{
	int error = 0;

	for (size_t i = 0; !error && i < reading->evidence->count; i++) {
		const struct ipck_object *object = &reading->evidence->entries[i].object;

		error = ipck_numbers_add(&reading->owners, object->uid);
		if (!error)
			error = ipck_numbers_add(&reading->owners, object->cuid);
	}
	return error;
}

/* The first process of a container that shares this IPC namespace, as with --ipc=host. */
static bool leads_container(const struct ipck_evidence *evidence,
			    const struct ipck_process *process)
{
	if (!process->is_init || process->pid == 1 || process->pid == evidence->container)
		return false;
	return process->ipc_namespace == evidence->ipc_namespace;
}

int ipck_evidence_read_accounts(struct ipck_evidence *evidence)
{
	const struct ipck_snapshot *snapshot = evidence->snapshot;
	struct reading reading = { .evidence = evidence };

	free(evidence->accounts);
	evidence->accounts = NULL;
	evidence->account_count = 0;
	if (!evidence->count)
		return 0;
	int error = list_owners(&reading);

	if (!error && evidence->container)
		error = read_container(&reading, evidence->container);
	for (size_t i = 0; !error && i < snapshot->process_count; i++) {
		if (leads_container(evidence, &snapshot->processes[i]))
			error = read_container(&reading, snapshot->processes[i].pid);
	}
	free(reading.owners.items);
	return error;
}
