#!/usr/bin/env bash
# Runs libFuzzer programs one after another, each in a folder of its own that keeps its corpus.
# Usage: run-fuzzers.sh SECONDS FOLDER PROGRAM...
set -euo pipefail

status=0
for program in "${@:3}"; do
    program=$(realpath "$program")
    name=$(basename "$program")
    folder=$2/$name
    mkdir -p "$folder/corpus"
    if (cd "$folder" && FUZZ_SEEDS=corpus UBSAN_OPTIONS=print_stacktrace=1 "$program" \
        -max_total_time="$1" -timeout=60 -malloc_limit_mb=512 -close_fd_mask=2 corpus >log 2>&1); then
        echo "ok    $name: $(grep -E '^#[0-9]+\s+DONE' "$folder/log" | tr -s '\t ' ' ')"
    else
        echo "FAIL  $name: the input and the log are in $folder"
        tail -n 60 "$folder/log"
        status=1
    fi
done
exit $status
