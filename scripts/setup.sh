#!/usr/bin/env bash
# Installs the Debian packages that a job needs and this machine lacks. Elsewhere it lists them.
# Usage: setup.sh server|run|test|fuzz|bench|docs|deb|upgrade|ci|dev
set -euo pipefail

server=(gcc libc6-dev make pkgconf libenet-dev libsodium-dev libzstd-dev libxxhash-dev libinih-dev
    libsqlite3-dev libpng-dev libmicrohttpd-dev zlib1g-dev liblz4-dev libjemalloc-dev)
run=("${server[@]}" libsdl2-dev python3-glad libcglm-dev libfreetype-dev fonts-dejavu-core
    libharfbuzz-dev libfribidi-dev libfontconfig-dev libicu-dev
    libgl1 libglx-mesa0 libegl1 libegl-mesa0 libgl1-mesa-dri)
test=("${run[@]}" check libgdal-dev xvfb xauth xdotool glslang-tools sqlite3 procps
    x11-xkb-utils x11-utils xclip fonts-wqy-microhei fonts-lohit-deva fonts-tlwg-loma-otf
    fonts-noto-color-emoji python3-enet python3-dissononce python3-zstandard)
fuzz=("${test[@]}" clang libclang-rt-dev)
# Not minetest-server, which would start a service: see unpack-minetest-server.sh.
bench=("${test[@]}" minetest gnuplot-nox)
docs=("${test[@]}" imagemagick)
deb=(dpkg-dev)
upgrade=("${run[@]}" "${deb[@]}" libgdal-dev git debootstrap)
ci=("${fuzz[@]}" "${deb[@]}" desktop-file-utils git clang-format clang-tidy shellcheck flake8 mypy
    qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross ccache imagemagick mesa-vulkan-drivers)
dev=("${ci[@]}" clang-19)

case ${1:-} in
server) wanted=("${server[@]}") ;;
run) wanted=("${run[@]}") ;;
test) wanted=("${test[@]}") ;;
fuzz) wanted=("${fuzz[@]}") ;;
bench) wanted=("${bench[@]}") ;;
docs) wanted=("${docs[@]}") ;;
deb) wanted=("${deb[@]}") ;;
upgrade) wanted=("${upgrade[@]}") ;;
ci) wanted=("${ci[@]}") ;;
dev) wanted=("${dev[@]}") ;;
*)
    echo "usage: $0 server|run|test|fuzz|bench|docs|deb|upgrade|ci|dev" >&2
    exit 2
    ;;
esac

if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so nothing is installed for you. Farfield needs your system's" \
        "equivalents of: ${wanted[*]}" >&2
    exit 0
fi

missing=()
for package in "${wanted[@]}"; do
    if [[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) != installed* ]]; then
        missing+=("$package")
    fi
done
((${#missing[@]})) || exit 0

as_root=()
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo)
fi
echo "Installing missing packages: ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}"
