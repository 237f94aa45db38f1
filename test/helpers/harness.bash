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

load helpers/common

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

mount_queues() {
	mkdir -p /run/mqueue
	mount -t mqueue none /run/mqueue
}
