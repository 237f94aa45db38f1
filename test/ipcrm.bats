#!/usr/bin/env bats
# ipcrm by id, by key and with -a.

load helpers/harness
load helpers/compare

three_of_each() {
	make_objects shm 0x10 1 0600 shm 0x11 1 0600 shm 0 1 0600 sem 0x2a 1 0600 \
		sem 0x80000001 1 0600 sem 0 1 0600 msg 0x30 0666 msg 0x31 0600 msg 0 0600
}

assert_all_there() {
	assert_ids shm 0 1 2
	assert_ids sem 0 1 2
	assert_ids msg 0 1 2
}

# Runs a command among fresh objects, and adds what is left to its output.
# shellcheck disable=SC2016 # for the inner shell
afresh() {
	export -f as
	unshare --ipc bash -c 'fixture shm 0x10 1 0600 shm 0 1 0644 sem 0x2a 1 0600 sem 0x80000001 1 0600 \
		msg 0x30 0666 msg 0 0600 >/dev/null
		"$@"; status=$?; /usr/bin/ipcs; exit $status' - "$@"
}

@test "output, status and effect match util-linux" {
	local words
	require_util_linux
	for words in "" -v "-m 0" "-s 1 -q 0" "-M 16" "-M 020" "-S 0x2a -Q 0x30" "-S -2147483647" \
		"-S 0xffffffff80000001" "-v -m 1 -S 42 -q 1" "-s 1 -v" -a "-a -v" -ashm --all=sem "-v --all=msg" \
		"--all=sem --all=msg" "-v -m 1 -a" "--shmem-id 0 --queue-key=0x30 --semaphore-id=1" \
		"--shmem-k 16 --semaphore-k 42 --queue-i 1 --verb" --a "shm 0 1" "sem 1" "msg 00" \
		"-m 99" "-v -m 99 -s 0" "-m -1 -m 0" "-M 99 -q 0" "-M 0 -q 0" "sem 99 0" "sem -1" "-s 0 -s 0" \
		"-m x" "-m 4294967297" "-s 0x2a" "-M x" "-S 5x" "-S 0x1ffffffff" "-S 0x100000000" \
		"-S 99999999999999999999999" foo shm "shm x" -afoo --all=foo -z -m "-v shm 1" --s; do
		# shellcheck disable=SC2086 # a list of options
		WRAP=afresh same ipcrm $words
	done
}

@test "refusals to another user match util-linux" {
	local words
	require_root
	require_util_linux
	for words in "-m 0" "-S 42" "-Q 0x30" "sem 0" -a "-v -a" --all=sem; do
		# shellcheck disable=SC2086 # a list of options
		WRAP="afresh as $BOB" same ipcrm $words
	done
}

@test "a refusal names the owner" {
	require_root
	make_objects sem 0 1 0600 chown "$ALICE" 0
	refused 1 "only its owner (alice-has-a-long-name)" as "$BOB" ipcrm -s 0
	assert_ids sem 0
}

@test "-a sem removes the sets alone" {
	three_of_each
	succeeds ipcrm -a sem
	assert_output ""
	assert_ids sem
	assert_ids shm 0 1 2
	assert_ids msg 0 1 2
}

@test "-a takes several types" {
	three_of_each
	succeeds ipcrm -a sem msg
	assert_ids shm 0 1 2
	assert_equal "$(ids_of sem)$(ids_of msg)" ""
	three_of_each
	succeeds ipcrm --all=shm,msg
	assert_equal "$(ids_of shm)$(ids_of msg)" ""
	assert_ids sem 3 4 5
}

@test "-a leaves /dev/shm alone" {
	three_of_each
	touch /dev/shm/kept /dev/shm/sem.kept
	succeeds ipcrm -a
	assert_no_objects
	[[ -e /dev/shm/kept && -e /dev/shm/sem.kept ]]
}

@test "-a removes a user's own objects of mode 000, and nobody else's" {
	require_root
	make_objects sem 0 1 0600 user "$BOB" sem 0 1 0
	succeeds as "$BOB" ipcrm -a
	assert_ids sem 0
}

@test "one option takes several ids or keys, as xargs writes them" {
	three_of_each
	succeeds ipcrm -s 0 1 2 -M 0x10 0x11
	assert_ids sem
	assert_ids shm 2
	assert_ids msg 0 1 2
}

@test "an empty or oversized id is refused, not read as 0 or 1" {
	three_of_each
	refused 1 "invalid id: " ipcrm sem ""
	refused 1 "invalid id: 4294967297" ipcrm sem 4294967297
	refused 1 "failed to parse argument: ''" ipcrm -S ""
	refused 1 "a key is a 32-bit number" ipcrm -S 0x10000002a
	assert_all_there
}

@test "a usage error removes nothing" {
	local words
	three_of_each
	for words in "-s 0 -z" "-s 0 -m x" "-s 0 junk" "-s 0 1x" "-a junk" "-a 1" "-s 0 --all=junk" \
		"-s 0 -m" "sem 0 x" "sem 0 -v" "-s 0 sem" "0 -a" --all= "--all=sem,"; do
		# shellcheck disable=SC2086 # a list of options
		refused 1 "ipcrm: " ipcrm $words
		assert_all_there
	done
}

@test "a key given as an id gets a hint" {
	three_of_each
	refused 1 "keys go with -S" ipcrm -s 0x2a
	assert_all_there
}

@test "a failing target does not stop the others" {
	three_of_each
	refused 1 "invalid id (99)" ipcrm -s 99 0 -Q 0x99 -q 1
	assert_ids sem 1 2
	assert_ids msg 0 2
}

@test "--dry-run names what would go, in every form" {
	three_of_each
	succeeds ipcrm -s 1 -M 0x11 --dry-run
	assert_output "would remove semaphore id \`1'
would remove shared memory segment id \`1'"
	succeeds ipcrm -n -a
	assert_equal "${#lines[@]}" 9
	succeeds ipcrm -n msg 2
	assert_output "would remove message queue id \`2'"
	succeeds ipcrm msg 2 --dry-run
	assert_output "would remove message queue id \`2'"
	refused 1 "invalid id (99)" ipcrm -n -s 99
	assert_all_there
}

@test "--dry-run foresees a refusal" {
	require_root
	three_of_each
	refused 1 "permission denied for id (0)" as "$BOB" ipcrm -n -s 0
}
