#!/usr/bin/env bash
# Opens the game on a private world. With no display it writes a picture of the horizon instead.
# Usage: run.sh BIN_FOLDER [FARFIELD_ARGUMENT...]
set -euo pipefail

bin=${1:?usage: run.sh BIN_FOLDER [FARFIELD_ARGUMENT...]}
shift
if [[ -n ${DISPLAY:-}${WAYLAND_DISPLAY:-} ]]; then
    exec "$bin/farfield" "$@"
fi

picture=$(realpath "$bin/..")/horizon.png
echo "There is no display, so here is a picture instead of a window."
"$bin/farfield" --quality high --time 09:30 --screenshot "$picture" "$@"
echo "The horizon is in $picture"
