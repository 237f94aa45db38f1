#include "ipclimits/failure.h"

#include <stddef.h>

#include "common/output/escape.h"

void die_if_out_of_memory(int error)
{
	if (error < 0)
		must(NULL);
}

void die_of_problem(const struct ipck_problem *problem)
{
	die("%s", escaped(problem->text));
}
