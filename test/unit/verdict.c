/* Verdicts on histories that real processes cannot act out: hours, clock steps, random machines. */
#include <stdlib.h>

#include "unit.h"
#include "verdict/verdict.h"

enum {
	NOW = 1000000,
	MADE = NOW - 7200,
	USER = 1000,
	DEAD = 500, /* the pid on the set */
	ROOM = 12,
};

static const struct ipck_image plain = { .read = true };
static const struct ipck_image calling = { .read = true, .calls = IPCK_SYSV_TYPES };

static const char *no_name(uint32_t uid)
{
	(void)uid;
	return "";
}

static struct ipck_process process(int32_t pid, uint32_t uid, int64_t start,
				   struct ipck_image image)
{
	return (struct ipck_process){ .pid = pid,
				      .ppid = 1,
				      .sid = pid,
				      .pgid = pid,
				      .start_ms = start * 1000,
				      .uids = { uid, uid, uid },
				      .place = IPCK_HERE,
				      .image = image };
}

TEST(one_set_and_one_process)
{
	static const struct {
		const char *story;
		int32_t pid;
		uint32_t uid;
		int64_t start; /* after the set was made */
		bool calls, forked, reaps, operated;
		enum ipck_state state;
	} cases[] = {
		{ "a daemon forked an hour later", 900, USER, 3600, 1, 1, 0, 0, IPCK_UNKNOWN },
		{ "an unrelated daemon an hour later", 900, USER, 3600, 0, 1, 0, 0, IPCK_ORPHAN },
		{ "an unrelated daemon soon after", 900, USER, 30, 0, 1, 0, 0, IPCK_UNKNOWN },
		{ "another user's daemon", 900, USER + 1, 5, 1, 1, 0, 0, IPCK_ORPHAN },
		{ "an old daemon, and a known maker", 100, USER, -3600, 1, 1, 1, 0, IPCK_ORPHAN },
		{ "the owner's old process", 100, USER, -3600, 0, 0, 0, 1, IPCK_UNKNOWN },
		{ "the owner's later program", 900, USER, 3600, 1, 0, 1, 1, IPCK_ORPHAN },
		{ "a master, the clock set forward", 100, USER, 3600, 1, 0, 1, 1, IPCK_UNKNOWN },
		{ "the last user, the clock set forward", DEAD, USER, 3600, 0, 0, 0, 1, IPCK_LIVE },
	};

	for (size_t i = 0; i < IPCK_COUNT(cases); i++) {
		struct ipck_semaphore semaphore = { .pid = DEAD };
		struct ipck_entry entry = { { IPCK_SEM, .mode = 0600, .uid = USER, .cuid = USER,
					      .ctime = MADE,
					      .sem = { 1, cases[i].operated ? MADE : 0 } },
					    &semaphore,
					    .readable = true };
		struct ipck_process only =
			process(cases[i].pid, cases[i].uid, MADE + cases[i].start,
				cases[i].calls ? calling : plain);
		const struct ipck_survey survey = { &entry,
						    1,
						    { &only, 1, .now = NOW, .last_pid = 1000 } };
		struct ipck_judgement judgement;

		only.forked = cases[i].forked;
		only.reaps = cases[i].reaps;
		assert_int_equal(ipck_judge(&survey, no_name, &judgement), 0);
		if (judgement.verdicts[0].state != cases[i].state)
			fail_msg("%s: %s", cases[i].story,
				 ipck_verdict_explain(&judgement, &judgement.verdicts[0]).text);
		ipck_judgement_free(&judgement);
	}
}

TEST(times_in_the_future_are_not_trusted)
{
	struct ipck_entry entry = { { IPCK_SHM, .ctime = NOW + 60, .shm.cpid = DEAD },
				    .readable = true };
	const struct ipck_survey survey = { &entry, 1, { .now = NOW } };
	struct ipck_judgement judgement;

	assert_int_equal(ipck_judge(&survey, no_name, &judgement), 0);
	assert_int_equal(judgement.verdicts[0].reason, IPCK_FUTURE);
	ipck_judgement_free(&judgement);
}

static void draw_machine(uint64_t *seed, struct ipck_survey *survey)
{
	for (int32_t i = 0; i < ROOM; i++) {
		struct ipck_process *p = &survey->snapshot.processes[i];
		struct ipck_object *object = &survey->entries[i].object;

		*p = process(1 + i * 5, (uint32_t)draw(seed, 6), MADE + (int64_t)draw(seed, 200),
			     draw(seed, 4) ? plain : calling);
		p->ppid = 1 + (int32_t)draw(seed, ROOM) * 5; /* loops too */
		p->forked = !draw(seed, 3);
		p->zombie = !draw(seed, 8);
		survey->entries[i].readable = draw(seed, 8);
		*object = (struct ipck_object){ IPCK_SHM, i,
						(uint32_t)(draw(seed, 2) * draw(seed, 40)), 0600,
						.ctime = MADE + (int64_t)draw(seed, 200) };
		object->uid = object->cuid = (uint32_t)draw(seed, 6);
		object->shm.cpid = 1 + (int32_t)draw(seed, 60);
		object->shm.nattch = !draw(seed, 8);
	}
}

TEST(whatever_the_machine_only_the_unused_are_dead)
{
	struct ipck_entry entries[ROOM] = { 0 };
	struct ipck_process processes[ROOM];
	struct ipck_survey survey = { entries,
				      ROOM,
				      { processes, ROOM, .now = NOW, .last_pid = 99 } };
	uint64_t seed = 1;
	int dead = 0;

	for (int round = 0; round < 5000; round++) {
		struct ipck_judgement judgement;

		draw_machine(&seed, &survey);
		survey.snapshot.blindness = round % 10 ? IPCK_SEES_ALL : IPCK_HIDEPID;
		assert_int_equal(ipck_judge(&survey, no_name, &judgement), 0);
		for (size_t i = 0; i < ROOM; i++) {
			const struct ipck_object *object = &entries[i].object;
			const struct ipck_verdict *verdict = &judgement.verdicts[i];
			const struct ipck_process *maker =
				ipck_process_find(&survey.snapshot, object->shm.cpid);

			assert_true(ipck_verdict_explain(&judgement, verdict).text[0]);
			assert_int_equal(verdict->state == IPCK_LIVE,
					 judgement.verdicts[verdict->group].state == IPCK_LIVE);
			if (verdict->state != IPCK_ORPHAN && verdict->state != IPCK_STALE)
				continue;
			dead++;
			assert_int_equal(verdict->state == IPCK_ORPHAN, object->key == 0);
			assert_true(entries[i].readable && !object->shm.nattch &&
				    !survey.snapshot.blindness);
			assert_false(maker && !maker->zombie && maker->uids[0] == object->uid);
		}
		ipck_judgement_free(&judgement);
	}
	assert_true(dead > 10000);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(one_set_and_one_process),
		cmocka_unit_test(times_in_the_future_are_not_trusted),
		cmocka_unit_test(whatever_the_machine_only_the_unused_are_dead),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
