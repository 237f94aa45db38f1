/* POSIX objects, which are files: they are in use exactly when something maps or has them open. */
#include "verdict/fork_tree.h"

/*
 * The root of a tree that runs as that user, or NULL. Such a tree may have closed the file and open
 * it again later. Trees that started us, such as our shell, and init do not count.
 */
static const struct ipck_process *find_process_of(const struct ipck_judge *judge, uint32_t uid)
{
	for (size_t i = 0; i < judge->tree_count; i++) {
		const struct ipck_fork_tree *tree = &judge->trees[i];

		if (!tree->is_above_us && ipck_tree_has_uid(tree, uid))
			return tree->root;
	}
	return NULL;
}

static void judge_file(const struct ipck_judge *judge, size_t index)
{
	const struct ipck_snapshot *snapshot = judge->snapshot;
	const struct ipck_entry *entry = &judge->evidence->entries[index];
	const struct ipck_object *object = &entry->object;
	const bool may_hide_messages = object->type == IPCK_PMSG && !object->posix.has_count;
	const bool proven = entry->lease == IPCK_LEASE_GRANTED;
	const struct ipck_process *unread =
		proven ? NULL : ipck_find_hidden_holder(snapshot, object);

	if (object->type == IPCK_PMSG && object->posix.count)
		ipck_decide(judge, index, IPCK_UNKNOWN, IPCK_MESSAGES)->number =
			object->posix.count;
	else if (!entry->readable || may_hide_messages)
		ipck_decide(judge, index, IPCK_UNKNOWN, IPCK_UNREADABLE);
	else if (snapshot->blindness)
		ipck_decide(judge, index, IPCK_UNKNOWN, IPCK_BLIND)->number = snapshot->blindness;
	else if (!proven && snapshot->inner_pids)
		ipck_decide(judge, index, IPCK_UNKNOWN, IPCK_PIDS_HIDDEN);
	else if (unread)
		ipck_decide(judge, index, IPCK_UNKNOWN, IPCK_FILES_HIDDEN)->process = unread;
	else
		ipck_decide(judge, index, IPCK_STALE, IPCK_NOT_HELD)->process =
			find_process_of(judge, object->uid);
}

void ipck_apply_file_rules(const struct ipck_judge *judge)
{
	for (size_t i = 0; i < judge->evidence->count; i++) {
		if (ipck_is_undecided(judge, i) && ipck_is_posix(ipck_object_at(judge, i)->type))
			judge_file(judge, i);
	}
}
