#include "verdict/own_objects.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"

/* Without gaps, so that memcmp can order it. */
struct shape {
	uint64_t size; /* bytes of a segment, semaphores of a set */
	uint32_t type, uid, mode, has_key;
};

struct ipck_own_object {
	const struct ipck_fork_tree *tree;
	struct shape shape;
	int64_t ctime;
	const struct ipck_object *object;
};

static struct shape shape_of(const struct ipck_object *object)
{
	struct shape shape = { .type = object->type,
			       .uid = object->uid,
			       .mode = object->mode & IPCK_MODE_ACCESS,
			       .has_key = object->key != IPCK_KEY_PRIVATE };

	if (object->type == IPCK_SHM)
		shape.size = object->shm.size;
	if (object->type == IPCK_SEM)
		shape.size = object->sem.nsems;
	return shape;
}

bool ipck_is_same_shape(const struct ipck_object *a, const struct ipck_object *b)
{
	const struct shape first = shape_of(a);
	const struct shape second = shape_of(b);

	return memcmp(&first, &second, sizeof(first)) == 0;
}

static int by_tree(const void *left, const void *right)
{
	const struct ipck_own_object *a = left, *b = right;

	return IPCK_COMPARE(a->tree, b->tree);
}

static int by_tree_shape_and_time(const void *left, const void *right)
{
	const struct ipck_own_object *a = left, *b = right;
	const int shape_order = memcmp(&a->shape, &b->shape, sizeof(a->shape));

	if (a->tree != b->tree)
		return by_tree(a, b);
	return shape_order ? shape_order : IPCK_COMPARE(a->ctime, b->ctime);
}

static int add(struct ipck_own_objects *own, const struct ipck_fork_tree *tree,
	       const struct ipck_object *object)
{
	struct ipck_own_object *item = IPCK_APPEND(own->items, own->count);

	if (!item)
		return -ENOMEM;
	*item = (struct ipck_own_object){
		.tree = tree, .shape = shape_of(object), .ctime = object->ctime, .object = object
	};
	return 0;
}

static int add_group(const struct ipck_judge *judge, size_t group,
		     const struct ipck_fork_tree *tree, struct ipck_own_objects *own)
{
	int error = 0;

	for (size_t i = group; !error && i < judge->evidence->count; i = judge->members[i].next)
		error = add(own, tree, ipck_object_at(judge, i));
	return error;
}

/*
 * A tree that uses one object gets its whole group. To avoid adding a group twice, `last_group`
 * holds for each tree the group that was added last, plus 1; 0 means none.
 */
static int add_for_users(const struct ipck_judge *judge, size_t index, size_t *last_group,
			 struct ipck_own_objects *own)
{
	const struct ipck_verdict *verdict = ipck_source_of_life(judge, index);
	const size_t group = judge->verdicts[index].group;
	int error = 0;

	for (size_t i = 0; !error && i < verdict->user_count; i++) {
		const struct ipck_user *user = &judge->judgement->users[verdict->first_user + i];
		const struct ipck_fork_tree *tree = ipck_node_of(judge, user->process)->tree;

		if (last_group[tree - judge->trees] != group + 1)
			error = add_group(judge, group, tree, own);
		last_group[tree - judge->trees] = group + 1;
	}
	return error;
}

/* uWSGI with --daemonize2 makes its sets and then forks. While it is idle, nothing uses them. */
static int add_for_daemon_of_maker(const struct ipck_judge *judge, size_t index,
				   struct ipck_own_objects *own)
{
	for (size_t i = 0; i < judge->tree_count; i++) {
		if (ipck_tree_follows_pid(&judge->trees[i], judge->members[index].maker))
			return add(own, &judge->trees[i], ipck_object_at(judge, index));
	}
	return 0;
}

static int add_for_group(const struct ipck_judge *judge, size_t group, size_t *last_group,
			 struct ipck_own_objects *own)
{
	int error = 0;

	for (size_t i = group; !error && i < judge->evidence->count; i = judge->members[i].next) {
		if (judge->verdicts[i].state == IPCK_LIVE)
			error = add_for_users(judge, i, last_group, own);
		else if (judge->members[i].proof > IPCK_MAKER_OF_RELATIVE)
			error = add_for_daemon_of_maker(judge, i, own);
	}
	return error;
}

int ipck_own_objects_find(const struct ipck_judge *judge, struct ipck_own_objects *own)
{
	size_t *const last_group = calloc(judge->tree_count + 1, sizeof(*last_group));
	int error = last_group ? 0 : -ENOMEM;

	for (size_t i = 0; !error && i < judge->evidence->count; i++) {
		if (judge->verdicts[i].group == i && !ipck_is_posix(ipck_object_at(judge, i)->type))
			error = add_for_group(judge, i, last_group, own);
	}
	free(last_group);
	ipck_array_sort(own->items, own->count, sizeof(*own->items), by_tree_shape_and_time);
	return error;
}

bool ipck_tree_has_objects(const struct ipck_own_objects *own, const struct ipck_fork_tree *tree)
{
	const struct ipck_own_object key = { .tree = tree };
	const size_t at =
		ipck_array_lower_bound(&key, own->items, own->count, sizeof(key), by_tree);

	return at < own->count && own->items[at].tree == tree;
}

const struct ipck_object *ipck_find_own_object(const struct ipck_own_objects *own,
					       const struct ipck_fork_tree *tree,
					       const struct ipck_object *shape, int64_t since)
{
	const struct ipck_own_object key = { .tree = tree,
					     .shape = shape_of(shape),
					     .ctime = since };
	const size_t at = ipck_array_lower_bound(&key, own->items, own->count, sizeof(key),
						 by_tree_shape_and_time);

	if (at == own->count || own->items[at].tree != tree)
		return NULL;
	return ipck_is_same_shape(own->items[at].object, shape) ? own->items[at].object : NULL;
}
