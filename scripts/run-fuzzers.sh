#!/usr/bin/env bash
# Runs libFuzzer programs, one per core, each in a folder of its own that keeps its corpus.
# Usage: run-fuzzers.sh SECONDS FOLDER PROGRAM...
set -euo pipefail

# Usage: run_one SECONDS FOLDER PROGRAM
run_one() {
    local program name folder
    program=$(realpath "$3")
    name=$(basename "$program")
    folder=$2/$name
    mkdir -p "$folder/corpus"
    if (cd "$folder" && FUZZ_SEEDS=corpus UBSAN_OPTIONS=print_stacktrace=1 "$program" \
        -max_total_time="$1" -timeout=60 -malloc_limit_mb=512 -close_fd_mask=2 corpus >log 2>&1); then
        echo "ok    $name: $(grep -E '^#[0-9]+\s+DONE' "$folder/log" | tr -s '\t ' ' ')"
    else
        printf 'FAIL  %s: the input and the log are in %s\n%s\n' "$name" "$folder" \
            "$(tail -n 60 "$folder/log")"
        return 1
    fi
}
export -f run_one

# shellcheck disable=SC2016 # the inner shell expands $@
printf '%s\0' "${@:3}" | xargs -0 -n 1 -P "$(nproc)" bash -c 'run_one "$@"' - "$1" "$2" || exit 1
