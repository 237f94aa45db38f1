# Usage: type.zsh SHELL SETUP LINE...
# Types each line and a tab at an interactive shell, and prints what they became, with "|" between.
zmodload zsh/zpty
zpty shell "TERM=dumb ${1}"
zpty -w shell "$2"
for line in "${@:3}"; do
	# Control-A goes to the start, where an echo turns the line into output.
	zpty -w shell "$line"$'\t\x01'"echo >>typed "
done
zpty -w shell 'echo "fin"ished'
zpty -r shell rest '*finished*'
zpty -d shell
paste -sd'|' typed
