#!/usr/bin/env bash
# Takes each picture of tests/fixtures/driver-scenes.txt on llvmpipe and on zink, and compares them.
# Zink poses as a GPU, so that the game draws as it does for players. It needs no display.
# The pictures are kept in build/drivers. Name some to take only those.
# Usage: check-drivers.sh [NAME...]
set -euo pipefail
cd "$(dirname "$0")/.."

bin=$PWD/build/bin
out=$PWD/build/drivers
scratch=$(mktemp -d)
server_pid=""
trap '[[ -z $server_pid ]] || kill "$server_pid"; wait; rm -rf "$scratch"' EXIT
export XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch LIBGL_ALWAYS_SOFTWARE=1
export MESA_SHADER_CACHE_DIR=${MESA_SHADER_CACHE_DIR:-$PWD/build/shader-cache}
unset DISPLAY WAYLAND_DISPLAY
mkdir -p "$out"

llvmpipe=(GALLIUM_DRIVER=llvmpipe)
# With its name hidden, zink is known by the Vulkan driver that the loader says it has opened.
zink=(GALLIUM_DRIVER=zink MESA_LOADER_DRIVER_OVERRIDE=zink force_gl_renderer=GPU VK_LOADER_DEBUG=driver
    "VK_ICD_FILENAMES=/usr/share/vulkan/icd.d/lvp_icd.$(uname -m).json")

# Usage: fail PICTURE WHY
fail() {
    echo "FAIL  $1: $2" >&2
    tail -n 20 "$out/$1.log" >&2
    exit 1
}

# Usage: take PICTURE VARIABLE... PROGRAM ARGUMENT...
take() {
    rm -f "$out/$1.png"
    env FARFIELD_QUALITY=low FARFIELD_SIZE=320x180 "${@:2}" >"$out/$1.log" 2>&1 </dev/null ||
        fail "$1" "the game failed"
    ! grep -q ' error: ' "$out/$1.log" || fail "$1" "$(grep -m 1 ' error: ' "$out/$1.log")"
}

# Usage: check NAME PERCENT FARFIELD_ARGUMENT...
check() {
    local name=$1 game=("$bin/farfield" "$address" "${@:3}") output=--screenshot difference
    [[ " $* " == *" --time "* ]] || game+=(--time 12:00)
    [[ " $* " != *" --samples "* ]] || output=--photo
    take "$name-llvmpipe" "${llvmpipe[@]}" "${game[@]}" "$output" "$out/$name-llvmpipe.png"
    take "$name-zink" "${zink[@]}" "${game[@]}" "$output" "$out/$name-zink.png"
    grep -q 'drawing with .*llvmpipe' "$out/$name-llvmpipe.log" ||
        fail "$name-llvmpipe" "llvmpipe did not draw it"
    { grep -q 'drawing with GPU' "$out/$name-zink.log" &&
        grep -q 'Using .* with driver.*libvulkan_lvp' "$out/$name-zink.log"; } ||
        fail "$name-zink" "zink did not draw it as a GPU: is mesa-vulkan-drivers installed?"

    (($(identify -format %k "$out/$name-llvmpipe.png") > 16)) ||
        fail "$name-llvmpipe" "the picture is blank"
    difference=$(convert "$out/$name"-{llvmpipe,zink}.png -metric RMSE -compare \
        -format '%[distortion]' info: | awk '{ printf "%.2f", 100 * $1 }')
    awk "BEGIN { exit !($difference <= $2) }" ||
        fail "$name-zink" "it differs from llvmpipe's by $difference%, and may by $2%: see $out"
    echo "ok    $name: the drivers differ by $difference%"
}

# Usage: check_renderers NAME PERCENT FARFIELD_ARGUMENT...
check_renderers() {
    local name=$1 renderer difference
    for renderer in raster trace; do
        take "$name-$renderer" "${zink[@]}" "$bin/farfield" "$address" "${@:3}" --debug-view holes \
            --renderer "$renderer" --screenshot "$out/$name-$renderer.png"
    done
    difference=$(convert "$out/$name"-{raster,trace}.png -fill black +opaque magenta -fill white \
        -opaque magenta -compose difference -composite -format '%[fx:100*mean]' info:)
    awk "BEGIN { exit !($difference <= $2) }" ||
        fail "$name-trace" "$difference% of its pixels are sky for one renderer only: see $out"
    echo "ok    $name: on zink, $difference% of pixels are sky for one renderer only"
}

mkfifo "$scratch/announcement"
"$bin/farfield-server" --world "$scratch/world.db" --seed 1 --port 0 --set default_role=operator \
    --set log_level=warning </dev/null >"$scratch/announcement" &
server_pid=$!
read -r _ _ address <"$scratch/announcement"

taken=0
while read -r -a row; do
    if [[ ${row[0]} == '>' ]]; then
        "$bin/farfield-server" ctl --world "$scratch/world.db" "${row[@]:1}" >/dev/null
    elif [[ $# == 0 || " $* " == *" ${row[0]} "* ]]; then
        if [[ ${row[0]} == both-* ]]; then check_renderers "${row[@]}"; else check "${row[@]}"; fi
        taken=$((taken + 1))
    fi
done < <(grep -v '^\s*\(#\|$\)' tests/fixtures/driver-scenes.txt)
if ((taken == 0 || taken < $#)); then
    echo "$0: not all of '$*' are in tests/fixtures/driver-scenes.txt" >&2
    exit 2
fi
