# tstshm. The machine must be willing to commit 16 GiB.
# shellcheck shell=bash

RUNS=100 compare "tstshm: trying 16 GiB / 16 MiB" "$ours/tstshm -t 16G" "$ours/tstshm -t 16M" at-most 3
row "tstshm, trying 16 GiB: peak memory / 10 MB" "$(peak_kib "$ours/tstshm" -t 16G)" 9765 at-most 1 KiB
