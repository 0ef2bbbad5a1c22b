# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths, messages, package installation and the controllers. This sets no shell option.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
# shellcheck disable=SC2034 # for the scripts that source this file
build=$top/build
# shellcheck disable=SC2034
cache=$(realpath -m "${TINYGRAM_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/tinygram}")
PATH=$PATH:/usr/sbin:/sbin

# shellcheck disable=SC2034
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"$/\1/p' "$top/dkms.conf")
# shellcheck source=scripts/lib/controllers.sh
. "$top/scripts/lib/controllers.sh"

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
	# Jobs that run side by side take turns; apt does not wait for its lists.
	as_root flock /var/lib/apt apt-get -qq update >&2 || say "could not refresh every package list"
	as_root flock /var/lib/apt env DEBIAN_FRONTEND=noninteractive apt-get -qq -y \
		-o DPkg::Lock::Timeout=600 --no-install-recommends \
		install "${missing[@]}" >/dev/null </dev/null ||
		die "could not install ${missing[*]}"
}

# Wait until fewer jobs run in the background than there are processors.
wait_for_core() {
	while [ "$(jobs -pr | wc -l)" -ge "$(nproc)" ]; do
		wait -n || true
	done
}

# Add up lines of "PASSED FAILED [SKIPPED]" to a suite's last line, and fail if any did.
add_up() {
	awk '{ passed += $1; failed += $2; skipped += $3 }
		END {
			if (skipped)
				print skipped " skipped for a listed reason"
			print passed + 0 " passed, " failed + 0 " failed"
			exit failed != 0
		}'
}

# Print ASCII from the space on as a PPM, in a fixed-width font.
font_sheet() {
	need netpbm:pbmtext
	awk 'BEGIN { for (c = 32; c < 127; c++) printf "%c", c }' |
		pbmtext -builtin fixed -nomargins | ppmtoppm
}
