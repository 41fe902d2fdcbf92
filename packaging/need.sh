#!/bin/sh
# Usage: need.sh GROUP...
# Installs the Debian packages of each group that are missing, saying so first.
# On other systems it only says what to install.
set -eu

debian_packages() {
	case $1 in
	window) echo gcc libc6-dev pkg-config libgl1-mesa-dev libgl1-mesa-dri xorg-dev libxkbcommon-dev ;;
	display) echo xvfb xdotool openbox ;;
	peers) echo labelme python3-pil python3-numpy librsvg2-bin graphviz ffmpeg desktop-file-utils qemu-user ;;
	qt) echo xvfb xauth libegl1 libdbus-1-3 libfontconfig1 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0 libxcb-shape0 libxcb-xinerama0 ;;
	python) echo python3 python3-venv procps ;;
	opencv) echo libgl1 ;;
	package) echo dpkg-dev ;;
	make) echo make ;;
	compiler) echo g++ python3-dev ;;
	windows) echo gcc-mingw-w64-x86-64-win32 zip ;;
	wine) echo wine wine64 gcc-mingw-w64-x86-64-win32 ;;
	qemu) echo qemu-user ;;
	*) echo "need.sh: there is no group $1" >&2 && exit 2 ;;
	esac
}

has() {
	for program; do
		command -v "$program" >/dev/null || return 1
	done
}

advise() {
	case $1-$(uname -s) in
	window-Darwin)
		xcode-select -p >/dev/null 2>&1 || echo "The window needs Xcode's command-line tools: xcode-select --install"
		;;
	window-MINGW* | window-MSYS*)
		has gcc || echo "The window needs a C compiler: pacman -S mingw-w64-ucrt-x86_64-gcc"
		;;
	window-*)
		has cc pkg-config && pkg-config --exists gl x11 xcursor xrandr xinerama xi xxf86vm || cat <<-EOF
			The window needs a C compiler, pkg-config, and the headers of OpenGL and X11:
			  Fedora:   sudo dnf install gcc pkgconf mesa-libGL-devel libXcursor-devel libXrandr-devel libXinerama-devel libXi-devel libXxf86vm-devel libxkbcommon-devel
			  Arch:     sudo pacman -S base-devel mesa libxcursor libxrandr libxinerama libxi libxxf86vm libxkbcommon
			  openSUSE: sudo zypper install gcc pkg-config Mesa-libGL-devel libXcursor-devel libXrandr-devel libXinerama-devel libXi-devel libXxf86vm-devel libxkbcommon-devel
		EOF
		;;
	display-*)
		has Xvfb xdotool openbox || echo "The test of the real window is skipped without Xvfb, xdotool and openbox."
		;;
	peers-*)
		has labelme rsvg-convert dot ffmpeg desktop-file-validate qemu-aarch64 ||
			echo "These tests need labelme, Pillow, NumPy, rsvg-convert, Graphviz, ffmpeg, desktop-file-utils and QEMU's user mode."
		;;
	python-*)
		has python3 || echo "This needs Python 3.10 or later, and 3.11 for the peers."
		;;
	package-*)
		echo "A .deb can be built only on Debian or a system based on it. Use make install."
		exit 1
		;;
	esac
}

if ! has apt-get dpkg-query; then
	for group; do advise "$group" >&2; done
	exit 0
fi

missing=
for group; do
	packages=$(debian_packages "$group")
	for package in $packages; do
		dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
	done
done
[ -n "$missing" ] || exit 0

sudo=
if [ "$(id -u)" != 0 ]; then
	sudo=sudo
	if ! has sudo; then
		echo "Kerf needs some system packages. As root, run: apt-get install$missing" >&2
		exit 1
	fi
fi
echo "Kerf needs these system packages, and will now install them with ${sudo:+sudo }apt-get:$missing"
$sudo apt-get update -qq || echo "The package lists could not all be updated; trying with those at hand." >&2
# shellcheck disable=SC2086 # one word for each package
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 $missing
