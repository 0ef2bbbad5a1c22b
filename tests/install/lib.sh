# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Makes the private root a Raspberry Pi that runs the test kernel. The cases of
# one script build on each other.

# shellcheck source=tests/selftests/lib/ktap.sh
. "$(dirname "${BASH_SOURCE[0]}")/../selftests/lib/ktap.sh"

[ -e /run/private-root ] || die "this would damage the system; run \"make test-install\""

kernel=$("$top/scripts/lib/kernel" fast) || exit
release=$(<"$kernel/include/config/kernel.release")
# For what outlasts a case, and any user may enter. A fixed name might be the project's own.
work=$(mktemp -d)
chmod 755 "$work"

# copy_project DIRECTORY
copy_project() {
	mkdir "$1"
	tar -C "$top" --exclude=./.git --exclude=./build --exclude="./${cache#"$top"/}" -cf - . |
		tar -C "$1" --no-same-owner -xf -
}

# install_kernel DIRECTORY RELEASE
install_kernel() {
	make -s -C "$kernel" ARCH=um KERNELRELEASE="$2" modules_install
	ln -sfn "$1" "/lib/modules/$2/build"
	cp "$1/.config" "/boot/config-$2"
	# Like a distribution's headers, these know their architecture.
	sed -i '1i export ARCH := um' "$1/Makefile"
}

# running RELEASE
running() {
	[ -e /run/private-root/uname ] || cp /usr/bin/uname /run/private-root
	printf '#!/bin/sh\n[ "$*" = -r ] && echo %s || /run/private-root/uname "$@"\n' "$1" \
		>/usr/bin/uname
}

# boot_partition DIRECTORY
boot_partition() {
	mkdir -p "$1/overlays"
	echo dtparam=audio=on >"$1/config.txt"
	echo theirs >"$1/overlays/spi1-3cs.dtbo"
}

# new_pi ROOT: the layout since Debian 12, which leaves a note and a link in the old places
new_pi() {
	boot_partition "$1/boot/firmware"
	echo 'This file has moved.' >"$1/boot/config.txt"
	ln -s firmware/overlays "$1/boot/overlays"
}

set_up_pi() {
	dpkg --purge tinygram-dkms &>/dev/null
	rm -f /usr/local/{bin/tinygram,share/man/man1/tinygram.1}
	rm -rf /usr/local/share/tinygram /etc/dkms/{no-autoinstall,framework.conf.d}
	: >/etc/dkms/framework.conf
	find /etc/kernel -type f ! -name dkms -delete
	new_pi ''
	install_kernel "$kernel" "$release"
	running "$release"
}

# snapshot DIRECTORY...: all names and contents, but for depmod's binary indexes
snapshot() {
	find "$@" -type f ! -name 'modules.*.bin' -exec md5sum {} + -o -print | sort
}

# has_overlays DIRECTORY
has_overlays() {
	local chip source

	for chip in "${chips[@]}"; do
		grep -qaF "$(compatible_of "$chip")" "$1/$chip-parallel.dtbo"
	done
	for source in "$top"/overlays/*-spi.dts; do
		[ -s "$1/$(basename "$source" .dts).dtbo" ]
	done
}

# has_command PREFIX: it starts, with all of its modules, and has its manual page
has_command() {
	local home

	(cd / && "$1/bin/tinygram" --help) | grep -w tune >/dev/null
	home=$(find "$1/share/tinygram" -path '*/tinygram/cli.py' -printf %h)
	same "$(cd "$home" && find . -name '*.py*' | sort)" \
		"$(cd "$top/tools/tinygram" && find . -name '*.py' | sort)"
	zcat -f "$1"/share/man/man1/tinygram.1* | cmp - "$top/Documentation/tinygram.1"
}

# autoloads RELEASE DIRECTORY: each compatible leads to modules there, built for RELEASE
autoloads() {
	local chip files

	for chip in "${chips[@]}"; do
		files=$(modprobe -S "$1" --show-depends "of:NdisplayT(null)C$(compatible_of "$chip")" |
			awk '{ print $2 }' | grep "/lib/modules/$1/$2/" | uniq | xargs)
		[[ $files == */drm_gram.ko\ */${module_of[$chip]}.ko ]] ||
			die "$chip resolves to \"$files\""
		same "$(modinfo -F vermagic "${files##* }" | cut -d' ' -f1)" "$1"
	done
}

# draws MODULE-DIRECTORY: exact pictures on one board of each chip
draws() {
	local chip options=()

	[ -z "$(find "$build/install/sim" -name drm_gram.ko)" ]
	for chip in "${chips[@]}"; do
		options+=(-r "wirings.$(board_of "$chip").drm")
	done
	"$top/scripts/sim" --fast --no-build --build-dir "$build/install/sim" --module-dir "$1" \
		none -- "$build/selftests/picture_test" "${options[@]}" | tee picture.log
	same "$(awk -v skips=/dev/null -f "$top/scripts/lib/ktap.awk" picture.log)" "${#chips[@]} 0 0"
}
