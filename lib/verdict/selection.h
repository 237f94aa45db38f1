/* Choosing objects. Criteria of different kinds narrow, and those of one kind widen. */
#pragma once

#include "verdict/verdict.h"

enum ipck_criterion_kind {
	IPCK_BY_OWNER,
	IPCK_BY_KEY,
	IPCK_BY_FTOK, /* a key too, but another selector: the two narrow each other */
	IPCK_BY_NAME,
	IPCK_BY_USER,
	IPCK_BY_AGE,
	IPCK_BY_STATE,
};

struct ipck_criterion {
	enum ipck_criterion_kind kind;
	union {
		uint32_t uid;
		struct {
			uint32_t key, mask;
		};
		const char *glob;
		int32_t pid;
		int64_t seconds;
		enum ipck_state state;
	};
};

struct ipck_selection {
	struct ipck_criterion *criteria;
	size_t count;
};

/* One object with what is known of it. `verdict` and `judgement` are NULL unless it was judged. */
struct ipck_row {
	const struct ipck_entry *entry;
	int64_t now;
	const struct ipck_verdict *verdict;
	const struct ipck_judgement *judgement;
	const struct ipck_namespace *ns; /* NULL unless there are several */
};

bool ipck_selection_has(const struct ipck_selection *selection, enum ipck_criterion_kind kind);
bool ipck_selection_needs_verdicts(const struct ipck_selection *selection);

/* Whether it says whose objects, or which: the condition for removing more than orphans. */
bool ipck_selection_is_specific(const struct ipck_selection *selection);

bool ipck_selection_matches(const struct ipck_selection *selection, const struct ipck_row *row);
