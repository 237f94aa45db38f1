#include "ipclimits/workload.h"

#include <stdlib.h>
#include <unistd.h>

#include "common/cli/accounts.h"
#include "common/cli/arguments.h"
#include "common/cli/names.h"
#include "common/output/message.h"
#include "ipclimits/products.h"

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

/* The account stays unknown if root checks a database whose usual user does not exist. */
static void find_account(const struct command_line *args, struct workload *workload)
{
	const char *usual_user = args->product ? args->product->usual_user : NULL;
	uint32_t uid = geteuid();

	if (args->user) {
		uid = argument_user("--user", args->user);
	} else if (workload->owner_known) {
		uid = workload->owner;
	} else if (uid == 0 && usual_user) {
		if (!user_parse(usual_user, &uid))
			return;
	}
	describe_account(uid, &workload->check.account);
}

void workload_load(const struct command_line *args, struct workload *workload)
{
	const struct product *product = args->product;

	*workload = (struct workload){
		.check.batches = args->batches,
		.check.batch_count = args->batch_count,
	};
	if (product) {
		workload->check.state_needs = product->state_needs;
		if (product->load)
			product->load(args, workload);
	}
	find_account(args, workload);
}

void workload_free(struct workload *workload)
{
	free(workload->oracle.instances);
	free(workload->check.account.groups);
}
