/* Finding objects that lie near each other by pid, by key or by time. Private to lib/verdict. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/result.h"

/* An object's place on one such scale. */
struct ipck_mark {
	uint64_t scope; /* marks of different scopes, such as two owners, are never near */
	int64_t value;
	size_t index; /* of the object's entry */
};

/* Start it zeroed, and free `items`. */
struct ipck_marks {
	struct ipck_mark *items;
	size_t count;
};

/* Fails only with -ENOMEM. The caller frees `items`. */
IPCK_CHECKED int ipck_marks_add(struct ipck_marks *marks, struct ipck_mark mark);

/* By scope, then by value, then by index. */
void ipck_marks_sort(struct ipck_marks *marks);

/* Of sorted marks, the first with that scope whose value is at most `reach` away; or NULL. */
const struct ipck_mark *ipck_marks_find_near(const struct ipck_marks *marks, struct ipck_mark mark,
					     int64_t reach);
