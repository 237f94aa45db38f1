#include "kernel/self.h"

#include <linux/capability.h>
#include <sys/syscall.h>
#include <unistd.h>

bool ipck_self_capable(unsigned int capability)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = { 0 };

	if (syscall(SYS_capget, &header, sets) < 0)
		return geteuid() == 0;
	return sets[capability / 32].effective >> (capability % 32) & 1;
}

uint64_t ipck_self_page_size(void)
{
	return (uint64_t)sysconf(_SC_PAGESIZE);
}

struct ipck_caller ipck_self_caller(void)
{
	return (struct ipck_caller){ .uid = geteuid(),
				     .administrator = ipck_self_capable(CAP_SYS_ADMIN) };
}

int64_t ipck_clock_ms(clockid_t clock)
{
	struct timespec now = { 0 };

	clock_gettime(clock, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
