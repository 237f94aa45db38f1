/*
 * Writes one JSON document to standard output, value by value. `key` is the name of the value in
 * the open object, or NULL in an array. Keys are not escaped.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Opens the outer object and writes its member "version". */
void json_begin(void);

/* Closes every object and array that is still open, and ends the line. */
void json_end(void);

/* These open an object or an array, which takes the values that follow. */
void json_object(const char *key);
void json_array(const char *key);

/* Closes the innermost object or array. */
void json_close(void);

/* These write one value. */
void json_null(const char *key);
void json_bool(const char *key, bool value);
void json_number(const char *key, uint64_t value);

/* Writes the number if it is `known`, and otherwise null. */
void json_known(const char *key, bool known, uint64_t value);

/* Writes a string, or null if `text` is NULL. Bytes that are not UTF-8 become U+FFFD. */
void json_text(const char *key, const char *text);

/* Writes `size` bytes, which may include NULs, as a string. text[size] must be a NUL. */
void json_bytes(const char *key, const char *text, size_t size);
