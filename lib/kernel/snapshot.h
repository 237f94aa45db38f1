/* Taking a snapshot of processes. */
#pragma once

#include "kernel/process.h"

/* What is worth reading: a process's maps cost more than all the rest of it. */
struct ipck_interest {
	bool waits;
	bool attachments;
	const uint32_t *uids; /* sorted: whose images and command lines matter */
	size_t uid_count;
	bool all_uids;
	uint64_t shm_device, mqueue_device; /* whose files matter, in any namespace; or 0 */
};

/* The files whose imports have been read. Start it zeroed; it serves any number of snapshots. */
struct ipck_image_cache {
	struct ipck_cached_image *files;
	size_t count;
};

/* What cannot be read is recorded as hidden. Fails only when memory or descriptors run out. */
int ipck_snapshot_take(const struct ipck_interest *interest, struct ipck_image_cache *images,
		       struct ipck_snapshot *snapshot);

/* A process's command line with spaces between its words, cut to fit. False if there is none. */
bool ipck_process_command_line(int32_t pid, char *buffer, size_t size);

/* Adds what one ELF file imports to an image. */
void ipck_image_add_file(int fd, bool is_program, struct ipck_image *image);
