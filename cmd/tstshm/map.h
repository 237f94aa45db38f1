/* Draws the address space for --map. */
#pragma once

#include "tstshm/answer.h"

/* Prints it from the top down, with the area in it. Neighbouring mappings become one block. */
void map_draw(const struct answer *answer);
