/* Objects together with the evidence on them. Functions return 0 or a negative errno. */
#pragma once

#include "kernel/posix.h"
#include "kernel/snapshot.h"

struct ipck_entry {
	struct ipck_object object;
	/* Of a readable set. Values are read only where a verdict or a report needs them. */
	struct ipck_semaphore *semaphores;
	enum ipck_lease lease; /* of a POSIX object that no process was seen to hold */
	bool examined;
	bool readable;
	bool gone; /* no longer in the kernel, but still evidence on its relatives */
};

struct ipck_survey {
	struct ipck_entry *entries;
	size_t count;
	struct ipck_snapshot snapshot;
	struct ipck_image_cache images;
	ipck_types types;
	struct ipck_realm realm; /* borrowed */
};

/* Adds the objects, without evidence. Start from a survey with only its types and realm set. */
int ipck_survey_list(struct ipck_survey *survey);

/* Gathers the evidence: first on the objects, then on processes, so that no user falls between. */
int ipck_survey_examine(struct ipck_survey *survey);

/* Brings it all up to date. Entries keep their places, and new ones go behind them. */
int ipck_survey_refresh(struct ipck_survey *survey);

/* Copies the entries, for refreshing while the first survey stays as it was. */
int ipck_survey_copy(const struct ipck_survey *survey, struct ipck_survey *copy);

void ipck_survey_free(struct ipck_survey *survey);

/* Reads the object again. -ENOENT if it has gone, -EBUSY if anything about it has moved. */
int ipck_entry_confirm(const struct ipck_realm *realm, const struct ipck_entry *entry);

/* For the files that make up a survey. */
int ipck_survey_add(const struct ipck_object *object, void *survey);
int ipck_survey_examine_files(struct ipck_survey *survey);
