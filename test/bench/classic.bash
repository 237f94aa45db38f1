# The classic programs.
# shellcheck shell=bash

RUNS=200 compare "No objects: ipcs / util-linux" "$ours/ipcs" "$theirs/ipcs" at-most 1.15

fixture sem 0 1 0600 >/dev/null
one=$(RUNS=200 seconds "$ours/ipcs -s -i 0" "$ours/ipcs -V")
"$ours/ipcrm" -a
fill_tables
last=$(awk 'END { print $2 }' /proc/sysvipc/sem)
many=$(RUNS=200 seconds "$ours/ipcs -s -i $last" "$ours/ipcs -V")
# Taken at different moments, so each is scaled by a call that reads no object.
row "\`ipcs -s -i\`: full tables / one set" "$(jq -n "${many% *} * ${one#* } / ${many#* }")" "${one% *}" at-most 1.15

compare "\`ipcs -s -i\`, last set: util-linux / ipcs" "$theirs/ipcs -s -i $last" "$ours/ipcs -s -i $last" at-least 6
RUNS=6 compare "Full listing: ipcs / cat" "$ours/ipcs" "cat $(echo /proc/sysvipc/*)" at-most 1.5
RUNS=2 compare "Full listing: util-linux / ipcs" "$theirs/ipcs" "$ours/ipcs" at-least 10
RUNS=1 compare "\`ipcs -c\`: util-linux / ipcs" "$theirs/ipcs -c" "$ours/ipcs -c" at-least 30
row "Full listing, peak memory: ipcs / util-linux" "$(peak_kib "$ours/ipcs")" "$(peak_kib "$theirs/ipcs")" at-most 1 KiB

"$ours/ipcrm" -a
export -f fill_tables
PREPARE="bash -c fill_tables" compare "\`ipcrm -a\`: ipcrm / util-linux" "$ours/ipcrm -a" "$theirs/ipcrm -a" at-most 1
