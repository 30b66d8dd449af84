#!/usr/bin/env bash
# Packs a folder that `make install-...` has filled into a Debian package beside it. The folder is
# named after the package, whose control files are in data/debian.
# Usage: make-deb.sh FOLDER VERSION MAINTAINER
set -euo pipefail
umask 022

root=$(realpath "$1") version=$2 maintainer=$3
package=$(basename "$root")
control_files=$(realpath "$(dirname "$0")/../data/debian/$package")
architecture=$(dpkg --print-architecture)

mapfile -t binaries < <(find "$root" -type f \( -path "$root/usr/bin/*" -o -name '*.so' \))
strip --strip-unneeded --remove-section=.comment "${binaries[@]}"
gzip -9n "$root"/usr/share/man/man6/*.6
size=$(du -sk --apparent-size "$root" | cut -f1)

# dpkg-shlibdeps insists on being run in a source package.
source_package=$(mktemp -d)
trap 'rm -rf "$source_package"' EXIT
mkdir "$source_package/debian" "$root/DEBIAN"
touch "$source_package/debian/control"
libraries=$(cd "$source_package" && dpkg-shlibdeps -O "${binaries[@]}" | sed 's/^shlibs:Depends=//')

cp "$control_files"/* "$root/DEBIAN"
control=$(<"$control_files/control")
control=${control//@VERSION@/"$version"}
control=${control//@ARCHITECTURE@/"$architecture"}
control=${control//@MAINTAINER@/"$maintainer"}
control=${control//@SIZE@/"$size"}
control=${control//@LIBRARIES@/"$libraries"}
echo "$control" >"$root/DEBIAN/control"
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
chmod -R u=rwX,go=rX "$root"

deb=$(dirname "$root")/${package}_${version}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$deb" >/dev/null
rm -r "$root"
echo "  DEB  $deb"
