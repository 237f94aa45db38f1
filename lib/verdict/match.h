/* Matching objects and code against the table of known programs. Private to lib/verdict. */
#pragma once

#include "verdict/judge.h"
#include "verdict/programs.h"

/* How far a process is able to use an object, from the least to the most. */
enum ipck_ability {
	IPCK_CANNOT,
	IPCK_IS_SHELL,
	IPCK_MIGHT,	  /* an interpreter or a static program */
	IPCK_CODE_HIDDEN, /* its code cannot be read, so it may be anything */
	IPCK_CALLS,	  /* its compiled code imports the get call */
};

/* What some code is able to do to objects of any kind. */
struct ipck_abilities {
	ipck_types calls, might;
	ipck_program_set programs; /* it also makes calls for the objects of these rows */
	bool is_hidden, is_shell;
};

/* Whether one of a row's names matches the text. */
bool ipck_names_match(const char *const names[IPCK_PROGRAM_NAMES], const char *text);

/* Whether the object is of the kind that the pattern describes. */
bool ipck_pattern_matches(const struct ipck_judge *judge, const struct ipck_pattern *pattern,
			  const struct ipck_entry *entry);

/* The rows whose objects this one looks like. */
ipck_program_set ipck_programs_of(const struct ipck_judge *judge, const struct ipck_entry *entry);

/* Whether one of these rows has `runs_scripts`. */
bool ipck_any_runs_scripts(ipck_program_set programs);

/* From the imports of its files, and from what the table knows of them. */
struct ipck_abilities ipck_image_abilities(const struct ipck_image *image);

/* For a process whose code cannot be read: judges by its command name alone. */
struct ipck_abilities ipck_command_abilities(const char *command);

/* Adds the abilities in `more` to those in `to`. */
void ipck_abilities_add(struct ipck_abilities *to, const struct ipck_abilities *more);

/* Whether the code may make System V calls itself. A shell does not. */
bool ipck_abilities_reach_kernel(const struct ipck_abilities *abilities);

/* `programs` is the result of ipck_programs_of() for the object. */
enum ipck_ability ipck_ability_for(const struct ipck_abilities *abilities, enum ipck_type type,
				   ipck_program_set programs);
