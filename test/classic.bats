#!/usr/bin/env bats
# Classic ipcs against the installed util-linux, byte for byte.

load helpers/harness
load helpers/compare

setup() {
	harness_setup
	require_util_linux
}

populate() {
	local size type
	make_objects shm 0 1 0600 sem 0 1 0 msg 0 0 shm 0x80000001 4096 0 lock \
		sem 0xffffffff 3 0666 setval 1 7 op 1 -2 msg 0x7fffffff 0644 send 1536 send 3 send 0 receive
	for size in 1023 1024 1075 1076 1996 1997 10189 1048063 1048525 1101005 4294967296 5000000000 123456789012; do
		make_objects shm 0 "$size" 0644
	done
	start shm 0x99 8192 0640 attach touch remove shm 0 100 0600 attach lock remove ready hold
	start sem 0x51 2 0644 setval 1 1 spawn [ op 1 0 ] ready op 0 -1
	wait_until is_blocked "$PID"
	for type in shm sem msg; do
		set_limit "kernel.${type}_next_id" 2147450000
	done
	make_objects shm 1 10 0600 attach detach sem 1 1 0600 msg 1 0600
	if ((HARNESS_REAL_UID == 0)); then
		make_objects shm 2 1 0640 chown "$ALICE" "$ALICE" sem 2 1 0600 chown "$NAMELESS" 77 \
			msg 2 0600 chown "$NAMELESS" "$NAMELESS" user "$ALICE" shm 3 1 0 sem 3 1 0600 msg 3 0200
	fi
}

every_view() (
	trap - DEBUG # bats would trace each of some thousand commands
	local resource view unit type id resources=("" -m -q -s -a "-m -q" "-m -s" "-q -s")
	# Under the sanitizers a call takes twenty times as long, most of it in the search for leaks.
	is_plain_build || resources=("")
	ASAN_OPTIONS+=:detect_leaks=0
	for resource in "${resources[@]}"; do
		for view in "" -t -p -c -l -u; do
			for unit in "" -b --human; do
				# shellcheck disable=SC2086 # lists of options
				same ipcs $resource $view $unit
			done
		done
	done
	for type in shm:-m sem:-s msg:-q; do
		for id in $(ids_of "${type%:*}") 999 32768; do
			for unit in "" -b --human; do
				same ipcs "${type#*:}" -i "$id" ${unit:+"$unit"}
			done
		done
	done
)

small_limits() {
	set_limit kernel.shmmax 1048063
	set_limit kernel.shmall 3
	set_limit kernel.shmmni 7
	set_limit kernel.sem 2 10 1 2
	set_limit kernel.msgmax 1
	set_limit kernel.msgmnb 1997
	set_limit kernel.msgmni 0
}

@test "an empty namespace" {
	every_view
}

@test "an empty namespace, as another user, with small limits" {
	require_root
	small_limits
	WRAP="as $BOB" every_view
}

@test "a populated namespace" {
	populate
	every_view
}

@test "a populated namespace in another time zone, with small limits" {
	populate
	small_limits
	TZ=NPT-5:45 every_view
}

@test "a populated namespace, as another user" {
	require_root
	populate
	WRAP="as $ALICE" TZ=PST8PDT every_view
}

@test "limits at the edges of their types" {
	local pair unit
	set_limit kernel.sem -1 -5 0 3
	for pair in 0:0 1023:1 2047:4503599627370496 18446744073709551615:4611686018427387903 \
		1210567579837189324:4611686018427387904 9223372036854775807:18446744073709551615; do
		set_limit kernel.shmmax "${pair%:*}"
		set_limit kernel.shmall "${pair#*:}"
		for unit in -a -b --human; do
			same ipcs -l "$unit"
		done
	done
}

@test "long options, abbreviations, repeated options and operands" {
	local words
	populate
	for words in --shmems --queues --semaphores --all --time --pid --creator --limits --summary \
		--bytes "--id=0 -m" --c --p --a --al --b --l --li --t --q --se --sh --su --hu "--i 0 -s" \
		"-t -p" "-p -t" "-l -u" "-b --human" "--human -b" -mtp "-m -i 1 -i 0" "-m -i 0 -l" \
		"stray -m" "-m -- -q" "-m -i +0" "-m -i 00"; do
		# shellcheck disable=SC2086 # a list of options
		same ipcs $words
	done
}

@test "usage errors" {
	local words
	for words in "-i 0" "-ms -i 0" "-a -i 0" "-m -i x" "-m -i 0x0" "-m -i 1x" "-m -i 4294967296" \
		-z --bogus -i --id --s --h --time=1; do
		# shellcheck disable=SC2086 # a list of options
		same ipcs $words
	done
	same ipcs -m -i ""
}

@test "a negative id is refused" {
	local option
	make_objects sem 0 1 0600 shm 0 1 0600 msg 0 0600
	for option in -s -m -q; do
		refused 1 "an id is a decimal number from 0" ipcs "$option" -i -1
	done
}

@test "the listing is the same with /proc hidden" {
	local view
	require_plain_build /proc
	populate
	for view in -a -t -p -c -l -u "-s -i 1" "-m -i 1" "-q -i 1"; do
		# shellcheck disable=SC2086 # a list of options
		succeeds without_proc ipcs $view
		# shellcheck disable=SC2086
		assert_output "$(/usr/bin/ipcs $view)"
	done
}

@test "with /proc hidden another user still sees objects that they may not read" {
	require_root
	require_plain_build /proc
	populate
	succeeds without_proc setpriv --reuid "$BOB" ipcs
	assert_output "$(/usr/bin/ipcs)"
}

@test "a kernel without *_STAT_ANY" {
	require_root
	require_plain_build /proc
	populate
	succeeds without_proc refuse stat-any ipcs
	assert_output "$(/usr/bin/ipcs)"
	WRAP="as $BOB refuse stat-any" same ipcs -m -i 0
	WRAP="as $BOB refuse stat-any" same ipcs -q -i 0
}

@test "a kernel without System V IPC" {
	local view
	require_plain_build /proc
	for view in -a -t -c -l -u "-m -i 1"; do
		# shellcheck disable=SC2086 # a list of options
		WRAP="without_proc refuse sysv" same ipcs $view
	done
	WRAP="without_proc refuse sysv" same ipcrm -a
	WRAP="refuse sysv" same ipcrm -m 1
	WRAP="refuse sysv" same ipcrm -S 1
	WRAP="refuse sysv" same ipcmk -Q
}

@test "a listing never fails while objects come and go" {
	local round wrap=
	make_objects sem 0x77 1 0600
	fixture repeat 99999999 [ shm 0 1 0600 remove sem 0 2 0600 remove msg 0 0600 remove ] >/dev/null 3>&- &
	for ((round = 0; round < 100; round++)); do
		((round != 60)) || grep -q 'SANITIZE:BOOL=ON' "$BUILD/CMakeCache.txt" || wrap=without_proc
		$wrap ipcs >listing 2>errors
		[[ ! -s errors ]]
		grep -q '^0x00000077 ' listing
	done
	kill "$!"
}

@test "a failed write is a failure" {
	expect 1 bash -c 'ipcs >/dev/full'
	assert_equal "$stderr" "ipcs: write error: No space left on device"
}
