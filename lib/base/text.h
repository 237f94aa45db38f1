/* Text files as people save them. Functions return false after describing the problem. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum {
	IPCK_TEXT_MOST_BYTES = 8 << 20, /* of a file together with all that it includes */
	IPCK_TEXT_MOST_FILES = 1000,
};

/* It quotes input as it is: escape it for output. */
struct ipck_problem {
	char text[1024];
	int error; /* the errno, if a file could not be opened */
	bool binary;
};

/* What reading one file and its includes has used up. Start it zeroed. */
struct ipck_text_budget {
	size_t bytes, files;
};

struct ipck_position {
	const char *path;
	unsigned int line; /* 0 for the file as a whole */
};

/* Always returns false. */
bool ipck_complain(struct ipck_problem *problem, struct ipck_position at, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/*
 * Sets `*text` to the file as UTF-8 with plain line ends and no byte-order mark; the caller frees
 * it. Bytes of other encodings pass through. Only the first file of a budget may be a pipe, and
 * for it "-" is standard input.
 */
bool ipck_text_load(const char *path, struct ipck_text_budget *budget, char **text,
		    struct ipck_problem *problem);

/* Cuts off the next line, without the blanks around it. NULL at the end. */
char *ipck_text_line(char **rest, struct ipck_position *at);

/* Visits the lines of one of the system's own files. One that cannot be read has none. */
typedef void ipck_text_line_fn(char *line, struct ipck_position at, void *context);
void ipck_text_each_line(const char *path, ipck_text_line_fn *visit, void *context);

char *ipck_text_trim(char *text);

/* `path`, taken from the folder of the file `beside` if it is relative. NULL without memory. */
char *ipck_path_beside(const char *beside, const char *path);
