/* The ipcrm command that takes a class of objects. It never has --force in it. */
#pragma once

#include "common/query/selectors.h"

enum {
	DEFAULT_MIN_AGE = 10, /* seconds */
	MOST_NAMED = 8	      /* owners, and suspects, in one command */
};

/* Judged objects of one state, added one by one. Start it zeroed. */
struct tally {
	int32_t namespace_pid; /* set it if they are not in the namespace that we work in */
	size_t count;
	uint64_t bytes, semaphores;
	ipck_types types;
	bool has_more_than_orphans; /* one has a key or a name */
	uint32_t owners[MOST_NAMED];
	size_t owner_count;
	const struct ipck_process *suspects[MOST_NAMED]; /* to be ruled out */
	size_t suspect_count;
	const struct ipck_process *job; /* one of a file's owner, which may open it again */
};

/* Counts a judged row, and notes its type and its owner. */
void tally_add(struct tally *tally, const struct ipck_row *row);

/* Adds an unknown object only if --rule-out may be offered for it, and the command has room. */
void tally_add_if_offered(struct tally *tally, const struct ipck_row *row);

/*
 * The command that removes the tally. It keeps to what the selectors chose, and names owners where
 * it must. The caller frees it.
 */
char *next_command(const struct tally *tally, const struct selectors *selectors);

/* Prints the offer of --rule-out for the objects that were added so, if there are any. */
void next_command_print_rule_out(const struct tally *tally, const struct selectors *selectors);

/* Prints a warning if the owner of a file in the tally has a running process. */
void next_command_print_job(const struct tally *tally);

/* Appends --namespace to a command: with that pid; for 0, the one that was entered, if any. */
void next_command_add_namespace(char **command, int32_t pid);
