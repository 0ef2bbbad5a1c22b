# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Sourced by install and uninstall: where things go.

# shellcheck source=scripts/lib/base.sh
. "$(dirname "${BASH_SOURCE[0]}")/../scripts/lib/base.sh"
# shellcheck source=packaging/files.sh
. "$top/packaging/files.sh"

umask 022
shopt -s nullglob

# Either variable alone keeps everything out of the running system.
root=${DESTDIR:-${INSTALL_MOD_PATH:-}}
module_root=${INSTALL_MOD_PATH:-$root}
root=${root/#\~/$HOME} module_root=${module_root/#\~/$HOME}
share=$root/usr/local/share/tinygram
# The command lives in $share, where records can be kept. These lead to it.
declare -A links=(
	["$root/usr/local/bin/tinygram"]=$share/scripts/tinygram
	["$root/usr/local/share/man/man1/tinygram.1"]=$share/man/tinygram.1
)
boot=$(boot_overlays "$root")

# must_write DIRECTORY...: each can be written to, or made
must_write() {
	local dir

	for dir; do
		while [ ! -e "$dir" ]; do
			dir=$(dirname "$dir")
		done
		[ -d "$dir" ] || die "$dir is not a directory"
		[ -w "$dir" ] || die "cannot write to $dir; it takes sudo, or is mounted read-only"
	done
}

is_our_link() {
	[[ -L $1 && $(realpath -m "$1") = "$(realpath -m "${links[$1]}")" ]]
}

# Print the directories in $share that have a record, each before its parent.
recorded() {
	[ ! -d "$share" ] || find "$share" -name "$record" -printf '%h\n' | LC_ALL=C sort -r
}

# index_modules RELEASE
index_modules() {
	depmod -b "$(realpath "$module_root/")" "$1"
}

[ ! -e "$root/usr/share/tinygram/boot-overlays" ] ||
	die "the package tinygram-dkms is installed; upgrade or remove it with apt"
command -v depmod >/dev/null || die "depmod is missing; install kmod"
must_write "$module_root/lib/modules" "$share" "$root"/usr/local/{bin,share/man/man1} ${boot:+"$boot"}
