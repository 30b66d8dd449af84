#!/usr/bin/env bash
# Runs the given test programs, one per core, and totals their results.
set -euo pipefail

# Prints a program's result: one line if it passed, all its output if not.
run_one() {
    local started=$SECONDS
    if "$1" >"$1.log" 2>&1; then
        printf 'ok    %3d s  %s\n' $((SECONDS - started)) "$1"
    else
        printf 'FAIL  %3d s  %s\n%s\n' $((SECONDS - started)) "$1" "$(cat "$1.log")"
        return 1
    fi
}
export -f run_one

status=0
# shellcheck disable=SC2016 # the inner shell expands $1
printf '%s\0' "$@" | xargs -0 -n 1 -P "$(nproc)" bash -c 'run_one "$1"' - || status=1
cat "${@/%/.log}" | awk -F '[:,] ' '
    /^[0-9]+%: Checks: / { run += $3; failed += $5 + $7 }
    END { printf "%d passed, %d failed\n", run - failed, failed }'
exit $status
