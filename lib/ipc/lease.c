#include "ipc/lease.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/capability.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/scan.h"
#include "base/system.h"
#include "ipc/posix.h"

static bool could_have_lease(const struct ipck_object *file)
{
	uint64_t enabled = 1;

	/* Earlier kernels refuse a write lease on every file of tmpfs and mqueue, held or not. */
	if (!ipck_kernel_is_at_least(5, 3))
		return false;
	enabled = ipck_file_number_or(AT_FDCWD, "/proc/sys/fs/leases-enable", enabled);
	if (!enabled)
		return false;
	if (file->uid == geteuid())
		return true;
	return ipck_self_capable(CAP_LEASE) && ipck_self_in_first_user_namespace();
}

/* A line is like "1: LEASE  ACTIVE    WRITE 812 00:1a:77 0 EOF", with a device and an inode. */
static int visit_lock(char *line, void *inodes)
{
	const char *last_colon = strrchr(line, ':');

	if (!strstr(line, " LEASE ") || !last_colon)
		return 0;
	return ipck_numbers_add(inodes, ipck_scan_u64(&(struct ipck_scan){ .at = last_colon + 1 }));
}

int ipck_leases_list(struct ipck_numbers *inodes)
{
	return ipck_error_if_shortage(ipck_file_lines(AT_FDCWD, "/proc/locks", visit_lock, inodes));
}

int ipck_lease_try(const struct ipck_posix_dirs *dirs, const struct ipck_object *file,
		   enum ipck_lease *lease)
{
	*lease = IPCK_LEASE_UNTRIED;
	if (!could_have_lease(file))
		return 0;
	const int fd = ipck_posix_open(dirs, file, 0);

	/* Another program has a lease on it. */
	if (fd == -EWOULDBLOCK) {
		*lease = IPCK_LEASE_REFUSED;
		return 0;
	}
	if (fd < 0)
		return fd;
	/* An opener makes the kernel signal us, so choose a signal that does nothing. */
	if (fcntl(fd, F_SETSIG, SIGURG) == 0 && fcntl(fd, F_SETLEASE, F_WRLCK) == 0)
		*lease = IPCK_LEASE_GRANTED;
	else if (errno == EAGAIN)
		*lease = IPCK_LEASE_REFUSED;
	close(fd);
	return 0;
}
