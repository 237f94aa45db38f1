/* Whether a cause holds on a machine. */
#include <inttypes.h>
#include <stdio.h>

#include "base/number.h"
#include "diagnose/errors.h"

#define SAY(diagnosis, ...) \
	snprintf((diagnosis)->evidence, sizeof((diagnosis)->evidence), __VA_ARGS__)

/* Where the failed call's size is not known, less room than a usual database takes is suspect. */
static const struct {
	enum ipck_limit limit;
	uint64_t usual; /* 0 for half of the memory */
} limit_causes[] = {
	[IPCK_CAUSE_SEMMNI] = { IPCK_SEMMNI, 32 },    [IPCK_CAUSE_SEMMNS] = { IPCK_SEMMNS, 2000 },
	[IPCK_CAUSE_SEMMSL] = { IPCK_SEMMSL, 250 },   [IPCK_CAUSE_SEMOPM] = { IPCK_SEMOPM, 100 },
	[IPCK_CAUSE_SHMMNI] = { IPCK_SHMMNI, 20 },    [IPCK_CAUSE_SHMALL] = { IPCK_SHMALL, 0 },
	[IPCK_CAUSE_SHMMAX] = { IPCK_SHMMAX, 0 },     [IPCK_CAUSE_MSGMNI] = { IPCK_MSGMNI, 10 },
	[IPCK_CAUSE_MSGMAX] = { IPCK_MSGMAX, 65536 }, [IPCK_CAUSE_MSGMNB] = { IPCK_MSGMNB, 65536 },
};

static uint64_t asked_of(enum ipck_limit limit, const struct ipck_symptoms *symptoms, uint64_t page)
{
	if (limit == IPCK_SEMMSL || limit == IPCK_SEMMNS)
		return symptoms->semaphores;
	if (limit == IPCK_SHMMAX || limit == IPCK_SHMALL)
		return ipck_divide_up(symptoms->bytes, limit == IPCK_SHMALL ? page : 1);
	return 0;
}

static void diagnose_limit(enum ipck_cause cause, const struct ipck_machine *machine,
			   const struct ipck_symptoms *symptoms, struct ipck_diagnosis *diagnosis)
{
	const enum ipck_limit limit = limit_causes[cause].limit;
	const struct ipck_limit_info *info = ipck_limit_info(limit);
	const struct ipck_limit_value *slot = &machine->limits.of[limit];
	const uint64_t page = machine->limits.page_size;
	const uint64_t room = ipck_subtract(slot->value, slot->used);
	const uint64_t asked = asked_of(limit, symptoms, page);
	const uint64_t half = ipck_max(machine->memory.ram.size / 2, IPCK_GIB) /
			      (limit == IPCK_SHMALL ? page : 1);
	const uint64_t usual = limit_causes[cause].usual ? limit_causes[cause].usual : half;

	diagnosis->name = info->name;
	diagnosis->setting = ipck_machine_setting(machine, limit);
	diagnosis->likelihood = room < ipck_max(asked, 1) ? IPCK_CONFIRMED
				: !asked && room < usual  ? IPCK_POSSIBLE
							  : IPCK_RULED_OUT;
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

static void diagnose_room(const char *name, bool known, uint64_t room, uint64_t asked,
			  uint64_t usual, struct ipck_diagnosis *diagnosis)
{
	diagnosis->name = name;
	diagnosis->likelihood = known && room < ipck_max(asked, 1)   ? IPCK_CONFIRMED
				: !known || (!asked && room < usual) ? IPCK_POSSIBLE
								     : IPCK_RULED_OUT;
	if (known)
		SAY(diagnosis, "%s can be had", ipck_human_size(room).text);
	else
		SAY(diagnosis, "its size is not known");
}

static void diagnose_setting(const char *name, const char *setting, bool suspect, const char *if_so,
			     const char *if_not, struct ipck_diagnosis *diagnosis)
{
	*diagnosis =
		(struct ipck_diagnosis){ suspect ? IPCK_POSSIBLE : IPCK_RULED_OUT, name, setting };
	SAY(diagnosis, "%s", suspect ? if_so : if_not);
}

struct ipck_diagnosis ipck_diagnose(enum ipck_cause cause, const struct ipck_machine *machine,
				    const struct ipck_symptoms *symptoms)
{
	const struct ipck_memory *memory = &machine->memory;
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
		/* Nothing says that the program asked for any. */
		diagnosis.likelihood = diagnosis.likelihood ? IPCK_POSSIBLE : IPCK_RULED_OUT;
		diagnosis.setting = "vm.nr_hugepages";
		break;
	case IPCK_CAUSE_HUGE_GROUP:
		diagnose_setting("huge-page group", "vm.hugetlb_shm_group", !memory->huge_group,
				 "only root may make huge-page segments",
				 "a group is set; the user must be in it", &diagnosis);
		break;
	case IPCK_CAUSE_REMOVE_IPC:
		diagnose_setting("RemoveIPC", "logind.conf",
				 machine->remove_ipc == IPCK_LOGIND_REMOVES,
				 "logind removes a user's objects at their last logout",
				 "logind removes nothing here", &diagnosis);
		break;
	case IPCK_CAUSE_RMID_FORCED:
		diagnose_setting("forced removal", "kernel.shm_rmid_forced", machine->rmid_forced,
				 "segments go as soon as they are detached", "it is off",
				 &diagnosis);
		break;
	case IPCK_CAUSE_NO_IPC:
		diagnose_setting("no System V IPC", NULL,
				 machine->origin == IPCK_FROM_KERNEL &&
					 !machine->limits.of[IPCK_SEMMNI].counted,
				 "the kernel does not answer", "the kernel has it", &diagnosis);
		break;
	default:
		diagnose_limit(cause, machine, symptoms, &diagnosis);
	}
	if (symptoms->excluded >> cause & 1) {
		diagnosis.likelihood = IPCK_RULED_OUT;
		SAY(&diagnosis, "the call's error is another");
	}
	return diagnosis;
}
