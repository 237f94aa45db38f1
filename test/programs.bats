#!/usr/bin/env bats
# Real programs: each is killed, started again, and cleaned up after while it runs.

export HARNESS_UNSHARE="--pid --kill-child --mount-proc --net"
load helpers/harness
load helpers/states
load helpers/postgres

setup() {
	harness_setup
	require_root
	ip link set lo up
}

ids_in_state() {
	ipcs "$1" --state "$2" --output id --noheadings | xargs
}

apache_answers() {
	[[ $(curl -s --noproxy '*' http://127.0.0.1:8001/page http://127.0.0.1:8002/page) == $'hello\nhello' ]]
}

start_apache() {
	rm -f apache.pid
	apache2 -f "$WORK/apache.conf" 3>&-
	wait_until apache_answers
}

@test "Apache" {
	require_program apache2
	echo hello >page
	cat >apache.conf <<-EOT
		ServerName localhost
		Listen 127.0.0.1:8001
		Listen 127.0.0.1:8002
		LoadModule mpm_prefork_module /usr/lib/apache2/modules/mod_mpm_prefork.so
		LoadModule authz_core_module /usr/lib/apache2/modules/mod_authz_core.so
		Mutex sysvsem
		User bob
		Group #$BOB
		MaxConnectionsPerChild 1
		DocumentRoot $WORK
		PidFile $WORK/apache.pid
		ErrorLog $WORK/apache.log
	EOT
	start_apache
	assert_all_kept
	local old new
	old=$(ids_of sem)
	crash_family "$(<apache.pid)"
	let_seconds_pass 5
	start_apache
	new=$(ids_in_state -s live)
	assert_equal "$(ids_in_state -s orphan)" "$old"
	succeeds ipcrm --orphans --min-age 0
	[[ -n $new ]]
	assert_ids sem "$new"
	apache_answers
}

@test "PostgreSQL" {
	make_cluster one shared_memory_type=sysv
	cp -a one two
	start_cluster one
	crash_family "$(head -1 one/postmaster.pid)"
	let_seconds_pass 3
	# A cluster takes over its own old segment, so another one shows the leak beside a live copy.
	start_cluster two
	assert_states stale live
	local live
	live=$(ids_in_state -m live)
	succeeds ipcrm --orphans --min-age 0
	assert_states stale live
	succeeds ipcrm --stale --owner bob --min-age 0
	assert_ids shm "$live"
	start_cluster one
	assert_all_kept
	assert_cluster_answers one
	assert_cluster_answers two
}

start_fakeroot() {
	rm -f asked
	# shellcheck disable=SC2016 # for the inner shell
	launch setpriv --reuid "$BOB" --regid "$BOB" --clear-groups fakeroot-sysv bash -c 'touch file; chown 7 file
		echo "ready $$"; until [[ -e asked ]]; do sleep 0.1; done; stat -c %u file >answer'
}

@test "fakeroot" {
	require_program fakeroot-sysv
	start_fakeroot
	assert_states live live live
	local -a everything
	mapfile -t everything < <(pgrep -u "$BOB")
	kill -KILL "${everything[@]}" || true
	wait_until bash -c "! pgrep -u $BOB"
	let_seconds_pass 3
	start_fakeroot
	assert_states stale live stale stale live live
	succeeds ipcrm --stale --owner bob --min-age 0
	assert_equal "$(all_ids)" " / 1 / 2 3"
	touch asked
	wait_until grep -qsx 7 answer
}

@test "an idle fakeroot, whose recorded pids are all dead" {
	require_program faked-sysv
	PID=$(as "$BOB" faked-sysv 3>&- | cut -d: -f2)
	wait_until is_blocked "$PID"
	assert_states live live live
}

start_php() {
	# shellcheck disable=SC2016 # PHP's variables
	launch setpriv --reuid "$BOB" --regid "$BOB" --clear-groups php -r '$lock = sem_get((int)$argv[1]); sem_acquire($lock);
		$store = shm_attach((int)$argv[2]); shm_put_var($store, 1, "kept"); shm_detach($store); sem_release($lock);
		echo "ready ", getmypid(), "\n"; while (!file_exists("asked")) usleep(10000);
		if (sem_acquire($lock)) file_put_contents("answer", shm_get_var(shm_attach(200), 1));' "$@"
}

@test "PHP" {
	require_program php
	start_php 100 200
	assert_states live live
	crash "$PID"
	let_seconds_pass 3
	start_php 300 400
	assert_states stale live stale live
	succeeds ipcrm --orphans --min-age 0
	assert_equal "$(all_ids)" "0 1 / 0 1 / "
	succeeds ipcrm --stale=sem --owner bob --min-age 0
	assert_equal "$(all_ids)" "0 1 / 1 / "
	touch asked
	wait_until grep -qsx kept answer
}
