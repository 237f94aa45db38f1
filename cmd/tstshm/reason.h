/* Puts the obstacle of an answer into words. */
#pragma once

#include "tstshm/answer.h"

/* The obstacle as one constant word, for scripts. NULL if there is none. */
const char *answer_cause(const struct answer *answer);

/* The obstacle as a sentence, not escaped, which the caller frees. NULL if there is none. */
char *answer_reason(const struct command_line *args, const struct answer *answer);
