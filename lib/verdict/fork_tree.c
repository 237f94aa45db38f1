#include "verdict/fork_tree.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "verdict/windows.h"

/* Many processes share an image, so its abilities are worked out once. */
struct known_image {
	bool is_known;
	struct ipck_abilities abilities;
};

struct builder {
	struct ipck_judge *judge;
	struct known_image *images; /* one for each image of the snapshot */
};

struct ipck_fork_node *ipck_node_of(const struct ipck_judge *judge,
				    const struct ipck_process *process)
{
	return &judge->nodes[process - judge->snapshot->processes];
}

static struct ipck_abilities abilities_of(const struct builder *builder,
					  const struct ipck_process *process)
{
	/* The machine's init may be hidden even from root, and keeps no objects. */
	if (!process->image && process->pid == 1 && !builder->judge->snapshot->inner_pids)
		return (struct ipck_abilities){ 0 };
	if (!process->image)
		return ipck_command_abilities(process->command);
	struct known_image *known = &builder->images[process->image->index];

	if (!known->is_known)
		known->abilities = ipck_image_abilities(process->image);
	known->is_known = true;
	return known->abilities;
}

/* Whether `parent` forked `child`. False if it only adopted it when the real parent ended. */
static bool is_fork_of(const struct builder *builder, const struct ipck_process *child,
		       const struct ipck_process *parent)
{
	if (!child->forked || parent->start_ms > child->start_ms)
		return false;
	if (child->sid != parent->sid && child->sid != child->pid)
		return false;
	/*
	 * Init also adopts its own grandchildren, which look like its forks but may know ids that
	 * it does not. So if init can make System V calls, its children get trees of their own.
	 */
	if (parent->is_init) {
		const struct ipck_abilities init = abilities_of(builder, parent);

		if (ipck_abilities_reach_kernel(&init))
			return false;
	}
	if (child->layout && parent->layout)
		return child->layout == parent->layout;
	return strcmp(child->command, parent->command) == 0;
}

/* The process that forked this one, or NULL. */
static const struct ipck_process *forker_of(const struct builder *builder,
					    const struct ipck_process *process)
{
	const struct ipck_judge *judge = builder->judge;
	const struct ipck_process *parent = ipck_process_find(judge->snapshot, process->ppid);

	if (!parent || !ipck_is_present(judge, parent))
		return NULL;
	return is_fork_of(builder, process, parent) ? parent : NULL;
}

/* Setting the clock changes `start_ms`, but not `first_seen_ms`. Take the earlier one. */
static int64_t earliest_start(const struct ipck_process *process)
{
	if (process->first_seen_ms && process->first_seen_ms < process->start_ms)
		return process->first_seen_ms;
	return process->start_ms;
}

/*
 * When the service was last started, or 0 if it has a process from before that. With
 * KillMode=process, old processes survive a restart, and any newer process may be their fork.
 */
static int64_t trusted_run_start(const struct ipck_unit *unit)
{
	if (!unit || unit->oldest_start_ms < unit->run_start_ms - IPCK_TICKS_MS)
		return 0;
	return unit->run_start_ms;
}

static struct ipck_fork_tree *plant_tree(struct ipck_judge *judge, const struct ipck_process *root)
{
	struct ipck_fork_tree *tree = &judge->trees[judge->tree_count++];

	tree->root = root;
	tree->start_ms = earliest_start(root);
	tree->run_start_ms = trusted_run_start(root->unit);
	tree->is_adopted = root->forked;
	tree->is_above_us = root->is_init;
	ipck_node_of(judge, root)->tree = tree;
	return tree;
}

static struct ipck_fork_tree *find_tree(const struct builder *builder,
					const struct ipck_process *process)
{
	struct ipck_judge *judge = builder->judge;

	/* Bounded, as a snapshot is not taken in one instant and might hold a loop. */
	for (size_t step = 0; !ipck_node_of(judge, process)->tree; step++) {
		const struct ipck_process *forker = forker_of(builder, process);

		if (!forker || step == judge->present_count)
			return plant_tree(judge, process);
		process = forker;
	}
	return ipck_node_of(judge, process)->tree;
}

/* With or without its ".service". */
static bool is_unit_named(const struct ipck_unit *unit, const char *name)
{
	const size_t length = strlen(name);

	if (!unit || strncmp(unit->name, name, length) != 0)
		return false;
	return !unit->name[length] || strcmp(unit->name + length, ".service") == 0;
}

static bool is_ruled_out_by(const struct ipck_ruled_out *word, const struct ipck_process *process)
{
	if (word->pid)
		return word->pid == process->pid;
	/* The kernel cuts a command to fit. */
	return strncmp(process->command, word->name, IPCK_COMMAND_SIZE - 1) == 0 ||
	       is_unit_named(process->unit, word->name);
}

static bool has_same_groups(const struct ipck_process *a, const struct ipck_process *b)
{
	if (a->group_count != b->group_count)
		return false;
	return !a->group_count ||
	       memcmp(a->groups, b->groups, a->group_count * sizeof(*a->groups)) == 0;
}

/* Whether the kernel lets the two use the same objects. */
static bool is_same_identity(const struct ipck_process *a, const struct ipck_process *b)
{
	if (memcmp(a->uids, b->uids, sizeof(a->uids)) != 0)
		return false;
	if (memcmp(a->gids, b->gids, sizeof(a->gids)) != 0)
		return false;
	return a->privileged == b->privileged && has_same_groups(a, b);
}

static bool has_identity_of(const struct ipck_fork_tree *tree, const struct ipck_process *process)
{
	for (size_t i = 0; i < tree->identity_count; i++) {
		if (is_same_identity(tree->identities[i], process))
			return true;
	}
	return false;
}

static int add_member(const struct builder *builder, const struct ipck_process *process)
{
	const struct ipck_judge_options *options = builder->judge->options;
	const struct ipck_abilities abilities = abilities_of(builder, process);
	struct ipck_fork_node *node = ipck_node_of(builder->judge, process);
	struct ipck_fork_tree *tree = find_tree(builder, process);

	node->tree = tree;
	ipck_abilities_add(&tree->abilities, &abilities);
	tree->member_count++;
	tree->is_above_us |= node->is_our_ancestor;
	tree->had_children |= process->had_children;
	tree->has_root |= ipck_process_is_root(process);
	tree->has_ordinary_user |= !ipck_process_is_root(process);
	for (size_t i = 0; i < options->ruled_out_count; i++)
		tree->is_ruled_out |= is_ruled_out_by(&options->ruled_out[i], process);
	if (has_identity_of(tree, process))
		return 0;
	if (!IPCK_APPEND(tree->identities, tree->identity_count))
		return -ENOMEM;
	tree->identities[tree->identity_count - 1] = process;
	return 0;
}

static void mark_our_ancestors(const struct ipck_judge *judge)
{
	const struct ipck_process *process =
		ipck_process_find(judge->snapshot, judge->snapshot->self);

	while (process && !ipck_node_of(judge, process)->is_our_ancestor) {
		ipck_node_of(judge, process)->is_our_ancestor = true;
		process = ipck_process_find(judge->snapshot, process->ppid);
	}
}

int ipck_fork_trees_find(struct ipck_judge *judge)
{
	const struct builder builder = {
		.judge = judge,
		.images = calloc(judge->snapshot->image_count + 1, sizeof(*builder.images)),
	};
	int error = 0;

	judge->trees = calloc(judge->present_count + 1, sizeof(*judge->trees));
	judge->nodes = calloc(judge->snapshot->process_count + 1, sizeof(*judge->nodes));
	if (builder.images && judge->trees && judge->nodes)
		mark_our_ancestors(judge);
	else
		error = -ENOMEM;
	for (size_t i = 0; !error && i < judge->present_count; i++)
		error = add_member(&builder, judge->present[i]);
	free(builder.images);
	return error;
}

void ipck_fork_trees_free(struct ipck_judge *judge)
{
	for (size_t i = 0; i < judge->tree_count; i++)
		free(judge->trees[i].identities);
	free(judge->trees);
	free(judge->nodes);
}

bool ipck_tree_has_uid(const struct ipck_fork_tree *tree, uint32_t uid)
{
	for (size_t i = 0; i < tree->identity_count; i++) {
		if (ipck_process_has_uid(tree->identities[i], uid))
			return true;
	}
	return false;
}

bool ipck_tree_admitted(const struct ipck_fork_tree *tree, const struct ipck_object *object)
{
	for (size_t i = 0; i < tree->identity_count; i++) {
		if (ipck_process_admitted(tree->identities[i], object))
			return true;
	}
	return false;
}

bool ipck_tree_may_use(const struct ipck_fork_tree *tree, const struct ipck_object *object)
{
	for (size_t i = 0; i < tree->identity_count; i++) {
		if (ipck_process_may_use(tree->identities[i], object))
			return true;
	}
	return false;
}

bool ipck_tree_follows_pid(const struct ipck_fork_tree *tree, int32_t pid)
{
	if (!tree->is_adopted || !pid)
		return false;
	return tree->root->pid - 1 == pid || tree->root->sid - 1 == pid;
}
