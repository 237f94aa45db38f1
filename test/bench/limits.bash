# ipclimits.
# shellcheck shell=bash

fill_tables
RUNS=5 compare "Limits with full tables: lsipc / ipclimits" "$theirs/lsipc" "$ours/ipclimits" at-least 10
