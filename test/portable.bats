#!/usr/bin/env bats
# ipcs -P and --peek; the columns of lsipc; and that looking changes nothing.

load helpers/harness
load helpers/states

populate() {
	start msg 0x51 0620 say 1 one say 77 $'two\n\xff' receive say 2 three shm -1 5000 0640 attach detach attach lock \
		sem 42 3 0664 op 0 1 shm 7 1 0600 attach remove ready hold
}

squeezed() {
	tail -n +2 <<<"$output" | tr -s ' ' | sed -E 's/[0-9]{1,2}:[0-9]{2}:[0-9]{2}/TIME/g'
}

@test "the plain report" {
	populate
	succeeds ipcs -P
	assert_line --index 0 --regexp "^IPC status from <running system> as of $(date '+%a %b %e') [0-9:]{8} UTC $(date +%Y)$"
	assert_equal "$(squeezed)" "T ID KEY MODE OWNER GROUP
Message Queues:
q 0 0x51 --rw--w---- root root
T ID KEY MODE OWNER GROUP
Shared Memory:
m 0 0xffffffff --rw-r----- root root
m 1 0x0 --rw------- root root
T ID KEY MODE OWNER GROUP
Semaphores:
s 0 0x2a --ra-ra-r-- root root"
}

@test "-a has every column in the standard's order, and options add up" {
	populate
	succeeds ipcs -P -a
	assert_equal "$(squeezed)" "T ID KEY MODE OWNER GROUP CREATOR CGROUP CBYTES QNUM QBYTES LSPID LRPID STIME RTIME CTIME
Message Queues:
q 0 0x51 --rw--w---- root root root root 12 2 16384 $PID $PID TIME TIME TIME
T ID KEY MODE OWNER GROUP CREATOR CGROUP NATTCH SEGSZ CPID LPID ATIME DTIME CTIME
Shared Memory:
m 0 0xffffffff --rw-r----- root root root root 1 5000 $PID $PID TIME TIME TIME
m 1 0x0 --rw------- root root root root 1 1 $PID $PID TIME no-entry TIME
T ID KEY MODE OWNER GROUP CREATOR CGROUP NSEMS OTIME CTIME
Semaphores:
s 0 0x2a --ra-ra-r-- root root root root 3 TIME TIME"
	assert_equal "$(ipcs -P -tpocb | tail -n +2)" "$(tail -n +2 <<<"$output")"
	IPCS_PORTABLE=1 succeeds ipcs -sb
	assert_equal "$(squeezed)" $'T ID KEY MODE OWNER GROUP NSEMS\nSemaphores:\ns 0 0x2a --ra-ra-r-- root root 3'
	succeeds ipcs -P -mA --key -1
	assert_regex "$(squeezed)" $'CTIME ISMATTCH PROJECT\nShared Memory:\nm 0 .* TIME 0 -$'
}

@test "S and R show waiters" {
	start msg 0 0600 ready receive
	wait_until is_blocked "$PID"
	start msg 0 0600 send 8192 send 8192 ready send 1
	wait_until is_blocked "$PID"
	assert_equal "$(ipcs -Pq | awk '$1 == "q" { print $4 }' | xargs)" "-Rrw------- S-rw-------"
}

@test "a kernel without the facilities" {
	require_plain_build /proc
	succeeds without_proc refuse sysv ipcs -P
	assert_equal "$(squeezed)" $'Message Queue facility not in system.\nShared Memory facility not in system.\nSemaphore facility not in system.'
}

@test "-o without -P gets a hint, and the variable gives way to other views" {
	refused 1 "invalid option -- 'o'" ipcs -o
	assert_stderr_has "add -P"
	refused 1 "-P takes only" ipcs -P -l
	IPCS_PORTABLE=1 succeeds ipcs -l
	assert_output "$(/usr/bin/ipcs -l)"
}

@test "--peek shows the messages" {
	populate
	succeeds ipcs -q -i 0 --peek
	assert_line --index 0 "Message 0: type 77, 6 bytes"
	assert_line --index 1 --regexp '^  000000  74 77 6f 0a ff 00 +\|two\.\.\.\|$'
	succeeds ipcs -q -i 0 --peek -J
	assert_json '.objects[0].messages[1]' '{"type":2,"size":6,"hex":"746872656500","text":"three\u0000"}'
	refused 1 "needs -q -i" ipcs -s -i 0 --peek
	refused 1 "id 5 not found" ipcs -q -i 5 --peek
	require_root
	refused 1 "Permission denied" as "$BOB" ipcs -q -i 0 --peek
}

@test "on a terminal --peek stops after 1,000 messages, unless told" {
	make_objects msg 0 0600 repeat 1001 [ send 1 ]
	succeeds script -qec "ipcs -q -i 0 --peek" /dev/null
	assert_equal "$(grep -c ^Message <<<"$output")" 1000
	assert_regex "${lines[-1]}" "stopped after 1000 of 1001 messages; add --full"
	assert_equal "$(script -qec "ipcs -q -i 0 --peek --full" /dev/null | grep -c -e ^Message -e stopped)" 1001
	succeeds ipcs -q -i 0 --peek
	assert_equal "$(grep -c ^Message <<<"$output")" 1001
}

@test "each column of lsipc has the same value here" {
	require_program lsipc
	populate
	((HARNESS_REAL_UID != 0)) || fixture use m 0 chown "$BOB" "$ALICE" use s 0 chown "$ALICE" "$ALICE"
	local type column count=0 theirs
	for column in $(lsipc --help | awk '/^Summary/ { exit } /^ +[A-Z]+  / { print $1 }' | sort -u); do
		for type in -m -s -q; do
			theirs=$(lsipc $type -b --raw --noheadings --time-format iso -o "ID,$column" 2>/dev/null) || continue
			# lsipc adds the zone to a time, and writes what is unset as nothing or as pid 0.
			theirs=$(sed -E 's/\+00:?00$//; s/ $/ -/' <<<"$theirs")
			assert_equal "$column $(ipcs $type -b --noheadings --output "ID,$column" | sed -E 's/^ *([0-9]+) +/\1 /')" \
				"$column ${theirs//\\x20/ }"
			count=$((count + 1))
		done
	done
	((count >= 55))
}

evidence() {
	cat /proc/sysvipc/*
	/usr/bin/ipcs -s -i 0
	stat -c '%n %x %y %z' /dev/shm/* /run/mqueue/*
}

@test "no view moves a pid, a time or a message" {
	mount_queues
	populate
	fixture psem /s 1 pmsg /q 2
	echo data >/dev/shm/file
	local before view posix="--posix-shmems --posix-semaphores --posix-mqueues"
	before=$(evidence)
	let_seconds_pass 1.1
	for view in "ipcs" "ipcs -"{t,p,c,u,l,PA} "ipcs -"{m,s,q}" -i 0"{," -J"} "ipcs -q -i 0 --peek" \
		"ipcs -a $posix --"{who,orphans,json,by-owner,all-namespaces,raw} "ipclimits" "ipclimits "{metrics,monitor,"check --shm 1"} \
		"ipcrm -n --stale=shm,sem,msg,pshm,psem,pmsg --force --owner 0 --min-age 0" "ipcrm -n -a" "ipcmk -S 1 --key 42 --reuse --values 9"; do
		$view >/dev/null
		assert_equal "$view $(evidence)" "$view $before"
	done
}
