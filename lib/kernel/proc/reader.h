/* The readers of one process's folder in /proc. Private to lib/kernel. */
#pragma once

#include "kernel/mapping.h"
#include "kernel/snapshot.h"

/* What a process's record does not keep. */
struct ipck_stat_extras {
	uint64_t start_ticks;
	uint64_t threads;
	bool kernel_thread;
};

/* The text of each file, into a record. They return 0 or a negative errno. */
int ipck_proc_parse_stat(const char *text, struct ipck_process *process,
			 struct ipck_stat_extras *extras);
int ipck_proc_parse_status_line(char *line, void *process);

/* The state of taking one snapshot. */
struct ipck_reader {
	struct ipck_snapshot *snapshot;
	const struct ipck_interest *interest;
	struct ipck_image_cache *images;
	uint64_t ipc_namespace;
	int64_t boot_ms;
	int64_t ticks_per_second;
};

/* In the functions below, `dir` is the folder of the process or of one of its threads. */

int ipck_proc_add_hold(const struct ipck_reader *reader, struct ipck_hold hold);

/* Notes the object that a thread is blocked on. */
int ipck_proc_read_wait(const struct ipck_reader *reader, int dir, struct ipck_process *process);

/* Notes attached segments, and fills in the image if `with_image`. */
int ipck_proc_read_maps(const struct ipck_reader *reader, int dir, struct ipck_process *process,
			bool with_image);

/* These two note holds on POSIX objects. */
int ipck_proc_note_mapping(const struct ipck_reader *reader, int dir,
			   const struct ipck_process *process, const struct ipck_mapping *mapping);
int ipck_proc_read_descriptors(const struct ipck_reader *reader, int dir,
			       struct ipck_process *process);

/* Notes numbers in the command line and the environment that may be ids. */
int ipck_proc_read_mentions(const struct ipck_reader *reader, int dir,
			    const struct ipck_process *process);

/* The inode number of the namespace that a link such as "ns/ipc" names, or 0. */
uint64_t ipck_proc_namespace(int dir, const char *link);

/* Fills in what is known without reading any other process: time, blindness, namespaces. */
void ipck_proc_read_view(struct ipck_reader *reader);
