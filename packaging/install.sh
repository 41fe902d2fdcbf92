#!/bin/sh
# Usage: install.sh install|uninstall PREFIX [DESTDIR]
# Puts the programs in bin/ and their desktop files in place, or removes them.
# Run it from the root of the repository.
set -eu
umask 022

action=$1 prefix=$2 destdir=${3:-}
case $prefix in
/*) ;;
\~/*) prefix=$HOME/${prefix#??} ;; # not every shell expands PREFIX=~/...
*) prefix=$PWD/$prefix ;;
esac
root=$destdir$prefix
id=io.github.kerf_cut.Kerf

# place TARGET MODE COMMAND... installs what the command prints.
place() {
	target=$root/$1 mode=$2
	shift 2
	if [ "$action" = uninstall ]; then
		rm -f "$target"
		return
	fi
	mkdir -p "$(dirname "$target")"
	# By way of a new file, since a running program cannot be written to.
	"$@" >"$target.new" || { rm -f "$target.new" && exit 1; }
	chmod "$mode" "$target.new"
	mv -f "$target.new" "$target"
}

# The entry names the program in full: a desktop's PATH often lacks ~/.local/bin.
menu_entry() {
	grep -v '^Exec=' packaging/kerf.desktop
	printf 'Exec="%s/bin/kerf" %%f\n' "$prefix"
}

place bin/kerf 755 cat bin/kerf
place bin/kerf-cli 755 cat bin/kerf-cli
place share/applications/$id.desktop 644 menu_entry
place share/icons/hicolor/256x256/apps/$id.png 644 cat assets/icon.png
place share/mime/packages/$id.xml 644 cat packaging/kerf-mime.xml
place share/bash-completion/completions/kerf-cli 644 bin/kerf-cli completion bash
place share/zsh/site-functions/_kerf-cli 644 bin/kerf-cli completion zsh
place share/fish/vendor_completions.d/kerf-cli.fish 644 bin/kerf-cli completion fish

# A staged install leaves the desktop's caches to the package manager.
[ -z "$destdir" ] || exit 0
update-mime-database "$root/share/mime" >/dev/null 2>&1 || true
update-desktop-database "$root/share/applications" >/dev/null 2>&1 || true
touch -c "$root/share/icons/hicolor"

if [ "$action" = install ]; then
	echo "Installed kerf and kerf-cli in $prefix/bin."
	case :$PATH: in
	*:"$prefix/bin":*) ;;
	*) echo "That folder is not on your PATH yet." ;;
	esac
fi
