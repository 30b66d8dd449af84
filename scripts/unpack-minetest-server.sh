#!/usr/bin/env bash
# Unpacks Debian's minetest-server into a folder, for the benchmarks. Installing it would start a
# public server, now and at every boot. The libraries that it needs come with the package minetest.
# Usage: unpack-minetest-server.sh FOLDER
set -euo pipefail

server=usr/lib/minetest/minetestserver
[[ ! -x /$server && ! -x $1/$server ]] || exit 0
if ! command -v apt-get >/dev/null; then
    echo "$0: the benchmarks need Minetest's server, as /$server" >&2
    exit 1
fi

download=$(mktemp -d)
trap 'rm -rf "$download"' EXIT
chmod a+rwx "$download" # apt downloads as a user of its own
(cd "$download" && apt-get download -qq minetest-server)
mkdir -p "$1"
dpkg-deb --extract "$download"/minetest-server_*.deb "$1"
