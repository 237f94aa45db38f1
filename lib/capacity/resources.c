/* What besides the IPC limits stops a start, or ends a run. */
#include <inttypes.h>

#include "base/human.h"
#include "base/number.h"
#include "capacity/check.h"
#include "machine/solaris.h"

enum {
	LAST_SYSTEM_UID = 999
};

static struct ipck_finding *add_pool(struct ipck_assessment *assessment, const char *name,
				     uint64_t needed, struct ipck_pool pool,
				     enum ipck_grade if_short)
{
	struct ipck_finding *row =
		ipck_finding_add(assessment, name, needed > pool.free ? if_short : IPCK_PASS);

	row->unit = "bytes";
	row->needed = (struct ipck_amount){ true, needed };
	row->free = (struct ipck_amount){ true, pool.free };
	row->limit = (struct ipck_amount){ true, pool.size };
	return row;
}

static struct ipck_pool with_held(struct ipck_pool pool, uint64_t held)
{
	pool.free = ipck_max(pool.free, ipck_min(pool.size, ipck_add(pool.free, held)));
	return pool;
}

static void assess_memory(const struct ipck_memory *memory, struct ipck_assessment *assessment)
{
	const struct ipck_needs *needs = &assessment->needs;
	const uint64_t total = ipck_add(needs->memory, needs->dev_shm);
	const bool strict = memory->overcommit == IPCK_OVERCOMMIT_NEVER && memory->commit.known;
	const struct ipck_pool commit = with_held(memory->commit, needs->memory_held);

	if (!total || !memory->ram.known)
		return;
	const bool refused = strict ? total > commit.free
				    : needs->largest_allocation > ipck_memory_committable(memory);
	struct ipck_finding *row = add_pool(
		assessment, "memory", total,
		strict && refused ? commit : with_held(memory->ram, needs->memory_held), IPCK_WARN);

	if (refused) {
		row->grade = IPCK_FAIL;
		ipck_finding_explain(
			row,
			"the kernel will not commit that much (vm.overcommit_memory is %d); add memory or swap",
			(int)memory->overcommit);
	} else if (needs->memory_is_touched && total > memory->ram.size + memory->swap) {
		row->grade = IPCK_FAIL;
		ipck_finding_explain(row, "more than memory and swap together");
	} else if (row->grade) {
		ipck_finding_explain(
			row,
			"it can be allocated, but using all of it means swapping or the OOM killer");
	}
	if (!memory->cgroup.known)
		return;
	row = add_pool(assessment, "cgroup", total, with_held(memory->cgroup, needs->memory_held),
		       IPCK_WARN);
	if (needs->memory_is_touched && total > memory->cgroup.size + memory->swap)
		row->grade = IPCK_FAIL;
	if (row->grade)
		ipck_finding_explain(
			row,
			"the OOM killer strikes when it is used; raise the cgroup's memory limit");
}

static bool is_in_group(const struct ipck_account *account, uint32_t gid)
{
	for (size_t i = 0; i < account->group_count; i++) {
		if (account->groups[i] == gid)
			return true;
	}
	return account->gid == gid;
}

static void assess_dev_shm(const struct ipck_memory *memory, const struct ipck_account *account,
			   struct ipck_assessment *assessment)
{
	const uint64_t needed = assessment->needs.dev_shm;
	struct ipck_finding *row =
		add_pool(assessment, "/dev/shm", needed, memory->dev_shm, IPCK_FAIL);

	if (row->grade) {
		ipck_finding_explain(row, "enlarge it: mount -o remount,size=%" PRIu64 "M /dev/shm",
				     ipck_divide_up(ipck_add(memory->dev_shm.size,
							     needed - memory->dev_shm.free),
						    IPCK_MIB));
	} else if (memory->dev_shm_access.restricted && account->known && account->uid &&
		   account->uid != memory->dev_shm_access.uid &&
		   !(memory->dev_shm_access.group_may &&
		     is_in_group(account, memory->dev_shm_access.gid))) {
		row->grade = IPCK_FAIL;
		ipck_finding_explain(row,
				     "uid %" PRIu32 " may not write there: chmod 1777 /dev/shm",
				     account->uid);
	}
}

static void assess_huge_group(const struct ipck_memory *memory, const struct ipck_account *account,
			      struct ipck_assessment *assessment)
{
	struct ipck_finding *row = ipck_finding_add(assessment, "hugetlb_shm_group", IPCK_PASS);

	if (!account->known && !memory->huge_group) {
		row->grade = IPCK_WARN;
		ipck_finding_explain(
			row,
			"only root may make huge-page segments; name the database's user with --user");
	} else if (account->known && account->uid && !is_in_group(account, memory->huge_group)) {
		row->grade = assessment->needs.huge_required ? IPCK_FAIL : IPCK_WARN;
		ipck_finding_explain(
			row, "uid %" PRIu32 " is not in group %" PRIu32 " (vm.hugetlb_shm_group)",
			account->uid, memory->huge_group);
		/* Another group may be relying on it. */
		if (!memory->huge_group) {
			row->setting = "vm.hugetlb_shm_group";
			row->advised = account->gid;
		}
	}
}

static void assess_huge_pages(const struct ipck_memory *memory, const struct ipck_account *account,
			      struct ipck_assessment *assessment)
{
	const struct ipck_needs *needs = &assessment->needs;
	const struct ipck_pool pool = with_held(memory->huge, needs->huge_held);
	/* Where there are none at all, a database that only tries for them was not meant to get
	 * any. */
	const uint64_t pages = ipck_add(needs->huge_required, pool.size ? needs->huge_wanted : 0);

	if (!pages)
		return;
	if (!pool.known) {
		ipck_finding_explain(ipck_finding_add(assessment, "huge pages", IPCK_UNTOLD),
				     "their number is not known");
		return;
	}
	struct ipck_finding *row =
		add_pool(assessment, "huge pages", pages, pool,
			 needs->huge_required > pool.free ? IPCK_FAIL : IPCK_WARN);

	row->unit = "huge pages";
	if (row->grade) {
		const uint64_t total = ipck_add(pool.size, pages - pool.free);
		const bool possible =
			!memory->ram.known ||
			ipck_multiply(total, memory->huge_page_size) < memory->ram.size;

		ipck_finding_explain(row, "the machine must have %" PRIu64 " pages of %s%s", total,
				     ipck_human_size(memory->huge_page_size).text,
				     !possible		       ? ", which is more than its memory"
				     : memory->usual_huge_size ? " (vm.nr_hugepages)"
							       : "");
		row->setting = possible && memory->usual_huge_size ? "vm.nr_hugepages" : NULL;
		row->wanted = total;
	}
	if (needs->huge_segments && memory->huge_group_known)
		assess_huge_group(memory, account, assessment);
}

/* Our own limit proves something only if the database starts from this account. */
static void assess_locking(const struct ipck_memory *memory, const struct ipck_account *account,
			   struct ipck_assessment *assessment)
{
	const bool certain = !account->known || account->is_caller;
	struct ipck_finding *row =
		add_pool(assessment, "memlock", assessment->needs.locked,
			 (struct ipck_pool){ true, memory->lockable, memory->lockable },
			 certain ? IPCK_FAIL : IPCK_WARN);

	row->free.known = false;
	if (row->grade)
		ipck_finding_explain(
			row, "raise memlock in limits.conf, or LimitMEMLOCK in the unit%s",
			certain ? ""
				: "; this is the caller's limit, so check as the database's user");
}

static void assess_logind(const struct ipck_account *account, struct ipck_assessment *assessment)
{
	const bool exempt = account->known && (account->uid <= LAST_SYSTEM_UID || account->lingers);
	struct ipck_finding *row =
		ipck_finding_add(assessment, "RemoveIPC", exempt ? IPCK_PASS : IPCK_WARN);

	if (!exempt)
		ipck_finding_explain(
			row,
			"logind removes an ordinary user's IPC objects at their last logout; set RemoveIPC=no in logind.conf");
}

static void assess_solaris(const struct ipck_machine *machine, struct ipck_assessment *assessment)
{
	const uint64_t most = machine->tunables[IPCK_SOLARIS_SHMSEG];
	struct ipck_finding *row = add_pool(assessment, "SHMSEG", assessment->needs.most_attached,
					    (struct ipck_pool){ true, most, most }, IPCK_FAIL);

	row->unit = "segments";
	row->free.known = false;
	if (row->grade) {
		row->setting = ipck_solaris_tunables[IPCK_SOLARIS_SHMSEG].name;
		row->advised = ipck_min(row->needed.value,
					ipck_solaris_tunables[IPCK_SOLARIS_SHMSEG].most);
		ipck_finding_explain(row, "one process cannot attach that many (%s)", row->setting);
	}
}

void ipck_assess_resources(const struct ipck_machine *machine, const struct ipck_account *account,
			   struct ipck_assessment *assessment)
{
	const struct ipck_needs *needs = &assessment->needs;
	const struct ipck_memory *memory = &machine->memory;

	if (machine->origin == IPCK_FROM_SOLARIS) {
		if (needs->most_attached)
			assess_solaris(machine, assessment);
		return;
	}
	assess_memory(memory, assessment);
	if (needs->dev_shm && memory->dev_shm.known)
		assess_dev_shm(memory, account, assessment);
	assess_huge_pages(memory, account, assessment);
	if (needs->locked && machine->origin == IPCK_FROM_KERNEL)
		assess_locking(memory, account, assessment);
	if (machine->remove_ipc == IPCK_LOGIND_REMOVES)
		assess_logind(account, assessment);
}
