# Starting fixtures and checking results, for the suites of both this machine and the guest.
# shellcheck shell=bash disable=SC2034,SC2154 # variables shared with bats and with the suites

# Not bats_load_library, which starts two processes for each of these files in each test.
for library in "${BATS_LIB_PATH:-/usr/lib/bats}"/bats-{support,assert}/src/*.bash; do
	# shellcheck source=/dev/null
	source "$library"
done

as() {
	setpriv --reuid "$1" --regid "$1" --clear-groups "${@:2}"
}

# Starts a command that speaks as the fixture does, and waits until it is ready or has ended.
# Sets IDS to the objects that it made, ID to the first, and PID to the process that said so.
launch() {
	local fd tag value
	IDS=() PID=
	exec {fd}< <(exec "$@" 3>&- 4>&-)
	while read -r -t 60 -u "$fd" tag value; do
		[[ $tag != id ]] || IDS+=("$value")
		[[ $tag != ready ]] || { PID=$value && break; }
	done
	exec {fd}<&-
	ID=${IDS[0]-}
	[[ -n $PID || " $* " != *" ready "* ]] || fail "never became ready: $*"
}

start() {
	launch fixture "$@"
}

# Runs the fixture to its end, and sets IDS and ID.
make_objects() {
	local made
	made=$(fixture "$@")
	mapfile -t IDS <<<"${made//id /}"
	ID=${IDS[0]}
}

# Polls a condition that no handshake can announce, such as a process being blocked.
wait_until() {
	local deadline=$((SECONDS + 30))
	until "$@"; do
		((SECONDS < deadline)) || fail "timed out waiting for: $*" || return
		sleep 0.03
	done
}

is_gone() {
	[[ ! -e /proc/$1 ]]
}

is_blocked() {
	[[ $(<"/proc/$1/wchan") =~ sem|msg ]]
}

crash() {
	local pid
	kill -KILL "$@"
	for pid; do
		wait_until is_gone "$pid"
	done
}

# The ids of one type that the kernel has, on one line.
ids_of() {
	awk 'NR > 1 { printf "%s%s", gap, $2; gap = " " }' "/proc/sysvipc/$1"
}

assert_ids() {
	assert_equal "$(ids_of "$1")" "${*:2}"
}

assert_no_objects() {
	assert_equal "$(ids_of shm)$(ids_of sem)$(ids_of msg)" ""
}

# One column of one object, by the kernel's heading: field_of TYPE ID COLUMN.
field_of() {
	awk -v id="$2" -v name="$3" 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == name) at = i }
		NR > 1 && $2 == id { print $at }' "/proc/sysvipc/$1"
}

# Runs a command that must end with that status: expect STATUS COMMAND...
expect() {
	run --separate-stderr "${@:2}"
	((status == $1)) || fail "status $status, not $1: ${*:2}"$'\n'"$output"$'\n'"$stderr"
}

# Runs a command that must succeed with nothing on stderr.
succeeds() {
	expect 0 "$@"
	assert_equal "$stderr" ""
}

# Runs a command that must fail with nothing on stdout: refused STATUS TEXT-ON-STDERR COMMAND...
refused() {
	expect "$1" "${@:3}"
	assert_output ""
	assert_stderr_has "$2"
}

assert_stderr_has() {
	[[ $stderr == *"$1"* ]] || fail "stderr lacks '$1':"$'\n'"$stderr"
}

# Checks the last output with jq: assert_json FILTER EXPECTED.
assert_json() {
	assert_equal "$(jq -cr "$1" <<<"$output")" "$2"
}
