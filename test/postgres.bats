#!/usr/bin/env bats
# ipclimits check postgres, beside Debian's PostgreSQL.

load helpers/harness
load helpers/states
load helpers/limits
load helpers/postgres

area() {
	ipclimits check postgres -J "$1" | jq '.checks[] | select(.name == "shared area").needed / 1048576'
}

# predicts SETTINGS LIMIT...: each is NAME=VALUE, and the settings have commas between.
predicts() {
	local limit predicted=0 started=0
	sysctl -q kernel.shmmax=99999999999 kernel.shmall=99999999 kernel.shmmni=99 kernel.sem="250 32000 32 128"
	mount -o remount,size=64M /dev/shm
	for limit in "${@:2}"; do
		if [[ $limit == size=* ]]; then mount -o "remount,$limit" /dev/shm; else sysctl -q "kernel.$limit"; fi
	done
	tr , '\n' <<<"$1" >db/postgresql.auto.conf
	ipclimits check postgres db >prediction || predicted=$?
	start_cluster db 2>/dev/null || started=$?
	((started == predicted)) || fail "$*: start gave $started after"$'\n'"$(cat prediction; tail -4 db/log)"
	((started)) || stop_cluster db
	STARTS+=$started
}

@test "it predicts whether the server starts" {
	is_plain_build || skip "too slow under the sanitizers"
	make_cluster db shared_buffers=16MB
	local sysv=shared_memory_type=sysv dynamic=dynamic_shared_memory_type=sysv limit
	for limit in shmmax=55 shmmax=56 shmall=0 shmall=1 shmmni=0 shmmni=1 "sem=0 0 0 0" size=16k size=512k size=2M; do
		predicts "" "$limit"
	done
	for limit in shmmax=20000000 shmmax=30000000 shmall=5000 shmall=7500 shmmni=0 shmmni=1; do
		predicts $sysv "$limit"
	done
	for limit in shmmni=1 shmmni=2 shmmni=3 shmmax=20000 shmmax=1000000 shmmax=1048576 shmall=200 shmall=300 size=4k; do
		predicts $dynamic "$limit"
	done
	predicts $sysv,shared_buffers=256MB shmmax=268435456
	predicts $sysv,shared_buffers=256MB shmmax=300000000
	predicts $sysv,max_connections=2000 shmmax=100000000
	predicts $sysv,max_connections=2000 shmmax=130000000
	predicts $sysv,huge_pages=on
	predicts huge_pages=on
	predicts huge_pages=off,dynamic_shared_memory_type=mmap size=4k
	predicts min_dynamic_shared_memory=8MB size=64k
	predicts shared_buffers=4TB
	chmod 755 /dev/shm
	predicts ""
	chmod 1777 /dev/shm
	fixture shm 0 $((1000 * 4096)) 0600 >/dev/null
	predicts $sysv shmall=7000
	predicts "" shmmni=1
	assert_regex "$STARTS" '^[01]{37}$'
	[[ ${STARTS//1/} == 0000000000* && ${STARTS//0/} == 1111111111* ]]
}

@test "the estimate is never below the server's own, and within 10% or 8 MB" {
	make_cluster db
	local settings real estimate
	for settings in "" shared_buffers={128kB,16MB,1GB,24GB,900GB} max_connections={5,1000,20000} wal_buffers=1GB \
		max_{locks,pred_locks}_per_transaction={1074,1075,50000} max_prepared_transactions=5000 max_worker_processes=3000 \
		max_connections=3000,track_activity_query_size=100kB max_replication_slots=200000 min_dynamic_shared_memory=300MB \
		shared_preload_libraries=pg_stat_statements,pg_stat_statements.max=1100000 autovacuum_max_workers=900,max_wal_senders=900; do
		tr , '\n' <<<"$settings" >db/postgresql.auto.conf
		real=$(as "$BOB" postgres -D db -C shared_memory_size)
		estimate=$(area db)
		((estimate >= real && (estimate <= real + 8 || estimate * 10 <= real * 11))) || fail "$settings: $estimate for $real"
	done
}

@test "a cluster that runs or has crashed is not counted twice" {
	make_cluster db shared_memory_type=sysv shared_buffers=16MB
	set_limit kernel.shmmni 1
	set_limit kernel.shmall 8000
	start_cluster db
	expect 0 ipclimits check postgres db --probe
	assert_output --partial "The cluster is running"
	local -a children
	mapfile -t children < <(pgrep -P "$(head -1 db/postmaster.pid)")
	kill -STOP "${children[@]}"
	crash "$(head -1 db/postmaster.pid)"
	expect 1 ipclimits check postgres db -J
	assert_results "old backends=FAIL"
	crash "${children[@]}"
	expect 0 ipclimits check postgres db
	start_cluster db
	echo shared_buffers=64MB >db/postgresql.auto.conf
	expect 1 ipclimits check postgres db
}

@test "includes, postgresql.auto.conf and Debian's layout" {
	local etc=etc/postgresql/15/main data=var/lib/postgresql/15/main
	mkdir -p $etc/conf.d/folder.conf $data
	cat >$etc/postgresql.conf <<-EOT
		data_directory = '$WORK/$data'	# it's here
		Shared_Buffers 1GB
		log_line_prefix = '%m ''#'' \\' \\101'
		include_if_exists 'absent.conf'
		INCLUDE_DIR = 'conf.d'
	EOT
	assert_equal "$(area $data) $(area $etc) $(area $etc/postgresql.conf)" "1077 1077 1077"
	echo "include '../more.conf'" >$etc/conf.d/B.conf
	echo "shared_buffers = '1.5 GB'" >$etc/more.conf
	echo "shared_buffers = 9TB" | tee $etc/conf.d/{A.conf,z.conf.bak} >$etc/conf.d/.hidden.conf
	assert_equal "$(area $data)" 1602
	echo "shared_buffers = 0x4000" >$data/postgresql.auto.conf
	assert_equal "$(area $etc)" 144
	rm $data/postgresql.auto.conf
	assert_same_however_saved $etc/postgresql.conf area
}

@test "stock builds need no semaphores; old ones and Solaris do" {
	mkdir db
	: >db/postgresql.conf
	set_limit kernel.sem 17 135 32 128
	expect 0 ipclimits check postgres db --probe
	refute_output --regexp 'SEMM|WARN'
	echo 9.6 >db/PG_VERSION
	expect 1 ipclimits check postgres db
	echo "set shmsys:shminfo_shmmax=1000" >system
	local case
	for case in 13=8 15=8 18=11; do
		echo "${case%=*}" >db/PG_VERSION
		expect 1 ipclimits check postgres db --limits-from system -J
		assert_json '[.checks[] | select(.name | startswith("semm")).needed]' "[17,$((${case#*=} * 17)),${case#*=}]"
	done
}

@test "files that cannot be read are refused with the place and the cause" {
	local case
	for case in "shared_buffers = 128mb|shared_buffers needs" "shared_buffers = 128 MB|'MB' follows" "shared_buffers = 1|'1' is outside" \
		"shared_buffers = ''|shared_buffers needs" "shared_buffers = '1e99GB'|'1e99GB' is outside" "shared_buffers = 1.5GB|the value 1.5GB of" \
		"shared_buffers = 1e5|the value 1e5 of" "max_connections = 10MB|max_connections needs" \
		"shared_buffers =|'shared_buffers =' is not" "huge_pages = maybe|'maybe' is not a choice" "x = 'open|the quote" \
		"include 'bad.conf'|includes nest" "include_dir '.'|includes nest" "include 'absent'|cannot include" \
		"include_dir 'absent'|cannot include" "include '/dev/zero'|cannot include /dev/zero: not a regular file"; do
		printf '#\n%s\n' "${case%|*}" >bad.conf
		refused 2 "bad.conf:2: ${case#*|}" ipclimits check postgres bad.conf
	done
	: >empty.conf
	printf "include 'empty.conf'\n%.0s" {1..1100} >wide.conf
	refused 2 "more than 1000 files" ipclimits check postgres wide.conf
}
