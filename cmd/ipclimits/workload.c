#include "ipclimits/workload.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/array.h"
#include "common/cli/accounts.h"
#include "common/cli/arguments.h"
#include "common/cli/names.h"
#include "common/output/escape.h"
#include "common/output/message.h"

static void describe_account(uint32_t uid, struct ipck_account *account)
{
	char *const linger = formatted("/var/lib/systemd/linger/%s", user_name(uid));

	*account = (struct ipck_account){ .known = true,
					  .is_caller = uid == geteuid(),
					  .lingers = access(linger, F_OK) == 0,
					  .uid = uid };
	account->groups = account_groups(uid, &account->group_count);
	account->gid = account->group_count ? account->groups[0] : uid;
	free(linger);
}

static void find_account(const struct settings *settings, struct workload *workload)
{
	uint32_t uid = geteuid();

	if (settings->user)
		uid = argument_user("--user", settings->user);
	else if (settings->product == PRODUCT_POSTGRES && workload->postgres.owner_known)
		uid = workload->postgres.owner;
	else if (!uid && (settings->product == PRODUCT_MQ || settings->product == PRODUCT_ORACLE) &&
		 !user_parse(settings->product == PRODUCT_MQ ? "mqm" : "oracle", &uid))
		return;
	describe_account(uid, &workload->check.account);
}

static void load_oracle(const struct settings *settings, struct ipck_oracle *oracle)
{
	const char *per_set = settings->classic ? getenv("ORANSEMS") : NULL;
	struct ipck_problem problem;

	oracle->classic = settings->classic;
	oracle->oransems =
		per_set && *per_set ? argument_number("ORANSEMS", per_set, 1, INT32_MAX) : 0;
	if (!settings->operand_count)
		*(struct ipck_instance *)must(IPCK_APPEND(oracle->instances, oracle->count)) =
			(struct ipck_instance){ .sga = settings->sga,
						.processes = settings->processes };
	for (size_t i = 0; i < settings->operand_count; i++) {
		if (!ipck_instance_load(settings->operands[i], settings->sid,
					must(IPCK_APPEND(oracle->instances, oracle->count)),
					&problem))
			die("%s", escaped(problem.text));
	}
}

void workload_load(const struct settings *settings, struct workload *workload)
{
	struct ipck_check *check = &workload->check;
	struct ipck_problem problem;
	struct ipck_memory memory;

	*workload = (struct workload){ .check = { .batches = settings->batches,
						  .batch_count = settings->batch_count } };
	if (settings->product == PRODUCT_POSTGRES) {
		if (!ipck_postgres_load(settings->operands[0], &workload->postgres, &problem))
			die("%s", escaped(problem.text));
		check->state_needs = ipck_postgres_needs;
		check->workload = &workload->postgres;
	} else if (settings->product == PRODUCT_ORACLE) {
		load_oracle(settings, &workload->oracle);
		check->state_needs = ipck_oracle_needs;
		check->workload = &workload->oracle;
	} else if (settings->product) {
		ipck_memory_read(0, NULL, &memory);
		workload->ram = memory.ram.size;
		check->state_needs =
			settings->product == PRODUCT_DB2 ? ipck_db2_needs : ipck_mq_needs;
		check->workload = &workload->ram;
	}
	find_account(settings, workload);
}

void workload_free(struct workload *workload)
{
	free(workload->oracle.instances);
	free(workload->check.account.groups);
}
