#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "make && sudo make install" and "make uninstall", in an ordinary user's clone.

# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

origin=$work/origin
clone=$work/home/tinygram
modules=/lib/modules/$release/updates/tinygram
python=/usr/local/share/tinygram/tools/tinygram
overlays=/boot/firmware/overlays
system=(/boot /usr/lib/modules /usr/local/{bin,share})

as_user() {
	HOME=$work/home setpriv --reuid nobody --regid nogroup --clear-groups "$@"
}

run() {
	make -s -C "$clone" "$@"
}

publish() {
	as_user git -C "$origin" add .
	as_user git -C "$origin" -c user.name=test -c user.email=test@example.org commit -qm "$1"
}

a_user_clones_and_builds() {
	local dir=$cache

	set_up_pi
	while [ "$dir" != / ]; do
		chmod a+rx "$dir"
		dir=$(dirname "$dir")
	done
	copy_project "$origin"
	mkdir "$work/home"
	chown -R nobody: "$origin" "$work/home"
	as_user git init -q "$origin"
	publish first
	as_user git clone -q "file://$origin" "$clone"
	snapshot "${system[@]}" >../before

	as_user make -s -C "$clone" -j"$(nproc)"
	has_overlays "$clone"/build/overlays
	same "$(as_user git -C "$clone" status --porcelain)" ""
}

mistakes_are_explained_and_change_nothing() {
	fails 2 'cannot write to /lib/modules; it takes sudo' as_user make -C "$clone" install
	fails 2 'no kernel headers in /nowhere' run install KDIR=/nowhere
	touch file
	fails 2 'file is not a directory' run install DESTDIR="$PWD/file"
	fails 0 'nothing is installed' run uninstall

	mv "/lib/modules/$release" /lib/modules/other
	fails 2 "$release is not installed here; set DESTDIR" run install KDIR="$kernel"
	mv /lib/modules/other "/lib/modules/$release"

	mv /boot/firmware /boot/away
	fails 2 'mount the boot partition' run install
	mv /boot/away /boot/firmware

	mv /usr/bin/dtc .
	fails 0 'not built: install device-tree-compiler' as_user make -C "$clone"
	fails 2 'install device-tree-compiler' run install
	mv dtc /usr/bin
	snapshot "${system[@]}" | diff ../before -
}

other_roots_are_filled_and_emptied() {
	boot_partition old/boot
	run install INSTALL_MOD_PATH="$PWD/old"
	has_overlays old/boot/overlays
	grep -q 'spi:hd66770 hd66770$' "old/lib/modules/$release/modules.alias"
	run uninstall INSTALL_MOD_PATH="$PWD/old"
	same "$(find old ! -type d ! -name 'modules.*' | sort | xargs)" \
		"old/boot/config.txt old/boot/overlays/spi1-3cs.dtbo"

	run install DESTDIR="$PWD/other"
	has_overlays other/usr/local/share/tinygram/overlays
	has_command "$PWD/other/usr/local"
	[[ -f other$modules/hd66770.ko && ! -e other/boot ]]
	snapshot "${system[@]}" | diff ../before -
}

another_command_of_that_name_stays() {
	mkdir -p root/usr/local/bin
	echo theirs >root/usr/local/bin/tinygram
	fails 0 'keeping .*/bin/tinygram, which is not ours' run install DESTDIR="$PWD/root"
	run uninstall DESTDIR="$PWD/root"
	same "$(find root/usr ! -type d)" root/usr/local/bin/tinygram
	same "$(<root/usr/local/bin/tinygram)" theirs
}

a_full_boot_partition_is_reported() {
	mkdir -p full/boot
	mount -t tmpfs -o size=32k tmpfs full/boot
	boot_partition full/boot
	fails 2 'cannot write .*/overlays/' run install DESTDIR="$PWD/full"
	run uninstall DESTDIR="$PWD/full"
	same "$(ls full/boot/overlays)" spi1-3cs.dtbo
	umount full/boot
}

installed_modules_draw() {
	(umask 077 && run install)
	has_overlays "$overlays"
	autoloads "$release" updates/tinygram
	has_command /usr/local
	same "$(find "$modules" /usr/local/share/tinygram ! -perm -o=r)" ""
	draws "$modules"
}

an_upgrade_replaces_only_our_files() {
	echo mine >"$overlays"/hd66741-spi.dtbo
	echo 'MODULE_INFO(upgraded, "yes");' >>"$origin"/drivers/controllers/nju66xx/nju6680_drv.c
	mv "$origin"/overlays/{hd66768,renamed}-spi.dts
	mv "$origin"/tools/tinygram/{tune,renamed}
	publish second
	as_user git -C "$clone" pull -q

	fails 0 'keeping .*/hd66741-spi.dtbo' run install
	same "$(modinfo -F upgraded -k "$release" nju6680)" yes
	same "$(<"$overlays"/hd66741-spi.dtbo)" mine
	[[ -e "$overlays"/renamed-spi.dtbo && ! -e "$overlays"/hd66768-spi.dtbo ]]
	[[ -d $python/renamed && ! -e $python/tune ]]
	same "$(find "$clone" ! -user nobody)" ""

	echo theirs >"$modules/other.ko"
	fails 2 'other.ko is not ours' run install
	rm "$modules/other.ko"
}

the_package_is_refused_meanwhile() {
	as_user make -s -C "$clone" deb
	fails 1 'make uninstall' dpkg -i "$clone"/build/*.deb
	dpkg --purge tinygram-dkms
}

removal_leaves_only_the_users_files() {
	echo mine >"$overlays"/hd66770-spi.dtbo
	fails 0 'leaving .*/hd66770-spi.dtbo' run uninstall
	same "$(cat "$overlays"/hd667{41,70}-spi.dtbo | xargs)" "mine mine"
	rm "$overlays"/hd667{41,70}-spi.dtbo
	snapshot "${system[@]}" | diff ../before -
	fails 1 'not found' modprobe -S "$release" --show-depends hd66770
	as_user make -s -C "$clone" clean
}

run_cases a_user_clones_and_builds mistakes_are_explained_and_change_nothing \
	other_roots_are_filled_and_emptied another_command_of_that_name_stays \
	a_full_boot_partition_is_reported \
	installed_modules_draw an_upgrade_replaces_only_our_files \
	the_package_is_refused_meanwhile removal_leaves_only_the_users_files
