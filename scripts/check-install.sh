#!/usr/bin/env bash
# Proves that the last commit works once installed, with its checkout gone: from `make install`, and
# from the Debian packages unpacked into a scratch root. Nothing outside a scratch folder is touched.
set -euo pipefail

repository=$(realpath "$(dirname "$0")/..")
scratch=$(mktemp -d)
server_pid=""
trap '[[ -z $server_pid ]] || kill "$server_pid"; rm -rf "$scratch"' EXIT

fail() {
    echo "check-install: $*" >&2
    exit 1
}

build_and_delete_clone() {
    local clone=$scratch/clone
    git -c advice.detachedHead=false clone --quiet --depth 1 "file://$repository" "$clone"
    env -u MAKEFLAGS -u MAKELEVEL make -s -C "$clone" PREFIX="$scratch/prefix" install deb >/dev/null

    make -s -C "$clone" install DESTDIR="$scratch/staged"
    [[ -x $scratch/staged/usr/local/bin/farfield ]] || fail "DESTDIR is not honoured"
    make -s -C "$clone" uninstall DESTDIR="$scratch/staged"
    [[ -z $(find "$scratch/staged" -type f) ]] || fail "make uninstall leaves files behind"

    mv "$clone"/build/deb/*.deb "$scratch"
    rm -rf "$clone"
}

unpack_packages() {
    local server=("$scratch"/farfield-server_*.deb) client=("$scratch"/farfield_*.deb) needs
    needs=$(dpkg-deb --field "${server[0]}" Depends)
    [[ $needs == *libsqlite3* ]] || fail "the server package does not name its libraries"
    [[ ! $needs =~ libsdl|libe?gl|libx11|freetype|gdal ]] || fail "the server package needs $needs"
    [[ $(dpkg-deb --field "${client[0]}" Depends) == *farfield-server* ]] ||
        fail "the client package does not bring the server for private worlds"
    dpkg-deb --extract "${server[0]}" "$scratch/root"
    dpkg-deb --extract "$scratch"/farfield-create_*.deb "$scratch/root"
    dpkg-deb --extract "${client[0]}" "$scratch/root"
}

check_files() {
    local prefix=$1 name
    for name in farfield farfield-server farfield-save farfield-create farfield-bot; do
        zgrep -q 'print the version\|prints the version' "$prefix/share/man/man6/$name".6* ||
            fail "$name has no manual page"
    done
    desktop-file-validate "$prefix/share/applications/farfield.desktop"
    [[ -s $prefix/share/icons/hicolor/scalable/apps/farfield.svg ]] || fail "the icon is missing"
    grep -qF "ExecStart=$2/bin/farfield-server " "$prefix/lib/systemd/system/farfield@.service" ||
        fail "the unit does not start the installed server"
}

# Serves a world as the unit does, builds in it, looks at it, and plays a private one.
do_the_main_job() {
    local prefix=$1 PATH=$1/bin:$PATH address
    cd "$(mktemp -d -p "$scratch")"
    export HOME=$PWD
    unset DISPLAY WAYLAND_DISPLAY XDG_CONFIG_HOME XDG_DATA_HOME XDG_STATE_HOME

    cp "$prefix/share/farfield/server.ini" .
    mkfifo announcement
    farfield-server --config server.ini --port 0 --seed 1 --set default_role=operator \
        </dev/null >announcement &
    server_pid=$!
    read -r _ _ address <announcement
    farfield-bot "$address" --name builder --quality low >answers <<<$'wait\nfill 0 2030 0 1 2031 1 brick'
    grep -q '"holes":0' answers || fail "the bot's view is not whole"
    farfield-save backup world.db copy.db
    farfield-server ctl --config server.ini stop
    wait "$server_pid"
    server_pid=""

    farfield-save check copy.db
    [[ $(sqlite3 -cmd ".load $prefix/lib/farfield/voxel_edits" copy.db \
        "SELECT count(*) FROM voxel_edits") == 8 ]] || fail "the edit is not in the backup"
    farfield --seed 1 --quality low --size 320x180 --screenshot horizon.png
    (($(stat -c %s horizon.png) > 10000)) || fail "the picture is blank"
}

# Its flight is too long for `make test`.
check_globe_benchmark() {
    local columns column
    columns=$(sed -n 's/^globe-csv //p' "$repository/tests/fixtures/client-interface-1.txt")
    "$1/bin/farfield" --seed 1 --quality low --reach 64 --size 64x48 --bench globe --csv globe.csv \
        >/dev/null
    for column in ${columns:?}; do
        [[ ,$(head -n 1 globe.csv), == *,$column,* ]] || fail "the globe's CSV has no $column"
    done
}

build_and_delete_clone
unpack_packages
check_files "$scratch/prefix" "$scratch/prefix"
check_files "$scratch/root/usr" /usr
do_the_main_job "$scratch/prefix"
do_the_main_job "$scratch/root/usr"
check_globe_benchmark "$scratch/root/usr"
echo "check-install passed"
