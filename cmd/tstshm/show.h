/* Prints the answer about an area. */
#pragma once

#include "tstshm/answer.h"

/* Prints it for a person, with the map and the cost of page tables if they were asked for. */
void answer_print(const struct command_line *args, const struct answer *answer);

/* Prints it as one JSON document. */
void answer_print_json(const struct command_line *args, const struct answer *answer);
