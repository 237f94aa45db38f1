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

static void find_account(const struct command_line *args, struct workload *workload)
{
	uint32_t uid = geteuid();

	if (args->user)
		uid = argument_user("--user", args->user);
	else if (args->product == PRODUCT_POSTGRES && workload->postgres.owner_known)
		uid = workload->postgres.owner;
	else if (!uid && (args->product == PRODUCT_MQ || args->product == PRODUCT_ORACLE) &&
		 !user_parse(args->product == PRODUCT_MQ ? "mqm" : "oracle", &uid))
		return;
	describe_account(uid, &workload->check.account);
}

static void load_oracle(const struct command_line *args, struct ipck_oracle *oracle)
{
	const char *per_set = args->classic ? getenv("ORANSEMS") : NULL;
	struct ipck_problem problem;

	oracle->classic = args->classic;
	oracle->oransems =
		per_set && *per_set ? argument_number("ORANSEMS", per_set, 1, INT32_MAX) : 0;
	if (!args->operand_count)
		*(struct ipck_instance *)must(IPCK_APPEND(oracle->instances, oracle->count)) =
			(struct ipck_instance){ .sga = args->sga, .processes = args->processes };
	for (size_t i = 0; i < args->operand_count; i++) {
		if (!ipck_instance_load(args->operands[i], args->sid,
					must(IPCK_APPEND(oracle->instances, oracle->count)),
					&problem))
			die("%s", escaped(problem.text));
	}
}

void workload_load(const struct command_line *args, struct workload *workload)
{
	struct ipck_check *check = &workload->check;
	struct ipck_problem problem;
	struct ipck_memory memory;

	*workload = (struct workload){ .check = { .batches = args->batches,
						  .batch_count = args->batch_count } };
	if (args->product == PRODUCT_POSTGRES) {
		if (!ipck_postgres_load(args->operands[0], &workload->postgres, &problem))
			die("%s", escaped(problem.text));
		check->state_needs = ipck_postgres_needs;
		check->workload = &workload->postgres;
	} else if (args->product == PRODUCT_ORACLE) {
		load_oracle(args, &workload->oracle);
		check->state_needs = ipck_oracle_needs;
		check->workload = &workload->oracle;
	} else if (args->product) {
		ipck_memory_read(0, NULL, &memory);
		workload->ram = memory.ram.size;
		check->state_needs = args->product == PRODUCT_DB2 ? ipck_db2_needs : ipck_mq_needs;
		check->workload = &workload->ram;
	}
	find_account(args, workload);
}

void workload_free(struct workload *workload)
{
	free(workload->oracle.instances);
	free(workload->check.account.groups);
}
