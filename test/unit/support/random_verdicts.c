/* Prints "k" for each object of many random machines that is kept, and "r" for each removable. */
#include <stdio.h>

#include "story.h"

enum {
	MACHINES = 100000
};

int main(void)
{
	static struct story story;
	static struct machine machine;
	uint64_t seed = 1;

	for (int round = 0; round < MACHINES; round++) {
		story_draw(&seed, &story);
		story_judge(&story, &machine);
		for (size_t i = 0; i < machine.evidence.count; i++) {
			const enum ipck_state state = machine.judgement.verdicts[i].state;

			putchar(state == IPCK_ORPHAN || state == IPCK_STALE ? 'r' : 'k');
		}
		ipck_judgement_free(&machine.judgement);
	}
	return 0;
}
