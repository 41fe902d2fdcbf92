#!/bin/sh
# Usage: windows.sh
# Cross-builds both programs for Windows on x86-64, into
# dist/kerf_VERSION_windows_amd64.zip. They need only the libraries that Windows has.
set -eu
cd "$(dirname "$0")/.."

packaging/need.sh windows
version=$(sed -n 's/^const String = "\(.*\)"/\1/p' internal/version/version.go)
archive=$PWD/dist/kerf_${version}_windows_amd64.zip
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/Kerf
mkdir -p "$root" dist

# Without nodynamic, the programs would look for libheif.dll in the current folder.
export GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc GOFLAGS='-trimpath -tags=nodynamic'
CGO_ENABLED=0 go build -ldflags='-s -w' -o "$root/" ./cmd/kerf-cli
export CGO_ENABLED=1
go build -ldflags='-s -w -H=windowsgui -extldflags=-static' -o "$root/" ./cmd/kerf

# A library that Windows lacks would stop the program before it could say so.
foreign=$(x86_64-w64-mingw32-objdump -p "$root"/*.exe | sed -n 's/^\tDLL Name: //p' |
	grep -viE '^(advapi32|comdlg32|gdi32|kernel32|msvcrt|ole32|opengl32|shell32|user32)\.dll$' || true)
if [ -n "$foreign" ]; then
	echo "windows.sh: the programs need $foreign" >&2
	exit 1
fi

packaging/notices.sh >"$root/LICENSES.txt"
cp -R README.md CHANGELOG.md docs examples "$root"
rm -f "$archive"
(cd "$work" && zip -qr "$archive" Kerf)
echo "$archive"
