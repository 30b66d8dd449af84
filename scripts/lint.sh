#!/usr/bin/env bash
# Runs the linters on the given files and folders, or on the whole tree, and reports every fault.
# Usage: lint.sh [PATH...]
set -euo pipefail

paths=()
for path in "$@"; do
    paths+=("$(realpath -e "$path")")
done
cd "$(dirname "$0")/.."

# Prints the chosen files that match a pattern, including new ones that git has not been told of.
files() {
    git ls-files --cached --others --exclude-standard -- "${paths[@]}" | sort -u |
        while read -r file; do
            if [[ -f $file && $file =~ $1 ]]; then echo "$file"; fi
        done
}

# Prints a hash of all that clang-tidy's verdict on a file depends on.
# Usage: tidy_key FILE FLAG...
tidy_key() {
    set -o pipefail
    cc -M -MT '' "${@:2}" "$1" | tr -d '\\:' |
        xargs sha1sum .clang-tidy scripts/lint.sh build/lint/{lint-flags,tidy-version} | sha1sum |
        cut -d ' ' -f 1
}

# Prints clang-tidy's findings for one file, all at once so that parallel runs do not mix. A file
# that has passed is not examined again until it, or something that it includes, changes.
tidy_one() {
    local flags options=() output passed
    mapfile -t flags <build/lint/lint-flags
    passed=build/lint/passed/$(tidy_key "$1" "${flags[@]}") || return 1
    [[ ! -e $passed ]] || return 0
    # Check's assertions end a test, which the analyser cannot see, and its macros are long.
    [[ $1 != tests/* ]] || options=('--checks=-clang-analyzer-*,-readability-redundant-declaration')
    # The analyser chases pointers through hundreds of megabytes, which huge pages speed up.
    output=$(GLIBC_TUNABLES=glibc.malloc.hugetlb=1 \
        clang-tidy --quiet "${options[@]}" "$1" -- "${flags[@]}" 2>&1) && touch "$passed" && return
    grep -v 'warnings\? generated' <<<"$output"
    return 1
}
export -f tidy_key tidy_one

failed=()
# Usage: check NAME PATTERN XARGS_ARGUMENT...
check() {
    files "$2" | xargs --no-run-if-empty --delimiter '\n' "${@:3}" || failed+=("$1")
}

make -s BUILD=build/lint lint-flags # a folder of its own, so that a build may run meanwhile
mkdir -p build/lint/passed
clang-tidy --version >build/lint/tidy-version
scripts/check-layout.sh || failed+=(layout)
check clang-format '\.[ch]$' clang-format --dry-run --Werror
# SC2317 takes exported functions and trap handlers for dead code.
check shellcheck '\.sh$|^\.ci/run$' shellcheck --external-sources --exclude SC2317
check flake8 '\.py$' /usr/bin/python3 -m flake8
check mypy '\.py$' /usr/bin/python3 -m mypy --cache-dir build/mypy --no-error-summary \
    --ignore-missing-imports --disallow-untyped-defs --scripts-are-modules
# shellcheck disable=SC2016 # the inner shell expands $1
check clang-tidy '\.c$' -n 1 -P "$(nproc)" bash -c 'tidy_one "$1"' -

if ((${#failed[@]})); then
    echo "lint failed: ${failed[*]}" >&2
    exit 1
fi
echo "lint passed"
