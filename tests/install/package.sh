#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The package through dpkg and DKMS: installation, upgrades and removal.

# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

project=$work/project
next=$release-next
overlays=/boot/firmware/overlays
system=(/boot /usr/lib/modules /etc/kernel /var/lib/dkms)

# headers DIRECTORY RELEASE: the test kernel's, under another name
headers() {
	mkdir "$1"
	cp -a "$kernel"/{.config,Makefile,Module.symvers,arch,include,scripts,source} "$1"
	sed -i "s/$release/$2/" "$1"/include/{config/kernel.release,generated/utsrelease.h}
}

# mock_package NAME FILE COMMAND: install one that wipes the overlays, then runs COMMAND
mock_package() {
	mkdir -p "$1/DEBIAN" "$1${2%/*}"
	touch "$1$2"
	printf '%s\n' "Package: $1" 'Version: 1' 'Architecture: all' 'Description: mock' \
		'Maintainer: test <test@example.org>' >"$1/DEBIAN/control"
	printf '#!/bin/sh -e\nrm %s/*\necho theirs >%s/spi1-3cs.dtbo\n%s\n' \
		"$overlays" "$overlays" "$3" >"$1/DEBIAN/postinst"
	chmod 755 "$1"/DEBIAN{,/postinst}
	dpkg-deb -b "$1"
	dpkg -i "$1.deb"
}

the_package_is_clean_and_reproducible() {
	local deb=$project/build/tinygram-dkms_${version}_all.deb

	copy_project "$project"
	make -s -C "$project" deb
	mv "$deb" ../old.deb
	(umask 077 && make -s -C "$project" deb)
	cmp "$deb" ../old.deb
	lintian --allow-root --fail-on error,warning "$deb"
	dpkg-deb -c "$deb" >contents
	grep -q /install.rst contents
	grep -q /hit,hd66770.yaml contents
	same "$(grep -F ./boot contents)" ""
	same "$(grep -o '\bCONFIG_[A-Z_]*' "$top/dkms.conf" | cut -d_ -f2- | xargs)" \
		"$(sed -n 's/^gram-needs := //p' "$top/Kbuild")"

	sed -i "/^PACKAGE_VERSION/s/$version/&.1/" "$project"/dkms.conf
	echo 'MODULE_INFO(upgraded, "yes");' >>"$project"/drivers/controllers/nju66xx/nju6680_drv.c
	echo '/ { upgraded; };' >>"$project"/overlays/nju6680-spi.dts
	make -s -C "$project" deb
	mv "$project"/build/*.deb ../new.deb
}

an_unfit_kernel_is_named_and_passed_over() {
	set_up_pi
	headers unfit unfit
	sed -i /^CONFIG_SPI=/d unfit/.config
	mkdir /lib/modules/unfit
	running unfit
	mv "/lib/modules/$release" .
	fails 0 'until its headers are installed' dpkg -i ../old.deb
	ln -s "$PWD/unfit" /lib/modules/unfit/build
	fails 0 'lacks CONFIG_SPI$' dpkg -i ../old.deb
	dpkg --purge tinygram-dkms

	rm -r /lib/modules/unfit
	mv "$release" /lib/modules
	running "$release"
}

installed_modules_draw() {
	snapshot "${system[@]}" >../before
	dpkg -i ../old.deb | tee log
	same "$(grep -i 'bad exit' log)" ""
	has_overlays "$overlays"
	autoloads "$release" updates/dkms
	draws "/lib/modules/$release/updates/dkms"
	has_command /usr
	same "$(modinfo -F version -k "$release" drm_gram)" "$version"
	fails 2 'package tinygram-dkms is installed' make -C "$project" install
	fails 2 'package tinygram-dkms is installed' make -C "$project" uninstall
}

an_upgrade_replaces_only_our_files() {
	echo mine >"$overlays"/hd66741-spi.dtbo
	dpkg -i ../new.deb
	same "$(dkms status tinygram | cut -d, -f1,2)" "tinygram/$version.1, $release"
	same "$(modinfo -F upgraded -k "$release" nju6680)" yes
	fdtget "$overlays"/nju6680-spi.dtbo / upgraded
	same "$(<"$overlays"/hd66741-spi.dtbo)" mine
	[ ! -e "/usr/src/tinygram-$version" ]
	draws "/lib/modules/$release/updates/dkms"
}

new_firmware_gets_the_overlays() {
	mock_package mock-firmware /usr/lib/raspi-firmware/mock.elf true
	has_overlays "$overlays"
}

a_new_kernel_gets_modules_and_overlays() {
	headers "$work/next" "$next"
	install_kernel "$work/next" "$next"
	mock_package mock-kernel "/boot/vmlinuz-$next" \
		"run-parts --exit-on-error --arg=$next /etc/kernel/postinst.d"
	autoloads "$next" updates/dkms
	autoloads "$release" updates/dkms
	has_overlays "$overlays"
}

removal_leaves_nothing() {
	dpkg --remove tinygram-dkms
	same "$(find /lib/modules/ -path '*/updates/*.ko*')" ""
	/etc/kernel/postinst.d/zz-tinygram "$next"
	same "$(ls "$overlays")" spi1-3cs.dtbo

	dpkg --purge tinygram-dkms mock-kernel
	rm -r "/lib/modules/$next" "/boot/config-$next"
	snapshot "${system[@]}" | diff ../before -
	same "$(find /usr/{bin,src,share{,/doc,/man/man1}} -maxdepth 1 -name 'tinygram*' \
		! -samefile "$top")" ""
}

run_cases the_package_is_clean_and_reproducible an_unfit_kernel_is_named_and_passed_over \
	installed_modules_draw an_upgrade_replaces_only_our_files new_firmware_gets_the_overlays \
	a_new_kernel_gets_modules_and_overlays removal_leaves_nothing
