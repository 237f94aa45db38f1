#include "diagnose/causes.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/array.h"
#include "base/number.h"

#define SAY(diagnosis, ...) \
	snprintf((diagnosis)->evidence, sizeof((diagnosis)->evidence), __VA_ARGS__)

enum {
	HALF_OF_MEMORY = 0
};

/* If the log does not show how much was asked for, less room than `usual` is suspect. */
static const struct limit_cause {
	enum ipck_cause cause;
	enum ipck_limit limit;
	uint64_t usual; /* what a database commonly takes, in the unit of the limit */
} limit_causes[] = {
	/* Columns: cause, limit, usual. */
	{ IPCK_CAUSE_SEMMNI, IPCK_SEMMNI, 32 },
	{ IPCK_CAUSE_SEMMNS, IPCK_SEMMNS, 2000 },
	{ IPCK_CAUSE_SEMMSL, IPCK_SEMMSL, 250 },
	{ IPCK_CAUSE_SEMOPM, IPCK_SEMOPM, 100 },
	{ IPCK_CAUSE_SHMMNI, IPCK_SHMMNI, 20 },
	{ IPCK_CAUSE_SHMALL, IPCK_SHMALL, HALF_OF_MEMORY },
	{ IPCK_CAUSE_SHMMAX, IPCK_SHMMAX, HALF_OF_MEMORY },
	{ IPCK_CAUSE_MSGMNI, IPCK_MSGMNI, 10 },
	{ IPCK_CAUSE_MSGMAX, IPCK_MSGMAX, 65536 },
	{ IPCK_CAUSE_MSGMNB, IPCK_MSGMNB, 65536 },
};

static const struct limit_cause *find_limit_cause(enum ipck_cause cause)
{
	for (size_t i = 0; i < IPCK_COUNT(limit_causes); i++) {
		if (limit_causes[i].cause == cause)
			return &limit_causes[i];
	}
	return NULL;
}

bool ipck_cause_is_limit(enum ipck_cause cause, enum ipck_limit *limit)
{
	const struct limit_cause *found = find_limit_cause(cause);

	if (!found)
		return false;
	*limit = found->limit;
	return true;
}

/* What the failed call asked for, in the unit of the limit. 0 if that is not known. */
static uint64_t amount_asked(enum ipck_limit limit, const struct ipck_symptoms *symptoms,
			     uint64_t page_size)
{
	switch (limit) {
	case IPCK_SEMMSL:
	case IPCK_SEMMNS:
		return symptoms->semaphores;
	case IPCK_SHMMAX:
		return symptoms->bytes;
	case IPCK_SHMALL:
		return ipck_divide_up(symptoms->bytes, page_size);
	default:
		return 0;
	}
}

static uint64_t usual_amount(const struct limit_cause *cause, const struct ipck_machine *machine)
{
	const uint64_t bytes = ipck_max(machine->memory.ram.size / 2, IPCK_GIB);

	if (cause->usual != HALF_OF_MEMORY)
		return cause->usual;
	return cause->limit == IPCK_SHMALL ? bytes / machine->limits.page_size : bytes;
}

static enum ipck_likelihood likelihood_of_shortage(uint64_t room, uint64_t asked, uint64_t usual)
{
	if (!room || room < asked)
		return IPCK_CONFIRMED;
	if (!asked && room < usual)
		return IPCK_POSSIBLE;
	return IPCK_RULED_OUT;
}

static void diagnose_limit(const struct limit_cause *cause, const struct ipck_machine *machine,
			   const struct ipck_symptoms *symptoms, struct ipck_diagnosis *diagnosis)
{
	const enum ipck_limit limit = cause->limit;
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const struct ipck_limit_value *slot = &machine->limits.of[limit];
	const uint64_t room = ipck_subtract(slot->value, slot->used);
	const uint64_t asked = amount_asked(limit, symptoms, machine->limits.page_size);

	diagnosis->name = info->name;
	diagnosis->setting = ipck_machine_setting(machine, limit);
	diagnosis->likelihood = likelihood_of_shortage(room, asked, usual_amount(cause, machine));
	if (!slot->known) {
		diagnosis->likelihood = diagnosis->setting ? IPCK_POSSIBLE : IPCK_RULED_OUT;
		SAY(diagnosis, "its value is not known");
	} else if (ipck_limit_is_unlimited(&machine->limits, limit)) {
		SAY(diagnosis, "unlimited");
	} else if (asked) {
		SAY(diagnosis, "%" PRIu64 " %s asked for, %" PRIu64 " to be had", asked, info->unit,
		    room);
	} else if (slot->counted) {
		SAY(diagnosis, "%" PRIu64 " of %" PRIu64 " %s in use", slot->used, slot->value,
		    info->unit);
	} else {
		SAY(diagnosis, "at most %" PRIu64 " %s", slot->value, info->unit);
	}
}

/* The three amounts are in bytes. */
static void diagnose_room(const char *name, bool known, uint64_t room, uint64_t asked,
			  uint64_t usual, struct ipck_diagnosis *diagnosis)
{
	diagnosis->name = name;
	if (known) {
		diagnosis->likelihood = likelihood_of_shortage(room, asked, usual);
		SAY(diagnosis, "%s can be had", ipck_human_size(room).text);
	} else {
		diagnosis->likelihood = IPCK_POSSIBLE;
		SAY(diagnosis, "its size is not known");
	}
}

/* For a cause that is on or off, and that no log can confirm. */
static void diagnose_switch(const char *name, const char *setting, bool suspect, const char *if_so,
			    const char *if_not, struct ipck_diagnosis *diagnosis)
{
	diagnosis->name = name;
	diagnosis->setting = setting;
	diagnosis->likelihood = suspect ? IPCK_POSSIBLE : IPCK_RULED_OUT;
	SAY(diagnosis, "%s", suspect ? if_so : if_not);
}

struct ipck_diagnosis ipck_diagnose(enum ipck_cause cause, const struct ipck_machine *machine,
				    const struct ipck_symptoms *symptoms)
{
	const struct ipck_memory *memory = &machine->memory;
	const struct limit_cause *limit_cause = find_limit_cause(cause);
	const uint64_t half = memory->ram.size / 2;
	struct ipck_diagnosis diagnosis = { 0 };

	switch (cause) {
	case IPCK_CAUSE_MEMORY:
		diagnose_room("memory", memory->ram.known, ipck_memory_committable(memory),
			      symptoms->bytes, half, &diagnosis);
		diagnosis.setting = "vm.overcommit_memory";
		break;
	case IPCK_CAUSE_DEV_SHM:
		diagnose_room("/dev/shm", memory->dev_shm.known, memory->dev_shm.free,
			      symptoms->bytes, memory->ram.size, &diagnosis);
		break;
	case IPCK_CAUSE_HUGE_PAGES:
		diagnose_room("huge pages", memory->huge.known,
			      ipck_multiply(memory->huge.free, memory->huge_page_size), 0, half,
			      &diagnosis);
		/* A shortage proves nothing, because the program may not have asked for any. */
		if (diagnosis.likelihood == IPCK_CONFIRMED)
			diagnosis.likelihood = IPCK_POSSIBLE;
		diagnosis.setting = "vm.nr_hugepages";
		break;
	case IPCK_CAUSE_HUGE_GROUP:
		diagnose_switch("huge-page group", "vm.hugetlb_shm_group", !memory->huge_group,
				"only root may make huge-page segments",
				"a group is set; the user must be in it", &diagnosis);
		break;
	case IPCK_CAUSE_REMOVE_IPC:
		diagnose_switch("RemoveIPC", "logind.conf",
				machine->remove_ipc == IPCK_LOGIND_REMOVES,
				"logind removes a user's objects at their last logout",
				"logind removes nothing here", &diagnosis);
		break;
	case IPCK_CAUSE_RMID_FORCED:
		diagnose_switch("forced removal", "kernel.shm_rmid_forced", machine->rmid_forced,
				"segments go as soon as they are detached", "it is off",
				&diagnosis);
		break;
	case IPCK_CAUSE_NO_IPC:
		diagnose_switch("no System V IPC", NULL,
				machine->source->is_live &&
					!machine->limits.of[IPCK_SEMMNI].counted,
				"the kernel does not answer", "the kernel has it", &diagnosis);
		break;
	default:
		break;
	}
	if (limit_cause)
		diagnose_limit(limit_cause, machine, symptoms, &diagnosis);
	if (symptoms->excluded & IPCK_CAUSE_BIT(cause)) {
		diagnosis.likelihood = IPCK_RULED_OUT;
		SAY(&diagnosis, "the call's error is another");
	}
	return diagnosis;
}
