#!/usr/bin/env bash
# Takes the pictures in docs/images again, with the programs in build/bin. Name some to take only
# those. It needs the packages of `scripts/setup.sh docs`, and no display.
# Usage: screenshots.sh [horizon|dawn|telescope|town|interior|cave|globe|playing|chat|worlds|materials|settings|
#     castle|toolbox]...
set -euo pipefail
cd "$(dirname "$0")/.."

seed=6
bin=$PWD/build/bin
images=$PWD/docs/images
scratch=$(mktemp -d)
children=()

clean_up() {
    for pid in "${children[@]}"; do
        kill "$pid" 2>/dev/null || true
        wait "$pid" 2>/dev/null || true
    done
    rm -rf "$scratch"
}
trap clean_up EXIT

# The user's own settings and worlds stay out of it.
export XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch
unset WAYLAND_DISPLAY
mkdir -p "$images"

# Usage: await FILE TEXT
await() {
    for _ in {1..1200}; do
        if grep -qs "$2" "$1"; then return; fi
        sleep 0.1
    done
    echo "$0: \"$2\" never came: $(cat "$1")" >&2
    exit 1
}

# Usage: publish FILE NAME WIDTH
publish() {
    convert "$1" -resize "$3x" -strip -quality 85 "$images/$2.jpg"
    echo "wrote docs/images/$2.jpg"
}

# Prints "X Y Z YAW" for a point so many metres from a newcomer's eye, and the way that they face.
# Usage: from_spawn AHEAD RIGHT UP
from_spawn() {
    "$bin/farfield" --seed $seed --reach 64 --size 16x16 --screenshot "$scratch/probe.png" 2>&1 |
        awk -F '[ ,]' -v ahead="$1" -v right="$2" -v up="$3" '/ wrote / {
            yaw = $(NF-1); east = sin(yaw / 57.2958); north = cos(yaw / 57.2958)
            printf "%.0f %.0f %.0f %s\n", $(NF-5) + ahead * east + right * north, $(NF-4) + up,
                $(NF-3) - ahead * north + right * east, yaw }'
}

# Usage: landscape NAME METRES_ABOVE_SPAWN PITCH FARFIELD_ARGUMENT...
landscape() {
    read -r x y z yaw < <(from_spawn 0 0 "$2")
    "$bin/farfield" --seed $seed --quality ultra --size 2400x1080 --fov 55 --pos "$x,$y,$z" \
        --look "$yaw,$3" "${@:4}" --screenshot "$scratch/$1.png"
    publish "$scratch/$1.png" "$1" 1600
}

# Prints the commands of a bot that builds a tower, and then waits in front of it.
tower_script() {
    read -r x y z _ < <(from_spawn 34 14 0)
    echo "fill $((x - 2)) $((y - 40)) $((z - 2)) $((x + 2)) $((y + 5)) $((z + 2)) stone_brick"
    for step in 0 1 2 3; do
        local half=$((3 - step)) top=$((y + 6 + step))
        echo "fill $((x - half)) $top $((z - half)) $((x + half)) $top $((z + half)) roof_tile"
    done
    read -r x y z _ < <(from_spawn 7 1 -2)
    printf '%s\n' "tp $x $y $z" "say Привет! Café at the tower?" "sleep 600"
}

# Starts a server, and a game on a screen of its own.
open_game() {
    ((${#children[@]} == 0)) || return 0
    Xvfb -displayfd 1 -screen 0 1280x720x24 -nolisten tcp -noreset -nocursor -fbdir "$scratch" \
        >"$scratch/display" 2>/dev/null &
    children=($! "${children[@]}")
    "$bin/farfield-server" --world "$scratch/world.db" --seed $seed --port 0 \
        --set default_role=operator </dev/null >"$scratch/server.log" 2>&1 &
    children=($! "${children[@]}")
    await "$scratch/display" .
    await "$scratch/server.log" "listening on"
    DISPLAY=:$(<"$scratch/display")
    export DISPLAY
    address=$(sed -n 's/^listening on //p' "$scratch/server.log")

    "$bin/farfield" "$address" --name builder --quality low --reach 32768 --time 10:00 \
        --set ring_chunks=5 2>>"$scratch/game.log" &
    children=($! "${children[@]}")
    await "$scratch/game.log" "view is complete"
}

# Waits for the waves to move three times, by when the keys pressed so far have been drawn.
await_frames() {
    for _ in 1 2 3; do
        cp "$scratch/Xvfb_screen0" "$scratch/before"
        while cmp -s "$scratch/Xvfb_screen0" "$scratch/before"; do sleep 0.2; done
    done
}

# The world may stand still behind a menu, so this waits for the screenshot key instead.
# Usage: menu NAME KEY...
menu() {
    open_game
    : >"$scratch/game.log"
    xdotool mousemove 0 0 key "${@:2}" F2
    await "$scratch/game.log" wrote
    sleep 2
    publish "xwd:$scratch/Xvfb_screen0" "$1" 1024
    xdotool key Escape
}

# A photo: first light on the mountain that a newcomer faces, from the bay below the spawn.
picture_horizon() {
    "$bin/farfield" --seed $seed --quality ultra --set ring_chunks=16 --size 3200x1440 --fov 44 \
        --pos -505565,11,-245168 --look 250,2 --time 06:26 --set photo_exposure=0.3 --samples 8 \
        --photo "$scratch/horizon.png"
    publish "$scratch/horizon.png" horizon 1600
}

picture_dawn() {
    landscape dawn 300 -3 --time 06:50
}

# Starts a server on a new world, and sets $server to its address.
# Usage: open_site NAME
open_site() {
    "$bin/farfield-server" --world "$scratch/$1.db" --seed $seed --port 0 \
        --set default_role=operator </dev/null >"$scratch/$1.log" 2>&1 &
    children=($! "${children[@]}")
    await "$scratch/$1.log" "listening on"
    server=$(sed -n 's/^listening on //p' "$scratch/$1.log")
}

close_site() {
    kill "${children[0]}"
    wait "${children[0]}" || true
    children=("${children[@]:1}")
}

# A castle on a ridge 4.8 km from the spawn, with the eye alone and through a lens of 28x.
picture_telescope() {
    open_site castle
    scripts/castle.py -509955 838 -244366 | "$bin/farfield-bot" "$server" --reach 64 >/dev/null
    local camera=("$bin/farfield" "$server" --quality ultra --reach 32768 --time 10:15
        --pos "-505300,105,-245357" --size 1200x1080)
    "${camera[@]}" --look 248,3 --fov 50 --screenshot "$scratch/eye.png"
    "${camera[@]}" --look 257.98,9.55 --fov 2.8 --screenshot "$scratch/lens.png"
    convert "$scratch/eye.png" -fill none -stroke white -strokewidth 2 \
        -draw "rectangle 770,374 835,433" -size 8x1080 xc:white "$scratch/lens.png" +append \
        "$scratch/telescope.png"
    publish "$scratch/telescope.png" telescope 1600
    close_site
}

picture_town() {
    open_site town
    scripts/town.py -511300 -254956 "$bin/farfield-bot" "$server" --quality ultra --reach 4096
    "$bin/farfield" "$server" --quality high --reach 32768 --size 1600x760 --fov 19 \
        --pos "-515992,1185,-246126" --look 26.5,-2.6 --time 19:02 --screenshot "$scratch/town.png"
    publish "$scratch/town.png" town-at-night 1600
    close_site
}

# Builds the boxes of scripts/scenes/NAME.txt around a place, and looks at them.
# Usage: scene NAME X Y Z FARFIELD_ARGUMENT...
scene() {
    open_site "$1"
    awk -v x="$2" -v y="$3" -v z="$4" \
        '!/^#/ { print "fill", $1 + x, $2 + y, $3 + z, $4 + x, $5 + y, $6 + z, $7 }' \
        "scripts/scenes/$1.txt" | "$bin/farfield-bot" "$server" --reach 64 >/dev/null
    "$bin/farfield" "$server" --quality high --size 1600x800 "${@:5}" --screenshot "$scratch/$1.png"
    publish "$scratch/$1.png" "$1" 1400
    close_site
}

picture_interior() {
    scene interior -505300 93 -245357 --pos -505292.5,95.8,-245357.5 --look 264,-5 --fov 62 \
        --time 16:45
}

picture_cave() {
    scene cave -509400 4 -258980 --pos -509401,8,-258982 --look 328,-2 --fov 60 --time 12:00 \
        --reach 512
}

# Usage: build_castle ADDRESS
build_castle() {
    sed -n 's|^/|say /|p' docs/building.md |
        "$bin/farfield-bot" "$1" --name architect --reach 64 >/dev/null
}

picture_castle() {
    open_site guide
    build_castle "$server"
    "$bin/farfield" "$server" --quality high --reach 16384 --size 1680x945 --fov 42 \
        --pos "-505232,146,-245243" --look 329,-6.5 --time 08:40 --screenshot "$scratch/castle.png"
    publish "$scratch/castle.png" castle 1400
    close_site
}

picture_toolbox() {
    menu toolbox b
}

picture_globe() {
    "$bin/farfield" --seed 2 --quality high --view globe --size 1800x1400 --time 14:30 \
        --screenshot "$scratch/globe.png"
    publish "$scratch/globe.png" globe 900
}

picture_playing() {
    open_game
    tower_script >"$scratch/tower"
    "$bin/farfield-bot" "$address" --name mason --reach 64 <"$scratch/tower" >/dev/null &
    children=($! "${children[@]}")
    await "$scratch/game.log" "<mason>"
    xdotool key t
    await_frames
    publish "xwd:$scratch/Xvfb_screen0" playing 1280
    xdotool key Escape
}

picture_chat() {
    open_game
    "$bin/farfield-bot" "$address" --name guide --reach 64 >/dev/null <<'END'
say 你好！从这里能看到你的塔。
sleep 1
say こんにちは。橋を作りましょう 🌉
sleep 1
say 안녕하세요! 등대를 지었어요.
sleep 1
say สวัสดีครับ มาสร้างบ้านริมทะเลกัน
sleep 1
say नमस्ते! पहाड़ पर मिलते हैं।
sleep 1
say مرحبا! البرج على بعد 20 كم.
sleep 1
say שלום! נתראה על ההר.
sleep 1
END
    await "$scratch/game.log" "שלום"
    xdotool type $'/fill 0 0 0 9 9 9 lam\t'
    await_frames
    convert "xwd:$scratch/Xvfb_screen0" -crop 900x440+0+280 +repage "$scratch/chat.png"
    publish "$scratch/chat.png" chat 900
    xdotool key Escape
}

picture_worlds() {
    local name
    mkdir -p "$scratch/farfield/worlds"
    for name in default "Harbour town" "山の城"; do
        "$bin/farfield" --world "$scratch/farfield/worlds/$name.db" --reach 64 --size 16x16 \
            --screenshot "$scratch/probe.png" 2>/dev/null
    done
    menu worlds Escape Up Up Return
    xdotool key Escape
}

picture_materials() {
    menu materials e
}

picture_settings() {
    menu settings F11
}

pictures=(horizon dawn telescope town interior cave globe playing chat worlds materials settings
    castle toolbox)
(($#)) || set -- "${pictures[@]}"
for name in "$@"; do
    if ! declare -F "picture_$name" >/dev/null; then
        echo "$0: \"$name\" is not one of ${pictures[*]}" >&2
        exit 2
    fi
    "picture_$name"
done
