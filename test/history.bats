#!/usr/bin/env bats
# Verdicts that depend on what happened when.

load helpers/harness
load helpers/states

setup() {
	harness_setup
	require_root
}

@test "the creator daemonised after several seconds, and the daemon made more of the same" {
	start_as 62001 sem 0 1 0600 setval 0 1 ready await go fork-away setsid fork-away hold
	local first=$PID
	start_as 62002 sem 0 1 0600 setval 0 1 ready await go2 fork-away setsid sem 0 1 0600 setval 0 1 hold
	let_seconds_pass 4
	# The second daemon gets the pid after its parent's, so nothing else may fork meanwhile.
	choose_next_pid $((PID + 1))
	: >go2
	until is_gone "$PID"; do :; done
	touch go
	wait_until is_gone "$first"
	wait_until bash -c "ipcs -s -i 2 --json | jq -e '.objects[0].semaphores[0].value == 1'"
	assert_all_kept
}

@test "the master was killed; workers that it forked later still run, beside a new master" {
	start_as "$BOB" sem 0 1 0600 setval 0 1 shm 0 4096 0600 ready await go spawn [ hold ] spawn [ hold ] hold
	let_seconds_pass 3
	touch go
	wait_until bash -c "((\$(pgrep -cP $PID) == 2))"
	crash "$PID"
	start_as "$BOB" sem 0 1 0600 setval 0 1 shm 0 4096 0600 fork-away setsid op 0 1 ready hold
	assert_all_kept
}

@test "the master was killed; a worker that it forked later has made a set of its own" {
	start_as "$BOB" sem 0 1 0600 setval 0 1 ready await go spawn [ sem 0 1 0600 setval 0 1 hold ] hold
	let_seconds_pass 3
	touch go
	wait_until bash -c "ipcs -s --state live --output id | grep -qw 1"
	crash "$PID"
	assert_states unknown live
}

start_daemon() {
	start fork-away setsid sem 0 1 0600 setval 0 1 chown "$BOB" "$BOB" child [ user "$BOB" op 0 -1 ] \
		spawn [ user "$BOB" ready op 0 -1 ] hold
}

@test "a daemon was killed and restarted: old sets orphan, new ones live" {
	start_daemon
	crash "$(ps -o ppid= -p "$PID" | xargs)" "$PID"
	let_seconds_pass 3
	start_daemon
	wait_until is_blocked "$PID"
	assert_states orphan live
}

@test "two database instances under one user, one of them crashed, whichever started first" {
	local key
	local -A master
	for key in 1000 2000 3000; do
		start_as "$BOB" fork-away setsid sem "1$key" 4 0640 child [ op 0 1 ] \
			sem "1$((key + 1))" 4 0640 child [ op 0 1 ] shm "$key" 4096 0640 attach ready hold
		master[$key]=$PID
		((key == 3000)) || let_seconds_pass 3
	done
	crash "${master[2000]}"
	assert_states live stale live live live stale stale live live
	succeeds ipcrm --stale --owner bob --min-age 0
	assert_ids shm 0 2
	assert_ids sem 0 1 4 5
}

@test "a crash loop protects only what was made with the running copy" {
	local round
	for ((round = 0; round < 4; round++)); do
		leak "$BOB" sem 0 1 0600 setval 0 1
		let_seconds_pass 1
	done
	start_as "$BOB" sem 0 1 0600 setval 0 1 ready hold
	assert_regex "$(states)" '^orphan orphan .*(orphan|unknown) live$'
}

@test "a client's pid was overwritten by a later client" {
	leak "$BOB" sem 500 1 0666 setval 0 0
	leak 62001 shm 600 4096 0666
	let_seconds_pass 3
	start_as "$ALICE" use s 0 undo-op 0 1 use m 0 attach detach ready hold
	let_seconds_pass 1.1
	leak "$BOB" use s 0 undo-op 0 1 use m 0 attach detach
	assert_all_kept
}
