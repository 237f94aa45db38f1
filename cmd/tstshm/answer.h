/* Whether an area is usable, with all that is shown about it. */
#pragma once

#include "common/cli/create_error.h"
#include "machine/memory.h"
#include "placement/space.h"
#include "tstshm/command_line.h"

struct answer {
	struct ipck_memory memory;
	struct ipck_space space;
	struct ipck_rules rules;
	struct ipck_plan plan;
	uint64_t base;
	enum ipck_obstacle obstacle;
	/* The details of the obstacle. */
	const struct ipck_region *overlap;
	int error;
	size_t placed;
	struct sentence refusal;
	bool has_nearest;
	uint64_t nearest;
};

/* Plans, judges and tries. Dies if the address space cannot be read. */
void answer_find(const struct command_line *args, struct answer *answer);

/* The obstacle as one word for scripts, and as a sentence that the caller frees. NULL if none. */
const char *answer_cause(const struct answer *answer);
char *answer_reason(const struct command_line *args, const struct answer *answer);

void answer_print(const struct command_line *args, const struct answer *answer);
void answer_print_json(const struct command_line *args, const struct answer *answer);

void map_draw(const struct answer *answer);

/* Returns the exit status. */
int survey_run(const struct command_line *args);

/* Dies if it cannot be read. */
void space_take(int32_t pid, struct ipck_space *space);

/* A member such as "0xd0000000", or null. */
void json_address(const char *key, bool known, uint64_t address);
