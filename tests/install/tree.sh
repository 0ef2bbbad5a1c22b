#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The drivers inside a kernel's source, as Documentation/install.rst has it. This
# changes the private view of the cached kernel, so only the new files compile.

# shellcheck disable=SC2317 # the cases are called by name
# shellcheck source=tests/install/lib.sh
. "$(dirname "$0")/lib.sh"

linux=$("$top/scripts/lib/kernel" source) || exit

# build_as m|y
build_as() {
	local chip kmake=(make -s -C "$linux" O="$kernel" ARCH=um -j"$(nproc)")

	for chip in "${chips[@]}"; do
		"$linux/scripts/config" --file "$kernel/.config" --set-val "DRM_$chip" "$1"
	done
	"${kmake[@]}" olddefconfig linux modules 2>&1 | (! grep -v '^  LINK linux$')
	grep -qx "CONFIG_DRM_GRAM=$1" "$kernel/.config"
}

as_modules() {
	cd "$linux"
	copy_project drivers/gpu/drm/tinygram
	sed -i '/tiny\/Kconfig/a source "drivers/gpu/drm/tinygram/Kconfig"' drivers/gpu/drm/Kconfig
	echo 'obj-y += tinygram/' >>drivers/gpu/drm/Makefile
	cd "$OLDPWD"

	build_as m
	install_kernel "$kernel" "$release"
	autoloads "$release" kernel/drivers/gpu/drm/tinygram
	draws "/lib/modules/$release/kernel"
}

built_in() {
	build_as y
	same "$(grep -c /tinygram/ "$kernel/modules.builtin")" ${#driver_modules[@]}
	same "$(grep /tinygram/ "$kernel/modules.order")" ""
	mkdir none
	draws none
}

run_cases as_modules built_in
