#!/usr/bin/env bats
# Containers, made with unshare and seen from outside.

load helpers/harness
load helpers/states

setup() {
	harness_setup
	require_root
}

# A container with an orphan set 0, a live set 1, and a stale and a held file named after it.
# Sets PID to its live process, as we see it.
start_container() {
	# shellcheck disable=SC2016 # for the inner shell
	launch unshare --ipc --mount --pid --fork --mount-proc bash -c 'mount -t tmpfs -o size=8M shm /dev/shm
		truncate -s 4k /dev/shm/$1-{stale,held}
		setpriv --reuid 62001 fixture sem 0 1 0600 setval 0 1
		fixture name "$1" sem 0 2 0600 setval 0 1 map /dev/shm/$1-held ready hold; true' - "$1"
	PID=$(pgrep -x "$1")
}

inside() {
	nsenter --ipc --mount --pid --target "$@"
}

contents() {
	# shellcheck disable=SC2016 # for the inner shell
	inside "$1" bash -c 'echo $(awk "NR > 1 { print \$2 }" /proc/sysvipc/sem) $(ls /dev/shm)'
}

@test "two containers with equal ids are listed and cleaned one at a time" {
	leak 62001 sem 0 1 0600 setval 0 1
	touch /dev/shm/outer
	start_container one
	local one=$PID
	start_container two
	succeeds ipcs --namespace "$one" -s --posix-shmems --who -J
	assert_json '[.objects[] | .id // .name, .state, .users[].pid]' "[0,\"orphan\",1,\"live\",$one,\"/one-held\",\"live\",$one,\"/one-stale\",\"stale\"]"
	succeeds ipcs --namespace "/proc/$one/ns/ipc"
	assert_output "$(inside "$one" /usr/bin/ipcs)"
	succeeds ipcs --namespace "$one" --orphans
	assert_equal "${lines[-1]}" "  ipcrm --orphans=sem --namespace $one"
	succeeds ipcrm --namespace "$one" --stale=sem,pshm --owner 0 --owner 62001 --min-age 0
	assert_equal "$(contents "$one") / $(contents "$PID")" "1 one-held / 0 1 two-held two-stale"
	succeeds ipcrm --namespace "$PID" -s 1 --posix-shmem two-held
	assert_equal "$(contents "$one") / $(contents "$PID")" "1 one-held / 0 two-stale"
	assert_equal "$(ids_of sem) $(ls /dev/shm)" "0 outer"
}

@test "--all-namespaces tells them apart, and gives a command for each" {
	make_objects msg 0 0600 send 1
	start_container one
	local one=$PID
	start_container two
	launch unshare --ipc fixture ready hold
	touch /dev/shm/outer
	succeeds ipcs --all-namespaces -a --posix-shmems -J
	assert_json '[.objects | group_by(.namespace)[] | length] | sort' '[2,4,4]'
	assert_json '.objects[] | select(.name == "/one-held").namespace' "$(stat -Lc %i "/proc/$one/ns/ipc")"
	assert_json '.objects[0].qbytes' 16384
	succeeds ipcs --namespace "$one" --namespace "$PID" --namespace "$one" --by-owner
	assert_equal "$(awk '{ print $1 }' <<<"$output" | uniq | xargs)" "NAMESPACE $(stat -Lc %i "/proc/$one/ns/ipc")"
	succeeds ipcs --all-namespaces -s --orphans
	assert_equal "$(grep -c '^  ipcrm --orphans=sem --namespace [0-9]*$' <<<"$output")" 2
	bash -e <<<"$(sed -n 's/^  ipcrm.*/& --min-age 0 --quiet/p' <<<"$output")"
	assert_equal "$(contents "$one")" "1 one-held one-stale"
}

@test "ipclimits takes the container's own limits and /dev/shm" {
	start_container one
	inside "$PID" sysctl -q kernel.sem="250 32000 32 2"
	expect 0 ipclimits check --sems 1
	expect 1 ipclimits check --sems 1 --namespace "$PID" --fix
	assert_line "kernel.sem = 250 32000 32 4"
	assert_line "# --sysctl 'kernel.sem=250 32000 32 4'"
	assert_line --partial "ipcrm --orphans=sem --namespace $PID"
	expect 2 ipclimits monitor --namespace "$PID"
	echo memory_target=16M >init.ora
	expect 1 ipclimits check oracle init.ora --namespace "$PID" -J
	assert_json '.checks[] | select(.name == "/dev/shm") | [.limit, .result]' '[8388608,"FAIL"]'
}

@test "links in a container lead nowhere" {
	mkdir victim
	touch victim/file
	# shellcheck disable=SC2016 # for the inner shell
	launch unshare --ipc --mount bash -c 'mount -t tmpfs dev /dev; ln -s "$PWD/victim" /dev/shm; ln -s "$PWD/victim" /dev/mqueue
		exec fixture ready hold'
	refused 1 "cannot open the container's /dev/shm" ipcs --namespace "$PID" --posix-shmems
	expect 1 ipcrm --namespace "$PID" --all=pshm,pmsg
	expect 1 ipcrm --namespace "$PID" --posix-shmem file
	assert [ -e victim/file ]
}

@test "a container without its own /dev/shm or queues is said to be so" {
	touch /dev/shm/outer
	launch unshare --ipc fixture ready hold
	refused 1 "would reach beyond it" ipcrm --namespace "$PID" --all=pshm
	assert [ -e /dev/shm/outer ]
	expect 0 ipcs --namespace "$PID" --posix-shmems
	assert_stderr_has "no /dev/shm of its own"
	mount_queues
	expect 0 ipcs --all-namespaces --posix-mqueues
	assert_stderr_has "queues of 1 namespace cannot be listed"
}

@test "a namespace without a process has no /dev/shm, and ours does not stand in" {
	touch pinned /dev/shm/outer
	mount --make-private /run
	unshare --ipc=pinned fixture shm 0 1 0600
	succeeds ipcs --namespace pinned --output state --noheadings
	assert_output orphan
	expect 1 ipcrm --namespace pinned --all=pshm
	assert_stderr_has "no process is in that namespace"
	assert [ -e /dev/shm/outer ]
}

@test "with one IPC namespace and two pid namespaces, neither removes the other's live objects" {
	local steps="sem 0 1 0600 child [ op 0 1 ] sem 0 1 0600 setval 0 1 shm 0 1 0600 msg 0 0600 msg 0 0600 send 1 receive"
	launch unshare --pid --fork --mount-proc bash -c "fixture name one $steps sem 100 1 0600 ready hold; true"
	launch unshare --pid --fork --mount-proc bash -c "fixture name two $steps sem 200 1 0600 ready hold; true"
	# Each has a client in the other, which leaves a dead pid that can be seen there.
	inside "$(pgrep -x one)" fixture sem 200 1 0600 op 0 1
	inside "$(pgrep -x two)" fixture sem 100 1 0600 op 0 1
	assert_all_kept inside "$(pgrep -x one)"
	assert_all_kept inside "$(pgrep -x two)"
}

@test "without the privilege, or with a wrong argument, it says so" {
	start_container one
	make_objects sem 0 1 0666
	refused 1 "CAP_SYS_ADMIN" as "$BOB" ipcs --namespace "$PID"
	refused 2 "CAP_SYS_ADMIN" as "$BOB" ipclimits --namespace "$PID"
	expect 1 as "$BOB" ipcs --all-namespaces -J
	assert_json '.objects | length' 1
	assert_stderr_has "namespaces are left out"
	refused 1 "No such process" ipcrm -a --namespace 99999
	refused 1 "not an IPC namespace" ipcrm -a --namespace /proc/self/ns/net
	refused 1 "not an IPC namespace" ipcrm -a --namespace /etc/passwd
	refused 1 "not a number" ipcrm -a --namespace ""
	refused 1 "only once" ipcrm -a --namespace 1 --namespace "$PID"
	assert_ids sem 0
}
