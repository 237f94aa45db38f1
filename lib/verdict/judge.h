/* The steps of ipck_judge(), in the order in which it takes them. Private to lib/verdict. */
#pragma once

#include "verdict/verdict.h"

/* How well we know which process made an object. */
enum ipck_maker_proof {
	IPCK_MAKER_UNKNOWN,
	IPCK_MAKER_OF_RELATIVE,
	IPCK_MAKER_INITIALISED, /* it set the values, and nothing has operated on the set since */
	IPCK_MAKER_RECORDED,
};

/* What the relations add to one object. */
struct ipck_ties {
	enum ipck_maker_proof proof;
	int32_t maker;
	size_t next; /* the next relative; the entry count after the last */
	/* Of the whole group, kept in its first member. */
	int64_t first_change, last_activity;
};

struct ipck_trial {
	const struct ipck_survey *survey;
	const struct ipck_snapshot *snapshot;
	struct ipck_judgement *judgement;
	struct ipck_verdict *verdicts;
	struct ipck_ties *ties;
	ipck_name_fn *user_name;
};

/* Those that return int return 0 or -ENOMEM. None overturns an earlier step's verdict. */
int ipck_find_users(const struct ipck_trial *trial);
void ipck_apply_use_counts(const struct ipck_trial *trial);
int ipck_apply_relations(const struct ipck_trial *trial);
void ipck_apply_vendors(const struct ipck_trial *trial);
void ipck_apply_file_rules(const struct ipck_trial *trial);
void ipck_apply_hidden(const struct ipck_trial *trial);
int ipck_apply_suspects(const struct ipck_trial *trial);

static inline const struct ipck_object *ipck_trial_object(const struct ipck_trial *trial,
							  size_t index)
{
	return &trial->survey->entries[index].object;
}

static inline bool ipck_is_open(const struct ipck_trial *trial, size_t index)
{
	return trial->verdicts[index].reason == IPCK_UNDECIDED;
}

/* Returns the verdict, for the reason's details to be filled in. */
static inline struct ipck_verdict *ipck_decide(const struct ipck_trial *trial, size_t index,
					       enum ipck_state state, enum ipck_reason reason)
{
	trial->verdicts[index].state = state;
	trial->verdicts[index].reason = reason;
	return &trial->verdicts[index];
}

/* Whether a process counts at all: it runs, is not ourselves, and may be in this namespace. */
static inline bool ipck_is_present(const struct ipck_snapshot *snapshot,
				   const struct ipck_process *process)
{
	return process && !process->zombie && process->pid != snapshot->self &&
	       process->place != IPCK_ELSEWHERE;
}

static inline bool ipck_may_use(const struct ipck_process *process,
				const struct ipck_object *object)
{
	return process->privileged || ipck_process_has_uid(process, 0) ||
	       ipck_process_admitted(process, object);
}
