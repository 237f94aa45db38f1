#!/usr/bin/env bats
# In the machine's first pid namespace a pid of 0 means "never used", and nothing else.

export HARNESS_UNSHARE=
load helpers/harness
load helpers/states

setup() {
	harness_setup
	require_root
	[[ $(readlink /proc/self/ns/pid) == 'pid:[4026531836]' ]] || skip "not in the first pid namespace"
}

teardown() {
	[[ -z ${PID-} ]] || kill "$PID"
}

@test "objects that were never used are dead once their maker has gone" {
	start_as 62001 sem 0 1 0600 msg 0 0600 ready hold
	assert_states unknown unknown
	crash "$PID"
	PID=
	ipcmk -S 1 >/dev/null
	assert_states orphan stale orphan
	assert_reason "it was never used"
}
