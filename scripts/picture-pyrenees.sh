#!/usr/bin/env bash
# Takes docs/images/pyrenees.jpg again, with the programs in build/bin. It needs the SRTM tile
# N42E001, which docs/lands.md says where to get, and the packages of `scripts/setup.sh docs`.
# Usage: picture-pyrenees.sh TILE
set -euo pipefail

tile=${1:?usage: $0 N42E001.hgt.zip}
top=$(dirname "$0")/..
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch

"$top/build/bin/farfield-create" "$scratch/pyrenees.db" --elevation "$tile"
"$top/build/bin/farfield" --world "$scratch/pyrenees.db" --pos geo:42.66667,1.39833,3170 \
    --look 205,-6 --time 17:25 --fov 44 --quality ultra --set ring_chunks=14 --size 2400x1080 \
    --screenshot "$scratch/pyrenees.png"
convert "$scratch/pyrenees.png" -resize 1600x -strip -quality 85 "$top/docs/images/pyrenees.jpg"
