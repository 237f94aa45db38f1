/* The minimums that IBM publishes. They are advice: Db2 even raises the limits itself. */
#include "base/number.h"
#include "capacity/check.h"

void ipck_db2_needs(const void *workload, const struct ipck_machine *machine,
		    struct ipck_assessment *assessment)
{
	const uint64_t ram = *(const uint64_t *)workload;
	const uint64_t gigabytes = ipck_divide_up(ram, IPCK_GIB);
	uint64_t *advice = assessment->needs.advice;

	advice[IPCK_SHMMAX] = ram;
	advice[IPCK_SHMALL] = 2 * (ram / machine->limits.page_size);
	advice[IPCK_SHMMNI] = advice[IPCK_SEMMNI] = ipck_min(256 * gigabytes, machine->most_ids);
	advice[IPCK_SEMMSL] = 250;
	advice[IPCK_SEMMNS] = ipck_max(256000, advice[IPCK_SEMMNI]);
	advice[IPCK_SEMOPM] = 32;
	advice[IPCK_MSGMNI] = ipck_min(1024 * gigabytes, machine->most_ids);
	advice[IPCK_MSGMAX] = advice[IPCK_MSGMNB] = 65536;
	assessment->needs.adviser = "IBM";
	assessment->needs.shows_advice = true;
	ipck_string_list_add(
		&assessment->notes,
		"Db2 11.5 with %s of memory. An instance that root installed raises these limits itself at each start.",
		ipck_human_size(ram).text);
}

void ipck_mq_needs(const void *workload, const struct ipck_machine *machine,
		   struct ipck_assessment *assessment)
{
	uint64_t *advice = assessment->needs.advice;

	(void)workload;
	advice[IPCK_SHMMAX] = 256 * IPCK_MIB;
	advice[IPCK_SHMALL] = 2097152;
	advice[IPCK_SHMMNI] = advice[IPCK_SEMMNS] = 4096;
	advice[IPCK_SEMMSL] = advice[IPCK_SEMOPM] = 32;
	advice[IPCK_SEMMNI] = 128;
	assessment->needs.adviser = "IBM";
	assessment->needs.shows_advice = true;
	/* With a full table no queue manager can start, whatever the limit. */
	ipck_need_batch(assessment, machine, (struct ipck_batch){ IPCK_SHM, 1, 1 });
	ipck_need_batch(assessment, machine, (struct ipck_batch){ IPCK_SEM, 1, 1 });
	ipck_string_list_add(&assessment->notes, "IBM MQ 8.0 to 9.4.");
}
