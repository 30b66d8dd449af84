#!/usr/bin/env bash
# Builds each released commit from the git history, and runs its programs against those in build/bin.
# The builds are kept in build/releases.
set -euo pipefail
cd "$(dirname "$0")/.."

new=$PWD/build
scratch=$(mktemp -d)
server_pid=""
trap '[[ -z $server_pid ]] || kill -KILL "$server_pid"; rm -rf "$scratch"' EXIT
export XDG_CONFIG_HOME=$scratch XDG_DATA_HOME=$scratch

# A box across the origin, so that it is in four chunks, and one voxel on top of it.
edits=$'fill -2 2000 -2 1 2001 1 brick\nset 0 2002 0 gold'
brick=32 gold=42 # their numbers in a save
edited_voxels=$({
    printf "%s $brick\n" {-2..1}\ {2000..2001}\ {-2..1}
    echo "0 2002 0 $gold"
} | sort)

fail() {
    echo "FAIL  $release: $*" >&2
    cat ./*.log >&2
    exit 1
}

# Usage: expect WHAT ACTUAL EXPECTED
expect() {
    [[ $2 == *"$3"* ]] || fail "$1 should have $3, and is: $2"
}

# Nothing here takes long to run, so the optimiser would cost more than it saves.
# Usage: build_release CLIENT_FOLDER...
build_release() {
    if [[ ! -d $old ]]; then
        mkdir -p "$old.partial"
        git archive "$release" | tar -x -C "$old.partial"
        mv "$old.partial" "$old"
    fi
    env -u MAKEFLAGS -u MAKELEVEL make -s -C "$old" BUILD=. CFLAGS=-O0 WARNINGS=-w \
        CLIENT_FOLDERS="${*/#/client/}" bin/farfield-{server,save,bot} >/dev/null
}

# Serves world.db, and sets $address.
# Usage: start_server BUILD
start_server() {
    rm -f announcement && mkfifo announcement
    "$1/bin/farfield-server" --port 0 --seed 1 --set default_role=operator \
        </dev/null >announcement 2>>server.log &
    server_pid=$!
    read -r _ _ address <announcement || fail "$1's server did not start"
}

# Usage: stop_server SIGNAL
stop_server() {
    local status=0
    kill "-$1" "$server_pid"
    wait "$server_pid" 2>/dev/null || status=$?
    server_pid=""
    [[ $1 == KILL || $status == 0 ]] || fail "the server exited with $status"
}

# Prints the answers.
# Usage: bot BUILD SCRIPT
bot() {
    timeout 120 "$1/bin/farfield-bot" "$address" --name builder --identity builder.key \
        --quality low --reach 512 <<<"$2" 2>>bot.log | tee -a answers.log || fail "$1's bot failed"
}

# Usage: look_at_edits BUILD
look_at_edits() {
    local answers
    answers=$(bot "$1" $'tp 0 2004 0\nwait\nget 0 2002 0\nget -2 2000 -2\nsay hello\nsay /who')
    expect "the view" "$answers" '"holes":0,"overlaps":0'
    expect "the voxel that was set" "$answers" '"material":"gold"'
    expect "the box that was filled" "$answers" '"material":"brick"'
    expect "the list of players" "$answers" builder
}

# Prints a hash of the finest land around a point. Coarse levels may be corrected, so it has none.
# Usage: land_digest BUILD
land_digest() {
    local script=$'tp 300 60 300\nwait' x z
    for x in {270..330..10}; do
        for z in {270..330..10}; do script+=$'\n'"get $x $((x - z)) $z"; done
    done
    bot "$1" "$script" | grep '"level":0' | cksum
}

# Usage: play_together SERVER_BUILD BOT_BUILD
play_together() {
    start_server "$1"
    bot "$2" "$edits" >/dev/null
    look_at_edits "$2"
    stop_server TERM
}

an_old_bot_plays_on_the_new_server() {
    play_together "$new" "$old"
}

the_new_bot_plays_on_an_old_server() {
    play_together "$old" "$new"
}

the_new_server_opens_a_world_whose_old_server_was_killed() {
    local land key
    start_server "$old"
    land=$(land_digest "$old")
    bot "$old" "$edits" >/dev/null
    stop_server KILL
    key=$(cksum world.db.key)
    cp world.db without-wal.db
    [[ $("$old/scripts/read_world.py" without-wal.db 2>&1) != *"0 2002 0 $gold"* ]] ||
        fail "the edits were not left in the WAL, so this proves less than it should"

    start_server "$new"
    look_at_edits "$new"
    expect "the land" "$(land_digest "$new")" "$land"
    stop_server TERM
    expect "the server's key" "$(cksum world.db.key)" "$key"
    "$new/bin/farfield-save" check world.db >>save.log 2>&1 || fail "the world is damaged"
}

# Usage: expect_edits WORLD
expect_edits() {
    [[ $("$old/scripts/read_world.py" "$1" | sort) == "$edited_voxels" ]] ||
        fail "the old read_world.py does not find the edits in $1"
}

old_tools_read_a_new_default_world() {
    local command
    play_together "$new" "$new"
    expect_edits world.db
    for command in "check world.db" "backup world.db copy.db" "map world.db map.png --size 16x16" \
        "export world.db box.vox --box -2,2000,-2,1,2002,1" "info world.db" "history world.db"; do
        # shellcheck disable=SC2086 # each is a list of words
        "$old/bin/farfield-save" $command >>save.log 2>&1 || fail "farfield-save $command failed"
    done
    expect "the history" "$(<save.log)" builder
    expect_edits copy.db
}

mapfile -t releases < <(grep -v '^#' tests/fixtures/releases.txt)
for row in "${releases[@]}"; do
    read -r -a words <<<"$row"
    release=${words[0]}
    old=$new/releases/$release
    if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
        echo "skipped $release: this checkout lacks the history (git fetch --unshallow gets it)"
        continue
    fi
    build_release "${words[@]:1}"
    for check in an_old_bot_plays_on_the_new_server the_new_bot_plays_on_an_old_server \
        the_new_server_opens_a_world_whose_old_server_was_killed \
        old_tools_read_a_new_default_world; do
        cd "$(mktemp -d -p "$scratch")"
        "$check"
        cd "$OLDPWD"
        echo "ok    $release: ${check//_/ }"
    done
done
