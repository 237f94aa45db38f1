#!/usr/bin/env bats
# --help, the man pages and the completions tell one story.

load helpers/harness

options_in_help() {
	"$1" --help | grep -oP '^ {2,6}\K(-\w(, )?)?(--[a-z-]+)?' | tr -s ', ' '\n' | sort -u
}

options_in_man() {
	grep '^\.It Fl ' "$REPO/man/$1.1" | sed -E 's/ (Ar|Ns|Cm|Op) .*//; s/^\.It Fl //' |
		tr -s ', ' '\n' | sed 's/^/-/' | sort -u
}

@test "--help, the man page and the three completions name the same options" {
	local program help
	for program in /run/bin/*; do
		program=${program##*/}
		help=$(options_in_help "$program")
		[[ $help == *--version* ]]
		assert_equal "$(options_in_man "$program")" "$help"
		assert_equal "$(grep -oP "compgen -W '\K[^']+" "$REPO/completions/bash/$program" | tr ' ' '\n' | sort -u)" "$help"
		assert_equal "$(grep -oP "^\t'\*\K--?[\w-]*\w" "$REPO/completions/zsh/_$program" | sort -u)" "$help"
		assert_equal "$(grep -oP "^complete -c \w+\K( -s \w)?( -l \S+)?" "$REPO/completions/fish/$program.fish" |
			sed 's/ -s /\n-/; s/ -l /\n--/' | grep . | sort -u)" "$help"
	done
}

@test "the completions are what the generator writes" {
	"$REPO/completions/generate" /run/bin fresh
	diff -r -x generate "$REPO/completions" fresh
}

@test "--help fits the screen and ends with examples, and --version names the kit" {
	local program
	for program in /run/bin/*; do
		succeeds "$program" --help
		assert_output --partial Examples:
		((${#lines[@]} <= 72))
		refute_line --regexp '.{81}'
		succeeds "$program" -V
		assert_output --regexp "^${program##*/} from ipckit [0-9.]+$"
	done
}

@test "the harness refuses the namespace that it was started in" {
	HARNESS_OUTER_IPC=$(readlink /proc/self/ns/ipc) refused 1 "refusing to run" harness_setup
}
