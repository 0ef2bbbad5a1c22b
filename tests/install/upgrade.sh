#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# From the package of release 1.0.0 to today's, with that release's line in config.txt.

# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

overlays=/boot/firmware/overlays
modules=/lib/modules/$release/updates/dkms

if [ ! -f "$build/install/1.0.0.tar" ]; then
	printf '%s\n' 1..1 'ok 1 upgrade # SKIP this checkout lacks the commit of release 1.0.0'
	exit
fi

# The line in config.txt, with the installed overlay and modules, lights a picture.
line_draws() {
	local name parameters

	IFS=, read -r name parameters < <(sed -n 's/^dtoverlay=//p' /boot/firmware/config.txt)
	PYTHONPATH=$top/tests/dt python3 -B -c 'import sys, dtmerge, fdt
fdt.save(dtmerge.for_kernel(fdt.load(sys.argv[1]), sys.argv[2]), "line.dtbo")
with open("half.ppm", "wb") as file:
    file.write(b"P6\n132 176\n255\n" + b"\xff" * 132 * 88 * 3 + bytes(132 * 88 * 3))
' "$overlays/$name.dtbo" "$parameters"

	# shellcheck disable=SC2016 # for the guest's shell
	"$top/scripts/sim" --fast --no-build --build-dir "$build/install/sim" \
		--module-dir "$modules" "$top/tests/install/pi.dts" -- bash -exc '
		sim=/sys/kernel/debug/gram-sim
		cat line.dtbo >$sim/apply
		head -c $(($(</sys/class/graphics/fb0/stride) * 88)) /dev/zero |
			tr "\0" "\377" >/dev/fb0
		sleep 3
		"$0" display@0 0 half.ppm
		grep -x "backlight 1" $sim/0/state
		[ -z "$(<$sim/0/violations)" ]' "$build/selftests/shows"
}

the_release_is_installed() {
	set_up_pi
	tar -xf "$build/install/1.0.0.tar"
	make -s deb
	dpkg -i build/tinygram-dkms_1.0.0_all.deb
	same "$(dkms status tinygram | cut -d, -f1,2)" "tinygram/1.0.0, $release"
	cmp "$overlays/hd66770-spi.dtbo" /usr/share/tinygram/overlays/hd66770-spi.dtbo

	grep -o 'dtoverlay=.*' Documentation/install.rst >>/boot/firmware/config.txt
	cp /boot/firmware/config.txt ..
}

the_upgrade_replaces_all_of_it() {
	local file

	copy_project project
	make -s -C project deb
	dpkg -i "project/build/tinygram-dkms_${version}_all.deb"
	same "$(dkms status tinygram | cut -d, -f1,2)" "tinygram/$version, $release"
	same "$(basename -s .ko "$modules"/* | sort)" "$(printf '%s\n' "${driver_modules[@]}" | sort)"
	same "$(modinfo -F version -k "$release" drm_gram)" "$version"
	[ ! -e /usr/src/tinygram-1.0.0 ]
	for file in /usr/share/tinygram/overlays/*-{spi,parallel}.dtbo; do
		cmp "$file" "$overlays/${file##*/}"
	done
	autoloads "$release" updates/dkms
	has_command /usr
}

the_old_line_still_works() {
	cmp ../config.txt /boot/firmware/config.txt
	line_draws
}

run_cases the_release_is_installed the_upgrade_replaces_all_of_it the_old_line_still_works
