/* Finding a cluster's files, and what they say about its build and its state. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "base/scan.h"
#include "ipc/sysv.h"
#include "proc/snapshot.h"
#include "workload/postgres.h"

enum {
	ASSUMED_VERSION = 15,
	FIRST_WITH_POSIX_SEMAPHORES = 10,
};

struct path {
	char text[PATH_MAX + 64];
};

static struct path inside(const char *folder, const char *name)
{
	struct path path;

	snprintf(path.text, sizeof(path.text), "%.*s/%s", PATH_MAX, folder, name);
	return path;
}

static bool is_missing(const char *path)
{
	return access(path, F_OK) < 0 && errno == ENOENT;
}

/* Leaves the buffer empty unless it is a regular file. */
static void read_small(const char *folder, const char *name, char *buffer, size_t size)
{
	struct stat status;

	*buffer = '\0';
	if (stat(inside(folder, name).text, &status) == 0 && S_ISREG(status.st_mode))
		ipck_file_read_or_empty(AT_FDCWD, inside(folder, name).text, buffer, size);
}

/* Debian keeps the settings of .../var/lib/postgresql/15/main in .../etc/postgresql/15/main. */
static struct path find_conf(const char *folder)
{
	struct path path = inside(folder, "postgresql.conf");
	char options[PATH_MAX];
	char real[PATH_MAX];

	if (!is_missing(path.text))
		return path;
	read_small(folder, "postmaster.opts", options, sizeof(options));
	const char *named = strstr(options, "config_file=");
	const char *data = realpath(folder, real) ? strstr(real, "/var/lib/postgresql/") : NULL;

	if (named) {
		named += strlen("config_file=");
		snprintf(path.text, sizeof(path.text), "%.*s", (int)strcspn(named, "\"\n"), named);
	}
	if (data && is_missing(path.text))
		snprintf(path.text, sizeof(path.text), "%.*s/etc%s/postgresql.conf",
			 (int)(data - real), real, data + strlen("/var/lib"));
	return path;
}

static void find_build(const char *data, const char *conf, struct ipck_postgres *cluster)
{
	const char *debian = strstr(conf, "/postgresql/");
	struct ipck_code_file program = { 0 };
	char text[PATH_MAX];

	read_small(data, "PG_VERSION", text, sizeof(text));
	cluster->version = ipck_scan_u32(&(struct ipck_scan){ .at = text });
	if (!cluster->version && debian)
		cluster->version =
			ipck_scan_u32(&(struct ipck_scan){ .at = debian + strlen("/postgresql/") });
	cluster->version_assumed = !cluster->version;
	if (cluster->version_assumed)
		cluster->version = ASSUMED_VERSION;
	/* The program of the last start is its first word. */
	read_small(data, "postmaster.opts", text, sizeof(text));
	text[strcspn(text, " \n")] = '\0';
	struct stat status;
	const int fd = stat(text, &status) == 0 && S_ISREG(status.st_mode)
			       ? open(text, O_RDONLY | O_CLOEXEC | O_NONBLOCK)
			       : -1;

	if (fd >= 0) {
		ipck_code_file_read(fd, true, &program);
		close(fd);
	}
	cluster->sysv_semaphores = program.gets & IPCK_TYPE_BIT(IPCK_SEM) ||
				   cluster->version < FIRST_WITH_POSIX_SEMAPHORES;
}

/* Line 7 of postmaster.pid has the key and the id of the cluster's segment. */
static void find_state(const char *data, struct ipck_postgres *cluster)
{
	char text[3 * PATH_MAX];
	struct ipck_scan scan = { .at = text };
	struct ipck_object segment;

	read_small(data, "postmaster.pid", text, sizeof(text));
	for (int line = 1; line < 7; line++) {
		scan.at += strcspn(scan.at, "\n");
		ipck_scan_expect(&scan, '\n');
	}
	const uint32_t key = ipck_scan_u32(&scan);
	const int32_t id = ipck_scan_i32(&scan);

	if (scan.failed || ipck_sysv_get(IPCK_SHM, id, &segment) < 0 || segment.key != key)
		return;
	cluster->segment_size = segment.shm.size;
	if (!segment.shm.nattch)
		cluster->state = IPCK_PG_CRASHED;
	else if (segment.shm.cpid && kill(segment.shm.cpid, 0) < 0 && errno == ESRCH)
		cluster->state = IPCK_PG_HEADLESS;
	else
		cluster->state = IPCK_PG_RUNNING;
}

static bool read_data_folder(struct ipck_config *config, const char *data, const char *conf,
			     struct ipck_postgres *cluster)
{
	const struct path automatic = inside(data, "postgresql.auto.conf");
	struct stat status;

	if (!is_missing(automatic.text) && !ipck_postgres_conf_read(config, automatic.text))
		return false;
	cluster->owner_known = stat(data, &status) == 0;
	cluster->owner = cluster->owner_known ? status.st_uid : 0;
	find_build(data, conf, cluster);
	find_state(data, cluster);
	return ipck_postgres_interpret(config, cluster);
}

bool ipck_postgres_load(const char *path, struct ipck_postgres *cluster,
			struct ipck_problem *problem)
{
	struct ipck_config config = { .problem = problem };
	struct stat status;
	const bool folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
	const struct path found = folder ? find_conf(path) : (struct path){ "" };
	const char *conf = folder ? found.text : path;
	bool ok = ipck_postgres_conf_read(&config, conf);

	*cluster = (struct ipck_postgres){ 0 };
	if (ok) {
		const struct ipck_parameter *named = ipck_config_find(&config, "data_directory");
		char *const data = folder && !named
					   ? strdup(path)
					   : ipck_path_beside(conf, named ? named->value : ".");

		ok = data ? read_data_folder(&config, data, conf, cluster)
			  : ipck_complain(problem, (struct ipck_position){ path, 0 }, "%s",
					  strerror(ENOMEM));
		free(data);
	}
	ipck_config_free(&config);
	return ok;
}
