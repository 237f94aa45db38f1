/* What besides the IPC limits can refuse shared memory. Sizes are bytes. */
#pragma once

#include "ipc/posix_dirs.h"

enum ipck_overcommit {
	IPCK_OVERCOMMIT_GUESS,
	IPCK_OVERCOMMIT_ALWAYS,
	IPCK_OVERCOMMIT_NEVER,
};

struct ipck_pool {
	bool known;
	uint64_t size, free;
};

struct ipck_memory {
	struct ipck_pool ram; /* `free` is what is available without swapping */
	uint64_t swap;
	enum ipck_overcommit overcommit;
	struct ipck_pool commit;
	struct ipck_pool cgroup; /* the tightest above the process; unknown if there is none */
	struct ipck_pool dev_shm;
	struct {
		bool restricted; /* not everybody may write there */
		bool group_may;
		uint32_t uid, gid;
	} dev_shm_access;
	struct ipck_pool huge; /* in pages; `free` includes those that the kernel may add */
	uint64_t huge_page_size;
	bool usual_huge_size; /* the one that vm.nr_hugepages sets */
	bool huge_group_known;
	uint32_t huge_group;
	uint64_t lockable;
};

/* `huge_page_size` is 0 for the default. `realm` is a container's, or NULL for our own. */
void ipck_memory_read(uint64_t huge_page_size, const struct ipck_posix_dirs *dirs,
		      struct ipck_memory *memory);

/* The most that one allocation can commit now. */
uint64_t ipck_memory_committable(const struct ipck_memory *memory);
