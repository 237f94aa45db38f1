#!/usr/bin/env bats
# The completions, in the three shells themselves.

load helpers/harness

setup() {
	harness_setup
	export HOME=$WORK
	make_objects shm 0 1 0600 sem 0 1 0600 remove sem 0x2a 1 0600
	touch /dev/shm/cache init.ora
}

# Types each line and a tab at an interactive shell, and prints the lines as they then stand.
typed_at() {
	zsh -f "$REPO/test/helpers/type.zsh" "$@"
}

LINES_TYPED=("ipcrm -s " "ipcrm -S " "ipcrm sem " "ipcs --owner ali" "ipcs --output id,nat" "ipcs --orp" "ipcrm --posix-shmem "
	"ipclimits explain ORA-2715" "ipclimits check po" "ipclimits check oracle ini" "tstshm --model=co" "ipcs --state live,st")
LINES_DONE="ipcrm -s 1|ipcrm -S 0x0000002a|ipcrm sem 1|ipcs --owner alice-has-a-long-name|ipcs --output id,nattch|ipcs --orphans|\
ipcrm --posix-shmem /cache|ipclimits explain ORA-2715|ipclimits check postgres|ipclimits check oracle init.ora|tstshm --model=contiguous|ipcs --state live,stale"

@test "bash" {
	require_program zsh
	run typed_at "bash --norc" "for f in $REPO/completions/bash/*; do . \$f; done" "${LINES_TYPED[@]}" "ipclimits explain AH"
	assert_output "$LINES_DONE|ipclimits explain AH00023"
}

@test "zsh" {
	require_program zsh
	run typed_at "zsh -f" "fpath=($REPO/completions/zsh \$fpath); autoload compinit; compinit -uD; bindkey -e" "${LINES_TYPED[@]}" "ipclimits explain AH"
	assert_output "$LINES_DONE|ipclimits explain AH00023"
}

offered() {
	fish --no-config -c "for f in $REPO/completions/fish/*; source \$f; end; complete -C '$1'" | cut -f1 | xargs
}

@test "fish" {
	require_program fish
	local case
	for case in "ipcrm -s |1" "ipcrm -S |0x0000002a" "ipcrm sem |1" "ipcs --owner alice|alice-has-a-long-name" "ipcs --output id,nat|id,nattch" \
		"ipcs --orp|--orphans" "ipcrm --posix-shmem |/cache" "ipclimits explain ORA-2715|ORA-27154 ORA-27157" \
		"ipclimits check po|postgres" "ipclimits check oracle ini|init.ora" "tstshm --model=co|--model=contiguous"; do
		assert_equal "${case%|*}|$(offered "${case%|*}")" "$case"
	done
}
