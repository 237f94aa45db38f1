/* Cutting up text that is already in memory. */
#pragma once

#include <stdbool.h>

#include "base/problem.h"

/* Cuts the next line off `*rest`, counts it in `at`, and returns it trimmed. NULL at the end. */
char *ipck_text_line(char **rest, struct ipck_position *at);

/* Cuts off the blanks at the end, and returns the first character that is not blank. */
char *ipck_text_trim(char *text);

/* Whether the text begins with the prefix. The second function ignores letter case. */
bool ipck_text_starts_with(const char *text, const char *prefix);
bool ipck_text_starts_with_any_case(const char *text, const char *prefix);

/* Whether the text contains, in any letter case, a word of a list that ends with NULL. */
bool ipck_text_contains_any(const char *text, const char *const *words);
