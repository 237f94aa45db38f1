/* Choosing objects. An object must meet at least one criterion of each kind that is given. */
#pragma once

#include "ipc/namespace.h"
#include "verdict/verdict.h"

enum ipck_criterion_kind {
	IPCK_BY_OWNER,
	IPCK_BY_KEY,
	IPCK_BY_FTOK, /* also a key, but a kind of its own: both kinds must match */
	IPCK_BY_NAME,
	IPCK_BY_USER,
	IPCK_BY_AGE,
	IPCK_BY_STATE,
};

/* The kind says which member of the union counts. */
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

/* One object with what is known of it: a row of a listing. */
struct ipck_row {
	const struct ipck_entry *entry;
	int64_t now; /* Unix seconds, for its age */
	/* Both are NULL unless it was judged. */
	const struct ipck_verdict *verdict;
	const struct ipck_judgement *judgement;
	uint64_t ipc_namespace;		 /* the inode number */
	const struct ipck_namespace *ns; /* NULL unless the listing has several */
	const char *creator_command;	 /* of a segment, if it was asked for and is known */
};

/* Whether it has a criterion of that kind. */
bool ipck_selection_has(const struct ipck_selection *selection, enum ipck_criterion_kind kind);

/* Whether it can only be applied to rows that were judged. */
bool ipck_selection_needs_verdicts(const struct ipck_selection *selection);

/* Whether it selects by owner, key or name. Only then may objects other than orphans be removed. */
bool ipck_selection_is_specific(const struct ipck_selection *selection);

/* Whether the row meets, of each kind that the selection has, at least one criterion. */
bool ipck_selection_matches(const struct ipck_selection *selection, const struct ipck_row *row);
