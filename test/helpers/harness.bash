# Loaded first by every suite. It gives each test its own IPC, mount and pid namespaces, a private
# /dev/shm and /run, and the programs under test at the front of PATH.
#
# A suite may set HARNESS_UNSHARE before loading, to choose other namespaces beside IPC and mount.
# shellcheck shell=bash disable=SC2034,SC2154 # variables shared with bats and with the suites

bats_require_minimum_version 1.5.0

REPO=${BATS_TEST_DIRNAME%/*}
BUILD=${IPCKIT_BUILD:-$REPO/build}
WORK=/run/test
ALICE=61001 # has a long name
BOB=61002
NAMELESS=4000000001

# bats runs each test in a process of its own, which starts again here inside the namespaces.
# When the pid namespace ends, the kernel ends whatever the test left running.
enter_namespaces() {
	local -a command options=(--ipc --mount)
	# shellcheck disable=SC2206 # a list of options
	options+=(${HARNESS_UNSHARE---pid --kill-child --mount-proc})
	mapfile -d '' command </proc/$$/cmdline
	HARNESS_OUTER_IPC=$(readlink /proc/self/ns/ipc)
	export HARNESS_OUTER_IPC HARNESS_REAL_UID=$EUID
	if ((EUID != 0)); then
		options+=(--user --map-root-user)
	fi
	rm -rf "$BATS_TEST_TMPDIR"
	# shellcheck disable=SC2016 # for the inner shell, which stays to reap orphans
	exec unshare "${options[@]}" --fork setsid bash -c '"$@"; exit' init "${command[@]}" >&3
}

if [[ $0 == */bats-exec-test && -z ${HARNESS_OUTER_IPC-} ]]; then
	enter_namespaces
fi

# Not bats_load_library, which starts two processes for each of these files in each test.
for library in "${BATS_LIB_PATH:-/usr/lib/bats}"/bats-{support,assert}/src/*.bash; do
	# shellcheck source=/dev/null
	source "$library"
done

harness_setup() {
	if [[ -z ${HARNESS_OUTER_IPC-} || $(readlink /proc/self/ns/ipc) == "$HARNESS_OUTER_IPC" ]]; then
		echo "refusing to run outside a private IPC namespace" >&2
		return 1
	fi
	mount -t tmpfs -o mode=1777 shm /dev/shm
	mount -t tmpfs -o mode=755 run /run
	! grep -q ' /dev/mqueue ' /proc/self/mountinfo || umount -l /dev/mqueue 2>/dev/null || mount -t tmpfs none /dev/mqueue
	# Other users may not be able to reach the build folder by its own path.
	mkdir -m 1777 "$WORK" /run/bin /run/helpers
	mount --bind "$BUILD/bin" /run/bin
	mount --bind "$BUILD/test/helpers" /run/helpers
	printf '%s\n' "$(</etc/passwd)" "alice-has-a-long-name:x:$ALICE:$ALICE::/:/bin/sh" \
		"bob:x:$BOB:$BOB::/:/bin/sh" >/run/passwd
	printf '%s\n' "$(</etc/group)" "alice-has-a-long-group:x:$ALICE:" >/run/group
	mount --bind /run/passwd /etc/passwd
	mount --bind /run/group /etc/group
	# Where the package is installed, the programs to compare with have been moved aside.
	local theirs
	for theirs in /usr/bin/ipc*.util-linux; do
		[[ ! -e $theirs ]] || mount --bind "$theirs" "${theirs%.*}"
	done
	export PATH=/run/bin:/run/helpers:$PATH:/usr/sbin:/sbin LC_ALL=C TZ=UTC
	# A sanitizer's report must never pass for one of the programs' own statuses.
	export ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1
	unset NO_COLOR COLUMNS
	cd "$WORK" || return
}

setup() {
	harness_setup
}

require_root() {
	((HARNESS_REAL_UID == 0)) || skip "needs real root, for other users or privileges"
}

# Where CI has installed everything, a missing program is a failure and not a skip.
require_program() {
	command -v "$1" >/dev/null && return
	[[ -z ${IPCKIT_TEST_STRICT-} ]] || fail "$1 is not installed"
	skip "$1 is not installed"
}

is_plain_build() {
	! grep -q '^IPCKIT_SANITIZE:BOOL=ON' "$BUILD/CMakeCache.txt"
}

require_plain_build() {
	is_plain_build || skip "the sanitizers need $1"
}

require_uncounted_build() {
	! grep -q '^IPCKIT_COVERAGE:BOOL=ON' "$BUILD/CMakeCache.txt" || skip "gcov needs $1"
}

as() {
	setpriv --reuid "$1" --regid "$1" --clear-groups "${@:2}"
}

# Runs a command with something else mounted on a folder: with_mount DIR TYPE OPTIONS COMMAND...
with_mount() {
	# shellcheck disable=SC2016 # for the inner shell
	unshare --mount bash -c 'mount -t "$2" -o "$3" none "$1" && "${@:4}"' - "$@"
}

without_proc() {
	with_mount /proc tmpfs ro "$@"
}

set_limit() {
	echo "${*:2}" >"/proc/sys/${1//.//}" || skip "this kernel does not let us set $1 here"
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

mount_queues() {
	mkdir -p /run/mqueue
	mount -t mqueue none /run/mqueue
}
