/* Which objects are in use: a pure function of a survey. ipckit(7) gives the rules in prose. */
#pragma once

#include "kernel/survey.h"

enum ipck_state {
	IPCK_UNKNOWN, /* first, so that a verdict that was never given removes nothing */
	IPCK_LIVE,
	IPCK_ORPHAN,
	IPCK_STALE,
	IPCK_STATE_COUNT,
};

enum ipck_reason {
	IPCK_UNDECIDED,
	/* Live. */
	IPCK_HAS_USER,
	IPCK_ATTACHED_UNSEEN,
	IPCK_WAITED_UNSEEN,
	IPCK_RELATIVE_LIVE,
	IPCK_COUNTED,
	IPCK_HELD_UNSEEN,
	/* Unknown. */
	IPCK_VENDOR,
	IPCK_MESSAGES,
	IPCK_UNREADABLE,
	IPCK_BLIND,
	IPCK_PIDS_HIDDEN,
	IPCK_CALLS_HIDDEN,
	IPCK_FILES_HIDDEN,
	IPCK_FUTURE,
	IPCK_TWIN_LIVE,
	IPCK_MAYBE_CREATOR,
	IPCK_MAYBE_HEIR,
	IPCK_MAYBE_TOLD,
	IPCK_MAYBE_CLIENT,
	/* Orphan or stale. */
	IPCK_MAKER_GONE,
	IPCK_USER_GONE,
	IPCK_NEVER_USED,
	IPCK_NOT_HELD,
};

/* From the strongest evidence to the weakest. */
enum ipck_role {
	IPCK_ROLE_ATTACHED,
	IPCK_ROLE_WAITING,
	IPCK_ROLE_RECEIVING,
	IPCK_ROLE_SENDING,
	IPCK_ROLE_MAPPED,
	IPCK_ROLE_OPEN,
	IPCK_ROLE_CREATOR,
	IPCK_ROLE_LAST_USER,
	IPCK_ROLE_SESSION, /* in the session or process group of a recorded pid that has ended */
};

struct ipck_user {
	const struct ipck_process *process;
	enum ipck_role role;
	bool has_semaphore;
	uint32_t semaphore;
	int32_t leader; /* for IPCK_ROLE_SESSION */
};

struct ipck_verdict {
	enum ipck_state state;
	enum ipck_reason reason;
	size_t group; /* the index of the first of its relatives */
	size_t first_user, user_count;
	/* What the reason speaks of. */
	const struct ipck_process *process;
	const struct ipck_object *other;
	const char *note;
	int64_t number;
};

/* It points into the survey, and is good until that changes. */
struct ipck_judgement {
	struct ipck_verdict *verdicts; /* one for each entry */
	struct ipck_user *users;
	size_t user_count;
};

/* Some products are known by their owner's name. */
typedef const char *ipck_name_fn(uint32_t uid);

/* Returns 0 or -ENOMEM. */
int ipck_judge(const struct ipck_survey *survey, ipck_name_fn *user_name,
	       struct ipck_judgement *judgement);
void ipck_judgement_free(struct ipck_judgement *judgement);

const char *ipck_state_name(enum ipck_state state);
const char *ipck_role_name(enum ipck_role role);

/* The sentences below hold process names as they are: escape them for output. */
struct ipck_phrase {
	char text[240];
};

/* "pid 812 (postgres) waits on semaphore 3". */
struct ipck_phrase ipck_user_explain(const struct ipck_user *user);
struct ipck_phrase ipck_verdict_explain(const struct ipck_judgement *judgement,
					const struct ipck_verdict *verdict);

/* The pids that the kernel has recorded on an object, by index. Any of them may be 0. */
size_t ipck_entry_pid_count(const struct ipck_entry *entry);
int32_t ipck_entry_pid(const struct ipck_entry *entry, size_t index);

/* The first of them that is not 0, or 0. */
int32_t ipck_entry_first_pid(const struct ipck_entry *entry);
