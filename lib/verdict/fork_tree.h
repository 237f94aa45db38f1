/*
 * A fork tree is a process and what it has forked without exec. Its members have copies of the
 * same variables, so any of them may know an id that one of them got. Private to lib/verdict.
 */
#pragma once

#include "verdict/match.h"

/* The facts about one tree that do not depend on any object. Times are Unix milliseconds. */
struct ipck_fork_tree {
	const struct ipck_process *root;
	/* One member for each different set of uids, groups and privileges. */
	const struct ipck_process **identities;
	size_t identity_count;
	size_t member_count;
	struct ipck_abilities abilities;
	int64_t start_ms;     /* of its root */
	int64_t run_start_ms; /* of its service's present run; 0 if unknown or not to be trusted */
	bool is_adopted;      /* its root is a fork whose parent has gone, as a daemon is */
	bool is_above_us;     /* a member is our ancestor, or the root is an init */
	bool had_children;    /* a member has, or may have, had children that ended */
	bool has_root;	      /* a member can act as root */
	bool has_ordinary_user; /* a member cannot */
	bool is_ruled_out;	/* by the admin */
};

/* Kept for each process of the snapshot. */
struct ipck_fork_node {
	struct ipck_fork_tree *tree; /* NULL unless the process is present */
	bool is_our_ancestor;
};

/* Sets the judge's trees and nodes. Returns 0 or -ENOMEM; free them in either case. */
IPCK_CHECKED int ipck_fork_trees_find(struct ipck_judge *judge);
void ipck_fork_trees_free(struct ipck_judge *judge);

/* The judge's node for a process of its snapshot. */
struct ipck_fork_node *ipck_node_of(const struct ipck_judge *judge,
				    const struct ipck_process *process);

/* Whether a member runs as that user. */
bool ipck_tree_has_uid(const struct ipck_fork_tree *tree, uint32_t uid);

/* ipck_process_admitted() and ipck_process_may_use(), for any member. */
bool ipck_tree_admitted(const struct ipck_fork_tree *tree, const struct ipck_object *object);
bool ipck_tree_may_use(const struct ipck_fork_tree *tree, const struct ipck_object *object);

/*
 * Whether the tree is adopted, and the pid or the session id of its root is `pid` + 1. Process
 * `pid` then almost surely started it. On a busy machine another process may get the next pid
 * first, so the answer can be false for the real parent.
 */
bool ipck_tree_follows_pid(const struct ipck_fork_tree *tree, int32_t pid);
