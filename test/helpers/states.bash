# For tests of verdicts. Load it after the harness.
# shellcheck shell=bash disable=SC2154,SC2119 # variables of the harness and of bats

# Starts the fixture as that user: start_as UID STEP...
start_as() {
	if (($1 == 0)); then
		start "${@:2}"
	else
		launch setpriv --reuid "$1" --regid "$1" --clear-groups fixture "${@:2}"
	fi
}

# Makes objects as that user and kills their maker: leak UID STEP...
leak() {
	start_as "$@" ready hold
	crash "$PID"
}

# The kernel stamps objects in whole seconds, and some rules are about the time between stamps.
let_seconds_pass() {
	sleep "$1"
}

# Prints every object's state, segments first and then sets and queues. Arguments go before ipcs.
# shellcheck disable=SC2120 # the suites pass them
states() {
	"$@" ipcs --output state --noheadings | xargs
}

assert_states() {
	[[ $(states) == "$*" ]] || fail "states are not '$*':"$'\n'"$(ipcs --who)"
}

assert_reason() {
	[[ $(ipcs --output reason) == *"$1"* ]] || fail "no reason has '$1':"$'\n'"$(ipcs --who)"
}

all_ids() {
	echo "$(ids_of shm) / $(ids_of sem) / $(ids_of msg)"
}

# The most that ipcrm does without --force. Arguments go before ipcrm.
clean_hard() {
	"$@" ipcrm --stale --key 0/0 --min-age 0 --quiet
}

# There are objects, and the hardest clean-up leaves them all.
assert_all_kept() {
	local before
	before=$(all_ids)
	[[ $before == *[0-9]* ]] || fail "there are no objects"
	clean_hard "$@"
	assert_equal "$(all_ids)" "$before"
}

is_zombie() {
	[[ $(<"/proc/$1/stat") == *") Z "* ]]
}

# The next process gets this pid.
choose_next_pid() {
	echo $(($1 - 1)) >/proc/sys/kernel/ns_last_pid || skip "this kernel does not let us choose pids"
}

# Kills a process and its children.
crash_family() {
	local -a family
	kill -STOP "$1"
	mapfile -t family < <(pgrep -P "$1")
	crash "$1" "${family[@]}"
}

# The names of the rules that decided, in the order of the states.
assert_rules() {
	assert_equal "$(ipcs --output rule --noheadings | xargs)" "$*"
}

# Runs each command that the last output advised, without waiting for objects to age.
follow_advice() {
	bash -e <<<"$(sed -n 's/^  ipcrm.*/& --min-age 0 --quiet/p' <<<"$output")"
}

# Starts a process in a user namespace whose users 0 to 65535 are 100000 and up outside it, and
# sets PID. Arguments are more options for unshare.
start_remapped() {
	launch unshare --user "$@" fixture ready hold
	echo 0 100000 65536 | tee "/proc/$PID/uid_map" >"/proc/$PID/gid_map"
}
