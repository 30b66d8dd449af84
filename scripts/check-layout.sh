#!/usr/bin/env bash
# Checks what is at the top of the tree, and which folders include which.
set -euo pipefail
cd "$(dirname "$0")/.."

status=0
# Usage: forbid RULE PATTERN FOLDER...
forbid() {
    local found
    found=$(find "${@:3}" -name '*.[ch]' -exec grep -HnP "^\s*#\s*include\s*$2" {} + 2>/dev/null || true)
    if [[ -n $found ]]; then
        printf '%s:\n%s\n' "$1" "$found" >&2
        status=1
    fi
}

forbid "common includes nothing else of ours" '"(?!common/)' common
forbid "proto includes only common" '"(?!common/|proto/)' proto
forbid "server includes only common and proto" '"(?!common/|proto/|server/)' server
forbid "client includes only common and proto" '"(?!common/|proto/|client/)' client
forbid "our headers are included in quotes, by their path from the top" \
    '(<(common|proto|server|client|tests)/|".*\.\./)' common proto server client tests
forbid "only the window's side of the client uses SDL or OpenGL" \
    '[<"](SDL|glad/|GL/|EGL/|client/(game|launcher|measure|screens|session|settings|ui|render)/|client/globe/globe\.h)' \
    common proto server client/core client/mesh client/near client/light client/occlusion client/bot

scripts/include_circles.py common proto server client tests || status=1

strays=$(git ls-files --cached --others --exclude-standard | cut -d/ -f1 | sort -u |
    grep -vxE '\..*|README\.md|Makefile|server|client|common|proto|shaders|tests|scripts|data|docs' || true)
if [[ -n $strays ]]; then
    printf 'these do not belong at the top of the tree:\n%s\n' "$strays" >&2
    status=1
fi
exit $status
