/* Every span of time that a rule depends on. Private to lib/verdict. */
#pragma once

enum {
	/*
	 * A program makes the objects that it keeps while it starts: in well under a second as a
	 * rule, and in several seconds on a machine that is still booting.
	 */
	IPCK_START_UP_MS = 10000,

	/*
	 * Objects are stamped in whole seconds. Two that are made in one go differ by one second at
	 * most, and by one more on a loaded machine.
	 */
	IPCK_SAME_MOMENT_SECONDS = 2,

	/*
	 * The kernel stamps objects and files from a clock that moves once in a timer tick, and it
	 * reports a process's start in ticks. So two times of one moment differ by a few ticks.
	 */
	IPCK_TICKS_MS = 50,

	/*
	 * A wider margin, for cases where two times in the wrong order would get an object removed.
	 * A busy host can stop a virtual machine's clock for much longer than a few ticks.
	 */
	IPCK_CLOCK_STALL_MS = 1000,
};
