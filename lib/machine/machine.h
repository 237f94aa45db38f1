/* The machine that needs are judged against: this one, or one that a file describes. */
#pragma once

#include "base/text.h"
#include "ipc/limits.h"
#include "machine/memory.h"

enum ipck_origin {
	IPCK_FROM_KERNEL,
	IPCK_FROM_SYSCTL,
	IPCK_FROM_IPCS,
	IPCK_FROM_SOLARIS,
};

/* The tunables of Solaris that Linux lacks. */
enum ipck_tunable {
	IPCK_SOLARIS_SHMMIN,
	IPCK_SOLARIS_SHMSEG,
	IPCK_SOLARIS_SEMMAP,
	IPCK_SOLARIS_SEMMNU,
	IPCK_SOLARIS_SEMUME,
	IPCK_SOLARIS_SEMUSZ,
	IPCK_SOLARIS_SEMVMX,
	IPCK_SOLARIS_SEMAEM,
	IPCK_SOLARIS_NPROCS,
	IPCK_TUNABLE_COUNT,
};

enum ipck_remove_ipc {
	IPCK_NO_LOGIND,
	IPCK_LOGIND_KEEPS,
	IPCK_LOGIND_REMOVES,
};

struct ipck_machine {
	enum ipck_origin origin;
	struct ipck_limits limits;
	bool assumed[IPCK_LIMIT_COUNT]; /* the file is silent, so this is the default */
	uint64_t most_ids;		/* objects of one type, whatever the limits */
	bool rmid_forced;
	struct ipck_memory memory;
	enum ipck_remove_ipc remove_ipc;
	uint64_t tunables[IPCK_TUNABLE_COUNT];
};

/* Sentences for a person. They may quote input: escape them for output. */
struct ipck_string_list {
	char **lines;
	size_t count;
	bool failed; /* memory ran out */
};

void ipck_string_list_add(struct ipck_string_list *notes, const char *format, ...)
	__attribute__((format(printf, 2, 3)));
void ipck_string_list_free(struct ipck_string_list *notes);

/* The limits and their use. The second adds memory and logind, as ipck_memory_read() takes them. */
void ipck_machine_read(const struct ipck_posix_dirs *dirs, struct ipck_machine *machine);
void ipck_machine_read_rest(uint64_t huge_page_size, const struct ipck_posix_dirs *container,
			    struct ipck_machine *machine);

/* A sysctl file, saved `sysctl -a` or `ipcs -l` output, or /etc/system. Nothing is in use there. */
bool ipck_machine_load(const char *path, struct ipck_machine *machine,
		       struct ipck_problem *problem);

/* The highest value that a limit can be given. */
uint64_t ipck_machine_cap(const struct ipck_machine *machine, enum ipck_limit limit);

/* The name under which it is set: "kernel.sem", "semsys:seminfo_semmni". NULL if it has none. */
const char *ipck_machine_setting(const struct ipck_machine *machine, enum ipck_limit limit);

/* Settings that contradict each other or are dangerous. */
void ipck_machine_review(const struct ipck_machine *machine, struct ipck_string_list *notes);

/* Running values that the sysctl.d files will change. */
void ipck_machine_review_boot(const struct ipck_machine *machine, struct ipck_string_list *notes);

/* The readers of each format, which cut up their text. */
bool ipck_sysctl_parse(char *text, const char *path, struct ipck_machine *machine,
		       struct ipck_problem *problem);
bool ipck_saved_ipcs_parse(char *text, const char *path, struct ipck_machine *machine,
			   struct ipck_problem *problem);
