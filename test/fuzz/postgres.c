/* postgresql.conf. */
#include "workload/postgres.h"
#include "fuzz.h"
#include "workload/postgres_conf.h"

FUZZ
{
	const struct ipck_machine machine = small_machine();
	struct ipck_problem problem = { 0 };
	struct ipck_config config = { .problem = &problem };
	struct ipck_postgres cluster = { .version = 9 + size % 10,
					 .sysv_semaphores = true,
					 .state = size % 4 };

	if (ipck_postgres_conf_read(&config, as_file(data, size)) == 0 &&
	    ipck_postgres_interpret(&config, &cluster) == 0) {
		HOLDS(ipck_postgres_area(&cluster) > cluster.of[IPCK_PG_SHARED_BUFFERS]);
		check_and_fix(&(struct ipck_check){ .state_needs = ipck_postgres_needs,
						    .workload = &cluster },
			      &machine);
	} else {
		HOLDS(*problem.text);
	}
	ipck_config_free(&config);
	return 0;
}
