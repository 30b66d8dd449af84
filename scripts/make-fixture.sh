#!/usr/bin/env bash
# Plays a little on a new world, to make the fixture of a save format that later versions must still
# read. A released format's fixture is never made again.
# Usage: make-fixture.sh 1|2 [OUT.db]
set -euo pipefail
cd "$(dirname "$0")/.."

format=${1:?name the save format: 1 or 2}
out=${2:-tests/fixtures/format-$format.db}
bin=build/bin
make server $bin/farfield-bot
scratch=$(mktemp -d)
world=$scratch/world.db
trap 'rm -rf "$scratch"' EXIT

coproc server {
    exec $bin/farfield-server --world "$world" --seed -20260501 --port 0 \
        --set default_role=operator --set fourth_axis=on </dev/null
}
server_pid=$!
trap 'kill "$server_pid"; rm -rf "$scratch"' EXIT
read -r _ _ address <&"${server[0]}"

$bin/farfield-bot "$address" --name Builder --reach 64 >/dev/null <<'END'
fill -40 2020 -40 39 2020 39 brick
fill -1 -1000 -1 0 -999 0 gold
set 1048575 2047 524287 red_3
set 5 2021 5 marble
say /undo
tp -12.5 2030 7.25
END
$bin/farfield-bot "$address" --name vandal --reach 64 >/dev/null <<'END'
fill 0 2020 0 3 2020 3 air
fill 10 2020 10 11 2020 11 mud
END
if ((format == 2)); then
    # The dig is in real ground, so that undoing it shows whether that is still the same.
    $bin/farfield-bot "$address" --name Rover --reach 64 >/dev/null <<'END'
tp 3.5 2030 0.5 -1048576
set 3 2025 0 lamp
shift 5
turn
tp 3.5 2030 0.5 70
fill -2 2024 9 40 2024 9 glass
fill 100 -1024 0 101 2000 1 air
say /sphere 50%gold,marble 2
say /undo
say /redo
say /claim 4
say /trust Builder
END
fi
kill "$server_pid"
trap 'rm -rf "$scratch"' EXIT
wait "$server_pid"

$bin/farfield-save rollback "$world" --edit 7
$bin/farfield-save export "$world" "$scratch/cube.vox" --box -1,-1000,-1,0,-999,0
$bin/farfield-save import "$world" "$scratch/cube.vox" --at 100,2030,100
$bin/farfield-save backup "$world" "$scratch/fixture.db"
mv "$scratch/fixture.db" "$out"
