/* The System V objects that each fork tree is known to have. Private to lib/verdict. */
#pragma once

#include "verdict/fork_tree.h"

struct ipck_own_objects {
	struct ipck_own_object *items; /* by tree, shape and time */
	size_t count;
};

/* Call it when the live objects are known. Returns 0 or -ENOMEM; free `items` in either case. */
IPCK_CHECKED int ipck_own_objects_find(const struct ipck_judge *judge,
				       struct ipck_own_objects *own);

/* Whether the tree has any object, of whatever shape. */
bool ipck_tree_has_objects(const struct ipck_own_objects *own, const struct ipck_fork_tree *tree);

/* Two objects have the same shape if type, owner, mode, size and having a key all agree. */
bool ipck_is_same_shape(const struct ipck_object *a, const struct ipck_object *b);

/* The tree's oldest object of that shape that was made at `since` or later, or NULL. */
const struct ipck_object *ipck_find_own_object(const struct ipck_own_objects *own,
					       const struct ipck_fork_tree *tree,
					       const struct ipck_object *shape, int64_t since);
