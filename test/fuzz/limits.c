/* sysctl files, saved `ipcs -l` output and /etc/system, in any encoding. */
#include "fuzz.h"
#include "workload/oracle.h"

FUZZ
{
	struct ipck_instance instance = { .sga = 1 << 30, .processes = 300 };
	const struct ipck_oracle oracle = { &instance, 1, .classic = size % 2 };
	struct ipck_problem problem = { "" };
	struct ipck_string_list notes = { 0 };
	struct ipck_machine machine;

	if (!ipck_machine_load(as_file(data, size), &machine, &problem)) {
		HOLDS(*problem.text);
		return 0;
	}
	ipck_machine_review(&machine, &notes);
	ipck_string_list_free(&notes);
	check_and_fix(&(struct ipck_check){ ipck_oracle_needs, &oracle }, &machine);
	return 0;
}
