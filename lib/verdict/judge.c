#include <errno.h>
#include <stdlib.h>

#include "verdict/rules.h"

size_t ipck_entry_pid_count(const struct ipck_entry *entry)
{
	if (entry->object.type == IPCK_SEM)
		return entry->semaphores ? entry->object.sem.nsems : 0;
	return ipck_is_posix(entry->object.type) ? 0 : 2;
}

int32_t ipck_entry_pid(const struct ipck_entry *entry, size_t index)
{
	const struct ipck_object *object = &entry->object;

	if (object->type == IPCK_SEM)
		return entry->semaphores[index].pid;
	if (object->type == IPCK_SHM)
		return index ? object->shm.lpid : object->shm.cpid;
	return index ? object->msg.lrpid : object->msg.lspid;
}

int32_t ipck_entry_first_pid(const struct ipck_entry *entry)
{
	int32_t pid = 0;

	for (size_t i = 0; !pid && i < ipck_entry_pid_count(entry); i++)
		pid = ipck_entry_pid(entry, i);
	return pid;
}

static void pronounce_dead(const struct ipck_trial *trial, size_t index)
{
	const struct ipck_entry *entry = &trial->survey->entries[index];
	const enum ipck_state state =
		entry->object.key == IPCK_KEY_PRIVATE ? IPCK_ORPHAN : IPCK_STALE;
	const int32_t pid = ipck_entry_first_pid(entry);

	if (trial->ties[index].proof != IPCK_MAKER_UNKNOWN) {
		ipck_decide(trial, index, state, IPCK_MAKER_GONE)->number =
			trial->ties[index].maker;
		return;
	}
	ipck_decide(trial, index, state, pid ? IPCK_USER_GONE : IPCK_NEVER_USED)->number = pid;
}

static int apply_rules(const struct ipck_trial *trial)
{
	int error = ipck_find_users(trial);

	if (error)
		return error;
	ipck_apply_use_counts(trial);
	error = ipck_apply_relations(trial);
	if (error)
		return error;
	ipck_apply_vendors(trial);
	ipck_apply_file_rules(trial);
	ipck_apply_hidden(trial);
	error = ipck_apply_suspects(trial);
	for (size_t i = 0; !error && i < trial->survey->count; i++) {
		if (ipck_is_open(trial, i))
			pronounce_dead(trial, i);
	}
	return error;
}

int ipck_judge(const struct ipck_survey *survey, ipck_name_fn *user_name,
	       struct ipck_judgement *judgement)
{
	const struct ipck_trial trial = {
		.survey = survey,
		.snapshot = &survey->snapshot,
		.judgement = judgement,
		.verdicts = calloc(survey->count + 1, sizeof(*trial.verdicts)),
		.ties = calloc(survey->count + 1, sizeof(*trial.ties)),
		.user_name = user_name,
	};

	*judgement = (struct ipck_judgement){ .verdicts = trial.verdicts };
	const int error = trial.verdicts && trial.ties ? apply_rules(&trial) : -ENOMEM;

	free(trial.ties);
	if (error)
		ipck_judgement_free(judgement);
	return error;
}

void ipck_judgement_free(struct ipck_judgement *judgement)
{
	free(judgement->verdicts);
	free(judgement->users);
	*judgement = (struct ipck_judgement){ 0 };
}
