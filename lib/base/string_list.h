/* A growing list of formatted strings, such as the notes under a table. */
#pragma once

#include <stddef.h>

/* Start it zeroed. The strings may quote input, so escape them for output. */
struct ipck_string_list {
	char **lines;
	size_t count;
	int error; /* 0, or -ENOMEM once a string could not be added */
};

/* Adds a string. Whoever builds the list must look at its `error` when the list is complete. */
void ipck_string_list_add(struct ipck_string_list *list, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Frees the strings, and leaves an empty list that can be used again. */
void ipck_string_list_free(struct ipck_string_list *list);
