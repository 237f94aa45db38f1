/* The names of users and groups. Each id is looked up once, however many rows show it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/*
 * These return the name as the system gives it, not escaped, or the number if there is no name. The
 * text stays valid until the program ends.
 */
const char *user_name(uint32_t uid);
const char *group_name(uint32_t gid);

/* Whether the text is a decimal id or a known name. If it is, the id is set. */
bool user_parse(const char *text, uint32_t *uid);
bool group_parse(const char *text, uint32_t *gid);
