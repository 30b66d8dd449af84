#!/usr/bin/env bash
# Takes the pictures of docs/fourth-axis.md again, by playing the game in build/bin. It needs the
# packages of `scripts/setup.sh docs`, and no display.
set -euo pipefail
cd "$(dirname "$0")/.."

bin=$PWD/build/bin
scratch=$(mktemp -d)
children=()
trap 'kill "${children[@]}" 2>/dev/null; wait; rm -rf "$scratch"' EXIT
export XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch
unset WAYLAND_DISPLAY

# Usage: await FILE TEXT
await() {
    timeout 120 bash -c "until grep -qs '$2' '$1'; do sleep 0.1; done"
}

# Waits for the screen to change so many times, and keeps it. Usage: grab NAME FRAMES
grab() {
    for ((frame = 0; frame < $2; frame++)); do
        cp "$scratch/Xvfb_screen0" "$scratch/$1.xwd"
        while cmp -s "$scratch/Xvfb_screen0" "$scratch/$1.xwd"; do sleep 0.02; done
    done
    cp "$scratch/Xvfb_screen0" "$scratch/$1.xwd"
}

# Works the keys, and waits for the land that this brings.
play() {
    : >"$scratch/game.log"
    xdotool "$@"
    await "$scratch/game.log" "view is complete"
}

# Usage: publish NAME PART...
publish() {
    local parts=("${@:2}")
    (cd "$scratch" && convert "${parts[@]/%/.xwd}" -bordercolor white -border 2x0 +append \
        -strip -quality 88 "$OLDPWD/docs/images/$1.jpg")
    echo "wrote docs/images/$1.jpg"
}

Xvfb -displayfd 1 -screen 0 560x440x24 -nolisten tcp -noreset -nocursor -fbdir "$scratch" \
    >"$scratch/display" 2>/dev/null &
children+=($!)
"$bin/farfield-server" --world "$scratch/world.db" --seed 6 --port 0 --set fourth_axis=on \
    --set default_role=operator </dev/null >"$scratch/server.log" 2>&1 &
children+=($!)
await "$scratch/display" .
await "$scratch/server.log" "listening on"
DISPLAY=:$(<"$scratch/display")
export DISPLAY
address=$(sed -n 's/^listening on //p' "$scratch/server.log")

# A terrace over the spawn in seven slices, with a wall that has a door at w = 2 alone.
read -r x y z < <(echo where | "$bin/farfield-bot" "$address" --reach 64 |
    awk -F '[:,]' '{ for (i = 1; i < NF; i++) at[$i] = $(i + 1) }
        END { printf "%d %d %d\n", at["\"x\""], at["\"y\""] + 30, at["\"z\""] }')
for w in -3 -2 -1 0 1 3 2; do
    echo "tp $((x + 3)) $y $((z - 4)) $w"
    echo "fill $((x - 7)) $((y - 1)) $((z - 12)) $((x + 7)) $((y - 1)) $((z + 3)) marble"
    echo "fill $((x - 7)) $y $((z - 6)) $((x + 7)) $((y + 3)) $((z - 6)) stone_brick"
done >"$scratch/script"
printf '%s\n' "fill $((x - 1)) $y $((z - 6)) $((x + 1)) $((y + 2)) $((z - 6)) air" \
    "set $x $y $((z - 9)) gold" "sleep 600" >>"$scratch/script"
"$bin/farfield-bot" "$address" --name mason --reach 64 <"$scratch/script" >/dev/null &
children+=($!)

"$bin/farfield" "$address" --name visitor --quality low --size 560x440 --time 10:00 --look 0,-2 \
    --pos "$x,$((y + 2)),$z" --set ui_scale=1 2>>"$scratch/game.log" &
children+=($!)
await "$scratch/game.log" "view is complete"
grab wall 4
xdotool keydown q
grab peek 10
xdotool keyup q
play key x
play key x
grab door 4
publish fourth-axis-door wall peek door

xdotool type --delay 0 "/tp ~ ~120 ~"
play key Return
grab before 4
xdotool key r
grab folding 3
await "$scratch/game.log" "view is complete"
grab turned 40
publish fourth-axis-turn before folding turned
