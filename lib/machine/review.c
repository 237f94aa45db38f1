/* Limits that contradict each other. */
#include <inttypes.h>

#include "base/human.h"
#include "base/number.h"
#include "machine/solaris.h"

static void review_semaphores(const struct ipck_limit_value *of, struct ipck_string_list *notes)
{
	const uint64_t all = of[IPCK_SEMMNS].value;
	const uint64_t product = ipck_multiply(of[IPCK_SEMMNI].value, of[IPCK_SEMMSL].value);

	if (!of[IPCK_SEMMNS].known || !of[IPCK_SEMMNI].known || !of[IPCK_SEMMSL].known)
		return;
	if (all != product)
		ipck_string_list_add(
			notes, "semmns (%" PRIu64 ") is %s semmni x semmsl (%" PRIu64 "), so %s.",
			all, all > product ? "above" : "below", product,
			all > product ? "it can never be reached"
				      : "semaphores can run out while sets are still free");
	if (of[IPCK_SEMMSL].value > all)
		ipck_string_list_add(
			notes, "semmsl (%" PRIu64 ") is above semmns, so no set can be that large.",
			of[IPCK_SEMMSL].value);
}

static void review_sizes(const struct ipck_limits *limits, struct ipck_string_list *notes)
{
	const struct ipck_limit_value *of = limits->of;
	const uint64_t all = ipck_multiply(of[IPCK_SHMALL].value, limits->page_size);

	if (of[IPCK_SHMALL].known && !ipck_limit_is_unlimited(limits, IPCK_SHMALL) &&
	    of[IPCK_SHMMAX].value > all)
		ipck_string_list_add(
			notes,
			"shmmax is above shmall (%s; it counts pages), so no segment can be that large.",
			ipck_human_size(all).text);
	if (of[IPCK_MSGMNB].known && of[IPCK_MSGMAX].value > of[IPCK_MSGMNB].value)
		ipck_string_list_add(
			notes,
			"msgmax is above msgmnb, so the largest message fits no ordinary queue.");
}

void ipck_machine_review(const struct ipck_machine *machine, struct ipck_string_list *notes)
{
	const struct ipck_limit_value *of = machine->limits.of;
	bool assumed = false, stated = false;

	review_semaphores(of, notes);
	review_sizes(&machine->limits, notes);
	for (enum ipck_limit limit = 0; limit < IPCK_LIMIT_COUNT; limit++) {
		const uint64_t cap = ipck_machine_cap(machine, limit);

		assumed |= machine->assumed[limit];
		stated |= of[limit].known && !machine->assumed[limit];
		if (of[limit].known && of[limit].value > cap &&
		    ipck_machine_setting(machine, limit))
			ipck_string_list_add(notes,
					     "%s is above the kernel's cap of %" PRIu64
					     ", and counts as that.",
					     ipck_limit_key(limit).text, cap);
	}
	if (machine->rmid_forced)
		ipck_string_list_add(
			notes,
			"kernel.shm_rmid_forced is 1: a segment is destroyed as soon as nothing has it attached.");
	if (machine->origin == IPCK_FROM_SOLARIS)
		ipck_solaris_review(machine, notes);
	if (machine->origin == IPCK_FROM_IPCS)
		ipck_string_list_add(
			notes,
			"ipcs -l rounds shmmax and shmall unless it is given -b, so a need at their very edge may be misjudged.");
	if (assumed)
		ipck_string_list_add(
			notes,
			stated ? "What the file does not set has its %s default."
			       : "The file sets no IPC limit, so these are the %s defaults.",
			machine->origin == IPCK_FROM_SOLARIS ? "Solaris" : "Linux");
}
