#!/bin/sh
# Usage: venv.sh FOLDER LIST
# Makes a Python environment that has the packages of a requirements file, unless it is there.
set -eu

folder=$1 list=$2
copy=$folder/$(basename "$list")
! cmp -s "$list" "$copy" || ! "$folder/bin/python" -c '' 2>/dev/null || exit 0

echo "Installing $list into $folder."
python3 -m venv "$folder"
"$folder/bin/python" -m pip install --quiet --no-compile --disable-pip-version-check -r "$list"
cp "$list" "$copy" # last, so that an install that was cut short is done again
