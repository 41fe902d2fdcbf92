#!/bin/sh
# Usage: deb.sh VERSION
# Packs the programs in bin/ into dist/kerf_VERSION_ARCH.deb.
# Run it from the root of the repository.
set -eu
umask 022

version=$1
arch=$(dpkg --print-architecture)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/kerf
doc=$root/usr/share/doc/kerf

packaging/install.sh install /usr "$root"
mv "$root/usr/share/zsh/site-functions" "$root/usr/share/zsh/vendor-completions" # Debian's name for it
mkdir -p "$root/DEBIAN" "$doc" dist
cp -R README.md CHANGELOG.md docs examples "$doc"

# The programs are linked statically, so the notices of their modules go along.
packaging/notices.sh >"$doc/copyright"

# dpkg-shlibdeps finds the linked libraries, but not those that GLFW opens at run time.
touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps --warnings=0 -O debian/kerf/usr/bin/kerf)

cat >"$root/DEBIAN/control" <<EOF
Package: kerf
Version: $version
Architecture: $arch
Maintainer: The Kerf authors
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: ${linked#shlibs:Depends=}, libxcursor1, libxi6, libxinerama1, libxrandr2, libxxf86vm1
Recommends: ffmpeg, hicolor-icon-theme, shared-mime-info, xclip | wl-clipboard
Section: graphics
Priority: optional
Description: cut objects out of photos
 Drag a box or scribble on a photo to get a segmentation that can be refined,
 inspected and exported. kerf is the desktop app. kerf-cli does the same from
 the command line, and also partitions weighted graphs.
EOF
(cd "$root" && find usr -type f -exec md5sum {} + | sort -k2 >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "dist/kerf_${version}_$arch.deb"
