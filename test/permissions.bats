#!/usr/bin/env bats
# Who may remove and change an object: a dry run must agree with the kernel.

load helpers/harness
load helpers/states

setup() {
	harness_setup
	require_root
	mount_queues
}

# agrees STATUS TARGET WRAPPER...: the dry run and the real run both end with that status.
agrees() {
	# shellcheck disable=SC2086 # an option with its argument
	expect "$1" "${@:3}" ipcrm -n $2
	# shellcheck disable=SC2086
	expect "$1" "${@:3}" ipcrm $2
}

without() {
	setpriv --bounding-set "-$1" "${@:2}"
}

@test "files need CAP_FOWNER, and System V objects CAP_SYS_ADMIN" {
	as "$BOB" ipcmk -m 1 -q -n x -S 1 >/dev/null
	# Root owns these folders, and that alone would let it remove anything in them.
	chown "$ALICE" /dev/shm /run/mqueue
	agrees 1 "--posix-shmem x" without fowner
	agrees 1 "--posix-mqueue x" without fowner
	succeeds without fowner ipcrm --stale --name x --min-age 0
	assert_line --partial "0 removed, 2 spared"
	agrees 1 "-s 0" without sys_admin
	agrees 0 "--posix-shmem x" without sys_admin
	agrees 0 "--posix-mqueue x" without sys_admin
	agrees 0 "-s 0" without fowner
}

@test "the folder's owner, its sticky bit and a read-only mount count" {
	as "$BOB" touch /dev/shm/{a,b,c}
	agrees 1 "--posix-shmem a" as "$ALICE"
	chown "$ALICE" /dev/shm
	agrees 0 "--posix-shmem a" as "$ALICE"
	chmod -t /dev/shm
	agrees 0 "--posix-shmem b" as 62001
	mount -o remount,ro /dev/shm
	agrees 1 "--posix-shmem c" as "$BOB"
}

@test "root of a user namespace has no power over the outer IPC namespace" {
	as "$BOB" ipcmk -S 1 -m 1 -n x -p 0666 >/dev/null
	start_remapped
	agrees 1 "-s 0" nsenter --user --target "$PID"
	agrees 1 "--posix-shmem x" nsenter --user --target "$PID"
	succeeds nsenter --user --target "$PID" ipcrm -n --stale --force --key 0/0 --min-age 0
	assert_line --partial "0 to remove"
	as 100033 touch /dev/shm/inner
	agrees 0 "--posix-shmem inner" nsenter --user --target "$PID"
}

@test "it has over its own, and so has the user who made that namespace" {
	start_remapped --ipc
	nsenter --user --ipc --target "$PID" fixture user 33 sem 0 1 0600 >/dev/null
	agrees 0 "-s 0" nsenter --user --ipc --target "$PID"
	launch setpriv --reuid "$BOB" --regid "$BOB" --clear-groups unshare --user --ipc fixture ready hold
	nsenter --ipc --target "$PID" fixture sem 0 1 0600 >/dev/null
	agrees 1 "-s 0" nsenter --ipc --target "$PID" setpriv --reuid "$ALICE"
	agrees 0 "-s 0" nsenter --ipc --target "$PID" setpriv --reuid "$BOB"
}

@test "ipcmk --modify does not overwrite an owner or group that it cannot name" {
	start_remapped
	nsenter --user --target "$PID" fixture sem 0 1 0666 sem 0 1 0666 >/dev/null
	fixture use s 0 chown "$BOB" 100000 use s 1 chown 100000 "$BOB"
	refused 1 "cannot name its owner" nsenter --user --target "$PID" ipcmk --modify sem:0 -p 0600 --values 5
	refused 1 "cannot name its group" nsenter --user --target "$PID" ipcmk --modify sem:1 -p 0600
	assert_equal "$(field_of sem 0 uid) $(field_of sem 0 perms) $(field_of sem 1 gid)" "$BOB 666 $BOB"
	succeeds ipcs -s -i 0 -J
	assert_json '.objects[0].semaphores[0].value' 0
	succeeds nsenter --user --target "$PID" ipcmk --modify sem:1 --owner 5:5
	assert_equal "$(field_of sem 1 gid)" 100005
}
