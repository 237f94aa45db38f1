# Comparison with the installed util-linux.
# shellcheck shell=bash

require_util_linux() {
	[[ $(/usr/bin/ipcs -V 2>&1) == *util-linux* ]] || skip "util-linux's ipcs is not in /usr/bin"
}

# same PROGRAM ARGUMENT...: stdout, status and the first line of stderr match.
# The words of WRAP, if any, go in front of both commands.
same() {
	local ours=0 theirs=0 our_line='' their_line=''
	# shellcheck disable=SC2086 # a list of words
	${WRAP-} "$@" >ours.out 2>ours.err || ours=$?
	# shellcheck disable=SC2086
	${WRAP-} env PATH=/usr/bin "$@" >theirs.out 2>theirs.err || theirs=$?
	read -r our_line <ours.err || true
	read -r their_line <theirs.err || true
	if ! cmp -s ours.out theirs.out || [[ $ours != "$theirs" || $our_line != "$their_line" ]]; then
		fail "${WRAP-} $*: status $ours against $theirs
$(diff ours.out theirs.out | cat -A)
$(diff ours.err theirs.err)"
	fi
}
