/* Ending the program when the library has failed. */
#pragma once

#include "base/problem.h"
#include "common/output/message.h"

/* Takes the result of a function whose only failure is -ENOMEM, and dies if it failed. */
void die_if_out_of_memory(int error);

/* Dies with what a reader found wrong with a file. */
noreturn void die_of_problem(const struct ipck_problem *problem);
