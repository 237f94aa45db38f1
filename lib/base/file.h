/* Reading the kernel's text files. `dir` is a directory descriptor or AT_FDCWD. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "base/result.h"

/*
 * Visits one piece, which it may overwrite. It returns 0 to go on; anything else ends the walk and
 * becomes its result.
 */
typedef int ipck_line_fn(char *line, void *context);

/* One read of at most size - 1 bytes, NUL-terminated. Returns the length or a negative errno. */
IPCK_CHECKED ssize_t ipck_file_read(int dir, const char *path, char *buffer, size_t size);

/* The same for a file that may be missing or unreadable: the buffer is then left empty. */
void ipck_file_read_or_empty(int dir, const char *path, char *buffer, size_t size);

/* The decimal number in a file, or `otherwise` if it cannot be read. */
uint64_t ipck_file_number_or(int dir, const char *path, uint64_t otherwise);

/* Visits each piece of the file that ends in `separator`, or at its end. Pieces have any length. */
IPCK_CHECKED int ipck_file_split(int dir, const char *path, char separator, ipck_line_fn *visit,
				 void *context);

/* The same for lines, without their newlines. */
IPCK_CHECKED static inline int ipck_file_lines(int dir, const char *path, ipck_line_fn *visit,
					       void *context)
{
	return ipck_file_split(dir, path, '\n', visit, context);
}

/* As ipck_line_fn, for a name in the open folder `dir`. */
typedef int ipck_entry_fn(int dir, const char *name, void *context);

/* Visits each name in a folder but "." and "..". */
IPCK_CHECKED int ipck_file_entries(int dir, const char *path, ipck_entry_fn *visit, void *context);

/*
 * Returns the error if it is our own lack of memory or descriptors, and else 0. A file that cannot
 * be read is often just a fact to note, but such a shortage says nothing about the file.
 */
int ipck_error_if_shortage(int error);

/* The device that an open file is on; 0 for a negative descriptor or on failure. */
uint64_t ipck_file_device(int fd);
