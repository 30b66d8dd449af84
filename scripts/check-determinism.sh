#!/usr/bin/env bash
# Builds the generator with each compiler, optimisation level and architecture, runs each code path
# that it has, and compares what it generates with the golden hashes.
set -euo pipefail
cd "$(dirname "$0")/.."

golden=(tests/fixtures/generator-1.txt tests/fixtures/generator-1-slices.txt)
sources=(tests/tools/generator_hashes.c server/gen/*.c server/gen/kernel/*.c
    server/land/base_land.c common/{chunk,coords,error,log,material,memory,text,world_height}.c)
flags=(-std=c17 -D_GNU_SOURCE -I. -pthread -ffp-contract=off -fno-math-errno)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for tool in gcc clang aarch64-linux-gnu-gcc qemu-aarch64; do
    if ! command -v "$tool" >/dev/null; then
        echo "$tool is missing: run scripts/setup.sh ci" >&2
        exit 1
    fi
done

# Usage: check COMPILER LEVEL RUNNER PATH:THREADS...
check() {
    local compiler=$1 level=$2 runner=$3 program=$scratch/$1$2 run
    shift 3
    "$compiler" "${flags[@]}" "$level" -static -o "$program" "${sources[@]}" -lm
    for run in "$@"; do
        export FARFIELD_SIMD=${run%:*}
        if ! { "$runner" "$program" "${run#*:}" && "$runner" "$program" "${run#*:}" slices; } \
            2>"$program.log" | diff -u <(cat "${golden[@]}") -; then
            cat "$program.log" >&2
            echo "FAIL  $compiler $level $run" >&2
            return 1
        fi
        # A processor that lacks a path runs a narrower one, so this names the one that ran.
        echo "ok    $compiler $level, $(head -n 1 "$program.log"), threads: ${run#*:}"
    done
}

{
    check gcc -O0 env scalar:2 avx2:1 avx512:1
    check gcc -O3 env scalar:1 avx2:4 avx512:1
    check clang -O3 env scalar:1 avx2:1 avx512:4
} &
native=$!
{
    check clang -O0 env scalar:2 avx2:1 avx512:1
    check aarch64-linux-gnu-gcc -O3 qemu-aarch64 scalar:2
} &
others=$!

status=0
wait "$native" || status=1
wait "$others" || status=1
exit $status
