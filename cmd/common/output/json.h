/* JSON on standard output. `key` is NULL for an element of an array. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The outer object, with its version. */
void json_begin(void);
void json_end(void);

void json_object(const char *key);
void json_array(const char *key);
void json_close(void);

void json_null(const char *key);
void json_bool(const char *key, bool value);
void json_number(const char *key, uint64_t value);

/* null unless `known`. */
void json_known(const char *key, bool known, uint64_t value);

/* null for NULL. Bytes that are not UTF-8 become U+FFFD. */
void json_text(const char *key, const char *text);

/* The same for bytes that may include NULs, and have one more behind them. */
void json_bytes(const char *key, const char *text, size_t size);
