#include "machine/memory.h"

uint64_t ipck_memory_committable(const struct ipck_memory *memory)
{
	if (memory->overcommit == IPCK_OVERCOMMIT_NEVER && memory->commit.known)
		return memory->commit.free;
	if (memory->overcommit == IPCK_OVERCOMMIT_GUESS && memory->ram.known)
		return memory->ram.size + memory->swap;
	return INT64_MAX;
}
