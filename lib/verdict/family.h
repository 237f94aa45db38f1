/* Processes that may share ids, because they are forks of one another. Private to lib/verdict. */
#pragma once

#include "verdict/rules.h"

/* Kept for each process. The fields from `image` on cover the family, and are set in its top. */
struct ipck_kin {
	const struct ipck_process *top; /* the oldest that it descends from by fork alone */
	bool ancestor;			/* of this very process */
	struct ipck_image image;
	bool reaps;
	bool holds; /* uses some object for certain */
};

struct ipck_families {
	const struct ipck_trial *trial;
	struct ipck_kin *kin;
	const struct ipck_process **suspects; /* one process for each family and user in it */
	size_t suspect_count;
	struct ipck_holding *holdings;
	size_t holding_count;
};

/* Returns 0 or -ENOMEM. Free the result in either case. */
int ipck_families_find(const struct ipck_trial *trial, struct ipck_families *families);
void ipck_families_free(struct ipck_families *families);

static inline struct ipck_kin *ipck_kin_of(const struct ipck_families *families,
					   const struct ipck_process *process)
{
	return &families->kin[process - families->trial->snapshot->processes];
}

/* The oldest object of the same shape as `like`, changed after `after`, that a family uses. */
const struct ipck_object *ipck_family_holding(const struct ipck_families *families,
					      const struct ipck_process *top,
					      const struct ipck_object *like, int64_t after);
