/* Users and groups. Each id is looked up once, however many rows show it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The name as the system gives it, unescaped, or the number if there is none. Never freed. */
const char *user_name(uint32_t uid);
const char *group_name(uint32_t gid);

/* A name or a number. */
bool user_parse(const char *text, uint32_t *uid);
bool group_parse(const char *text, uint32_t *gid);
