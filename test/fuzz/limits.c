/* sysctl files, saved `ipcs -l` output and /etc/system, in any encoding. */
#include "fuzz.h"
#include "machine/load.h"
#include "machine/review.h"
#include "workload/oracle.h"

FUZZ
{
	struct ipck_instance instance = { .sga = 1 << 30, .processes = 300 };
	const struct ipck_oracle oracle = { .instances = &instance,
					    .count = 1,
					    .classic = size % 2 };
	struct ipck_problem problem = { 0 };
	struct ipck_string_list notes = { 0 };
	struct ipck_machine machine;

	if (ipck_machine_load(as_file(data, size), &machine, &problem) < 0) {
		HOLDS(*problem.text);
		return 0;
	}
	HOLDS(ipck_machine_review(&machine, &notes) == 0);
	ipck_string_list_free(&notes);
	check_and_fix(&(struct ipck_check){ .state_needs = ipck_oracle_needs, .workload = &oracle },
		      &machine);
	return 0;
}
