/* All that is known about particular programs and libraries. Private to lib/verdict. */
#pragma once

#include "proc/process.h"

enum {
	IPCK_PROGRAM_NAMES = 12
};

/* What it means that a process has one of a row's code files. */
enum ipck_code_kind {
	IPCK_CODE_LIMITED, /* it makes only the row's objects, whatever its imports suggest */
	IPCK_CODE_INERT,   /* it keeps no object at all */
	IPCK_CODE_HAS_FFI, /* its scripts can make any call, which no import shows */
	IPCK_CODE_SHELL,   /* it makes no call, but may keep an id in a variable */
};

/* What is special about a row's objects when nothing is seen to use them. */
enum ipck_care {
	IPCK_CARE_NONE,
	IPCK_CARE_KEEP,		      /* only the program's own tool may remove them */
	IPCK_CARE_KEEP_RELATIVES,     /* the same, for their relatives too */
	IPCK_CARE_KEEP_WHILE_RUNNING, /* they are wanted while the owner runs the program */
	IPCK_CARE_COUNTS_USERS,	      /* a semaphore counts the users, kept right by SEM_UNDO */
};

enum ipck_key_kind {
	IPCK_ANY_KEY,
	IPCK_ONLY_PRIVATE,
	IPCK_ONLY_KEYED,
};

/* A kind of object. A field that is left out matches anything, except `types`. */
struct ipck_pattern {
	ipck_types types;
	enum ipck_key_kind keys;
	uint32_t key, key_mask;
	uint32_t mode;
	uint32_t nsems;
	uint32_t last_value; /* of the set's last semaphore */
	const char *owner;   /* the name of its owner or its creator */
	const char *name;    /* of a POSIX object */
};

/* In all names, a '*' at the end stands for any text. */
struct ipck_program {
	const char *files[IPCK_PROGRAM_NAMES]; /* its code files, without their folders */
	enum ipck_code_kind code;
	bool runs_scripts; /* scripts choose the keys, so one process may use many keys */
	struct ipck_pattern objects;
	enum ipck_care care;
	const char *commands[IPCK_PROGRAM_NAMES]; /* its processes, where care depends on them */
	uint32_t counter;			  /* the semaphore that counts */
	const char *note;			  /* for the reason of a verdict */
};

/* Some rows of the table, one bit for each. */
typedef uint64_t ipck_program_set;

extern const struct ipck_program ipck_programs[];
extern const size_t ipck_program_count;
