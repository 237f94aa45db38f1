/* Reads and shows addresses, for both the answer about an area and the survey. */
#pragma once

#include "base/human.h"
#include "placement/space_read.h"

/* Reads the address space of `pid`, or ours for 0, or dies. Free it with ipck_space_free(). */
void space_take(int32_t pid, struct ipck_space *space);

/* An address in the form 0xd0000000. */
struct ipck_word address_text(uint64_t address);

/* Writes the address as a JSON string if it is `known`, and otherwise null. */
void json_address(const char *key, bool known, uint64_t address);
