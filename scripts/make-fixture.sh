#!/usr/bin/env bash
# Plays a little on a new world, to make the fixture that later versions must still read.
# A released format's fixture is never made again.
# Usage: make-fixture.sh [OUT.db]
set -euo pipefail
cd "$(dirname "$0")/.."

out=${1:-tests/fixtures/format-1.db}
bin=build/bin
make server $bin/farfield-bot
scratch=$(mktemp -d)
world=$scratch/world.db
trap 'rm -rf "$scratch"' EXIT

coproc server {
    exec $bin/farfield-server --world "$world" --seed -20260501 --port 0 \
        --set default_role=operator </dev/null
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
kill "$server_pid"
trap 'rm -rf "$scratch"' EXIT
wait "$server_pid"

$bin/farfield-save rollback "$world" --edit 7
$bin/farfield-save export "$world" "$scratch/cube.vox" --box -1,-1000,-1,0,-999,0
$bin/farfield-save import "$world" "$scratch/cube.vox" --at 100,2030,100
$bin/farfield-save backup "$world" "$scratch/fixture.db"
mv "$scratch/fixture.db" "$out"
