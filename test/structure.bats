#!/usr/bin/env bats
# scripts/check-library, on a small project with one fault at a time.

load helpers/harness

setup() {
	harness_setup
	require_program cc
	put lib/base/add.c 'int add(int a, int b) { return a + b; }'
	put lib/base/pid.c '#include <unistd.h>' 'int pid(void) { return getpid(); }'
	put lib/verdict/judge.c '#include "base/add.h"' 'int add(int, int); int judge(void) { return add(1, 2); }'
	put cmd/ipcs/main.c '#include "verdict/judge.h"' 'int judge(void); int main(void) { return judge(); }'
}

# Writes a source file of these lines and empty headers for it, and compiles it where CMake would.
put() {
	local object=build/${1%%/*}/CMakeFiles/target.dir/${1#*/}.o header
	mkdir -p "$(dirname "$1")" "$(dirname "$object")"
	printf '%s\n' "${@:2}" >"$1"
	while read -r header; do
		install -D /dev/null "include/$header"
	done < <(sed -n 's/^#include "\(.*\)"/\1/p' "$1")
	cc -Iinclude -c "$1" -o "$object"
}

assert_fault() {
	run -1 "$REPO/scripts/check-library" build .
	assert_output "$1"
}

@test "a sound project passes" {
	run -0 "$REPO/scripts/check-library" build .
	assert_output ""
}

@test "an include of a higher layer" {
	put lib/base/up.c '#include "verdict/judge.h"'
	assert_fault "lib/base/up.c includes verdict/judge.h, against the layers"
}

@test "the library includes the commands' code" {
	put lib/placement/up.c '#include "common/output/out.h"'
	assert_fault "lib/placement/up.c includes common/output/out.h, against the layers"
}

@test "a program includes another" {
	put cmd/ipcrm/main.c '#include "ipcs/views.h"'
	assert_fault "cmd/ipcrm/main.c includes ipcs/views.h, against the layers"
}

@test "a new folder must be given its layer" {
	put lib/extra/new.c '#include "base/add.h"'
	assert_fault "lib/extra/new.c is in no layer"
}

@test "a system call in a pure folder" {
	put lib/capacity/check.c '#include <unistd.h>' 'int check(void) { return getuid(); }'
	assert_fault "lib/capacity/check.c calls getuid, but a pure folder may make no system call"
}

@test "a system call that a pure folder makes through another file" {
	put lib/verdict/rules.c 'int pid(void); int rule(void) { return pid(); }'
	assert_fault "lib/verdict/rules.c -> lib/base/pid.c calls getpid, but a pure folder may make no system call"
}

@test "two files that call each other" {
	put lib/proc/a.c 'int b(void); int a(void) { return b(); }'
	put lib/proc/b.c 'int a(void); int b(void) { return a(); }'
	assert_fault "lib/proc/a.c is one of several files that call each other
lib/proc/b.c is one of several files that call each other"
}

@test "a library that exits" {
	put lib/ipc/die.c '#include <stdlib.h>' 'void die(void) { exit(1); }'
	assert_fault "lib/ipc/die.c uses exit, but the library may not print or exit"
}

@test "a writable global in the library" {
	put lib/ipc/state.c 'int calls = 1;'
	assert_fault "lib/ipc/state.c has writable globals"
}

@test "a file that was not built is no pass" {
	touch lib/verdict/new.c
	assert_fault "lib/verdict/new.c has not been built"
}
