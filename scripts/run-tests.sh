#!/usr/bin/env bash
# Runs the given test programs and totals their results. Many mostly wait, for a timeout or a slow
# link, so two run on each core. The longest start first, so that none is left to run alone at the end.
set -euo pipefail

# How long each program last took, in whichever build.
durations=$(dirname "$0")/../build/test-seconds
export durations
mkdir -p "$durations"

duration_file() {
    local name=${1##*tests/}
    echo "$durations/${name//\//.}"
}

# Before a first run, those that start the real programs, draw or generate count as the longest.
longest_first() {
    local program guess
    for program in "$@"; do
        guess=0
        [[ ! $program =~ /(integration|render|trace|photo|gen)/ ]] || guess=30
        printf '%s %s\0' "$(cat "$(duration_file "$program")" 2>/dev/null || echo $guess)" "$program"
    done | sort -z -s -k 1,1nr | cut -z -d ' ' -f 2-
}

# Prints a program's result: one line if it passed, all its output if not.
run_one() {
    local started=$SECONDS
    if "$1" >"$1.log" 2>&1; then
        printf 'ok    %3d s  %s\n' $((SECONDS - started)) "$1"
        echo $((SECONDS - started)) >"$(duration_file "$1")"
        sed -n 's/^skipped/             &/p' "$1.log"
    else
        printf 'FAIL  %3d s  %s\n%s\n' $((SECONDS - started)) "$1" "$(cat "$1.log")"
        return 1
    fi
}
export -f duration_file run_one

status=0
# shellcheck disable=SC2016 # the inner shell expands $1
longest_first "$@" | xargs -0 -n 1 -P "${TEST_JOBS:-$((2 * $(nproc)))}" bash -c 'run_one "$1"' - || status=1
cat "${@/%/.log}" | awk -F '[:,] ' '
    /^[0-9]+%: Checks: / { run += $3; failed += $5 + $7 }
    END { printf "%d passed, %d failed\n", run - failed, failed }'
exit $status
