# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Sourced by every script: paths, messages and package installation.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# shellcheck disable=SC2034 # for the scripts that source this file
build=$top/build
# shellcheck disable=SC2034
cache=${TINYGRAM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/tinygram}
PATH=$PATH:/usr/sbin:/sbin

say() {
	echo "${0##*/}: $*" >&2
}

die() {
	say "$@"
	exit 1
}

is_debian_12() {
	grep -qsx 'VERSION_CODENAME=bookworm' /etc/os-release
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "sudo is missing; as root, run: $*"
	fi
}

# need PACKAGE[:PROBE]...
# PROBE is a command or an absolute path that shows the package to be there;
# it defaults to the package's name. Debian 12 installs what is missing, and
# any other system is told what that is.
need() {
	local item probe missing=()

	for item; do
		probe=${item#*:}
		case $probe in
		/*) [ -e "$probe" ] ;;
		*) command -v "$probe" >/dev/null ;;
		esac || missing+=("${item%%:*}")
	done
	[ ${#missing[@]} != 0 ] || return 0

	is_debian_12 ||
		die "please install these (Debian's package names): ${missing[*]}"
	say "installing ${missing[*]}"
	as_root apt-get -qq update >&2 || say "could not refresh every package list"
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y \
		-o DPkg::Lock::Timeout=600 --no-install-recommends \
		install "${missing[@]}" >/dev/null </dev/null ||
		die "could not install ${missing[*]}"
}

# Print ASCII from the space on as a PPM, in a fixed-width font.
font_sheet() {
	need netpbm:pbmtext
	awk 'BEGIN { for (c = 32; c < 127; c++) printf "%c", c }' |
		pbmtext -builtin fixed -nomargins | ppmtoppm
}
