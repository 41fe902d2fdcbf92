#!/bin/sh
# Usage: notices.sh [PACKAGE...]
# Prints Kerf's licence and those of everything that is linked into the programs
# (by default both), for the GOOS in the environment. It goes with every binary.
# Run it from the root of the repository.
set -eu

[ $# -gt 0 ] || set -- ./cmd/...
modules=$(go list -tags nodynamic -deps -f '{{with .Module}}{{if not (or .Main .Replace)}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' "$@")

cat LICENSE
printf '\n\n'
cat packaging/NOTICE
{
	echo "Go $(go env GOVERSION) $(go env GOROOT)"
	echo "$modules" | sort -u
} | while read -r module version dir; do
	[ -n "$dir" ] || continue
	printf '\n\n==== %s %s ====\n' "$module" "$version"
	# Below the top are the licences of embedded libraries and fonts.
	depth=3
	[ "$module" != Go ] || depth=1
	find "$dir" -maxdepth $depth -name testdata -prune -o -type f ! -name '*.go' \
		\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) -print | sort |
		while read -r file; do
			printf '\n-- %s --\n\n' "${file#"$dir"/}"
			cat "$file"
		done
done
