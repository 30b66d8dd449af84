#!/usr/bin/env bash
# Installs the last release's Debian packages in a throw-away root and plays there, upgrades to this
# checkout's packages, and then removes and purges them. No world, key or setting may be lost.
# It needs root, `scripts/setup.sh upgrade` and this machine's Debian mirror, and takes minutes.
# The base system and the release's build are kept in build/upgrade.
set -euo pipefail

fail() {
    echo "check-upgrade: $*" >&2
    exit 1
}

# Inside the root.

folder=/var/lib/farfield/main
config=/etc/farfield/main.ini
boot_link=/etc/systemd/system/multi-user.target.wants/farfield@main.service

# Usage: as USER COMMAND...
as() {
    runuser -u "$1" -- env -u XDG_CONFIG_HOME -u XDG_DATA_HOME "${@:2}"
}

apt_get() {
    DEBIAN_FRONTEND=noninteractive apt-get -y -qq --no-install-recommends "$@" >/apt.log 2>&1 ||
        fail "apt-get $* failed: $(tail -n 20 /apt.log)"
}

# systemd does not run here, so this does what the installed unit tells it to. It sets $address.
start_world() {
    local unit=/usr/lib/systemd/system/farfield@.service command
    read -r -a command < <(sed -n 's/%i/main/; s/^ExecStart=//p' $unit)
    install -d -o farfield -g farfield -m 750 $folder
    rm -f /announcement && mkfifo /announcement
    (cd $folder && umask 027 && as farfield "${command[@]}") </dev/null >/announcement 2>>/server.log &
    read -r _ _ address </announcement || fail "the server did not start: $(</server.log)"
}

order() {
    as farfield farfield-server ctl --world $folder/world.db "$@"
}

stop_world() {
    order stop >/dev/null
    wait $! || fail "the server did not stop cleanly: $(</server.log)"
}

# With an identity, the bot refuses a server whose key has changed, and the server a player's.
play() {
    as player farfield-bot "$address" --name mason --identity /home/player/mason.key --reach 256 \
        <<<"$1" || fail "the bot failed at: $1"
}

# Prints the edits, and some of the land under them.
look_around() {
    local script=$'tp 300 2003 300\nwait\nget 300 2000 300\nget 301 2001 301\ntp 300 60 300\nwait' x
    for x in {270..330..4}; do script+=$'\n'"ground $x $((600 - x))"; done
    play "$script" | grep '"level":0'
}

photograph_own_world() {
    as player farfield --quality low --reach 512 --size 160x90 --screenshot /home/player/own.png \
        2>>/game.log || fail "the game failed: $(</game.log)"
}

# Prints hashes of all that belongs to the operator and the player.
belongings() {
    find /etc/farfield /var/lib/farfield /home/player -type f -exec md5sum {} + | sort
}

start_with_the_release() {
    apt_get update
    apt_get install /packages/old/*.deb
    [[ ! -e $boot_link ]] || fail "installing enabled a world"
    adduser --quiet --disabled-password --gecos "" player

    install -D -m 640 -g farfield /usr/share/farfield/server.ini $config
    printf '%s\n' "port = 24899" "seed = 1" "motd = Mind the gap" >>$config
    systemctl --quiet enable farfield@main
    start_world
    play where >/dev/null
    order role mason operator >/dev/null
    order ban 192.0.2.0/24 >/dev/null
    play $'fill 298 2000 298 302 2000 302 brick\nset 301 2001 301 gold' >/dev/null
    order backup >/dev/null
    view=$(look_around)
    [[ $view == *brick*gold* ]] || fail "the release did not keep the edits"
    photograph_own_world
    echo "ok    $(farfield-server --version) is installed, and has a world"
}

# The old server runs on meanwhile, as it does until the package's last step restarts it.
upgrade() {
    local settings old_version
    settings=$(md5sum $config $folder/world.db.{key,access})
    old_version=$(farfield-server --version)
    apt_get install /packages/new/*.deb
    [[ $(farfield-server --version) != "$old_version" ]] || fail "the version was not raised"
    [[ -z $(dpkg --verify farfield{,-server,-create}) ]] || fail "installed files are not the packages'"
    systemd-analyze verify --man=no farfield@main.service
    [[ -e $boot_link ]] || fail "the upgrade disabled the world"
    stop_world

    start_world
    [[ $(md5sum $config $folder/world.db.{key,access}) == "$settings" ]] ||
        fail "the upgrade changed the settings, the key or the bans"
    [[ $(look_around) == "$view" ]] || fail "the world looks different after the upgrade"
    [[ $(play $'sleep 0.2\nheard') == *"Mind the gap"* ]] || fail "the settings are not in force"
    [[ $(order ban) == *192.0.2.0/24* ]] || fail "the ban is not in force"
    play $'say /undo\nsay /redo' >/dev/null
    stop_world
    as farfield farfield-save check $folder/world.db >/dev/null
    as farfield farfield-save check $folder/world.db.backups/*.db >/dev/null
    photograph_own_world
    printf 'ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 99\n1 2 3\n4 5 6\n' >/tmp/hill.asc
    as player farfield-create /home/player/hill.db --elevation /tmp/hill.asc >/dev/null 2>&1 ||
        fail "farfield-create does not import"
    echo "ok    $(farfield-server --version) opens it whole, with its key, bans and settings"
}

remove_and_purge() {
    local kept left
    kept=$(belongings)
    apt_get remove farfield{,-server,-create}
    [[ -L $boot_link ]] || fail "a removal forgot which worlds start at boot"
    apt_get purge farfield-server
    [[ $(</apt.log) == *"/var/lib/farfield"* ]] || fail "the purge does not say that the worlds stay"
    [[ $(belongings) == "$kept" ]] || fail "the purge touched worlds or settings"
    left=$(find / -xdev \( -path /packages -o -path /home -o -path /etc/farfield -o \
        -path /var/lib/farfield \) -prune -o -name '*farfield*' -print)
    [[ -z $left ]] || fail "the purge left $left"
    echo "ok    a purge leaves the worlds and their settings, and nothing else"

    apt_get install /packages/new/farfield{,-server}_*.deb
    start_world
    [[ $(look_around) == "$view" ]] || fail "the world looks different after a new install"
    stop_world
    echo "ok    a new install opens the world again"
}

if [[ ${1:-} == --inside ]]; then
    start_with_the_release
    upgrade
    remove_and_purge
    exit
fi

# Outside it.

cd "$(dirname "$0")/.."
((EUID == 0)) || fail "run this as root"
kept=$PWD/build/upgrade
release=$(awk '!/^#/ { commit = $1 } END { print commit }' tests/fixtures/releases.txt)
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT

make_base_system() {
    local codename mirror
    codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    # shellcheck disable=SC2016 # apt expands it
    mirror=$(apt-get indextargets --format '$(REPO_URI)' "Origin: Debian" "Codename: $codename" |
        sed -n 1p)
    rm -rf "$kept/base.partial"
    debootstrap --variant=minbase --include=systemd "$codename" "$kept/base.partial" "$mirror" \
        >/dev/null
    mv "$kept/base.partial" "$kept/base"
}

build_packages() {
    if [[ ! -d $kept/$release ]]; then
        mkdir -p "$kept/$release.partial"
        git archive "$release" | tar -x -C "$kept/$release.partial"
        mv "$kept/$release.partial" "$kept/$release"
    fi
    make -s -C "$kept/$release" deb >/dev/null
    rm -rf build/deb
    make -s deb >/dev/null
}

mkdir -p "$kept"
[[ -d $kept/base ]] || make_base_system
build_packages
cp -a "$kept/base/." "$root"
install -D -m 644 -t "$root/packages/old" "$kept/$release"/build/deb/*.deb
install -D -m 644 -t "$root/packages/new" build/deb/*.deb
install "scripts/$(basename "$0")" "$root/check"
# The root reaches the mirror in the way that this machine does.
cp /etc/hosts /etc/resolv.conf "$root/etc"
apt-config dump Acquire::http Acquire::Check-Date Acquire::Check-Valid-Until >"$root/etc/apt/apt.conf"
echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/throw-away"

# In namespaces of its own, its /proc and every process that it starts end with it.
env -i PATH=/usr/sbin:/usr/bin unshare --pid --fork --kill-child --root "$root" --mount-proc \
    /check --inside
echo "check-upgrade passed"
