# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154 # the caller sets the variables
# For the scripts that boot a stock kernel in QEMU

# qemu_for ARCH: print the emulator and its machine.
qemu_for() {
	case $1 in
	arm64) echo -n qemu-system-aarch64 -machine virt -cpu cortex-a53 ;;
	armhf) echo -n qemu-system-arm -machine virt,highmem=off -cpu cortex-a15 ;;
	esac
	echo ' -nodefaults -nic none -display none -accel tcg -m 512'
}

# add_module NAME: into the guest, with what it depends on, unless it is built in.
# It is looked for in $modules and $kernel, and goes to $root for $release.
add_module() {
	local file name to=$root/lib/modules/$release/${1//-/_}.ko

	[ ! -e "$to" ] || return 0
	file=$(find "$modules" "$kernel/modules/" -name "${1//[-_]/[-_]}.ko" -print -quit -o \
		-name "${1//[-_]/[-_]}.ko.xz" -print -quit)
	case $file in
	'') return ;;
	*.xz) xz -dc "$file" >"$to" ;;
	*) "${CROSS_COMPILE}strip" -g -o "$to" "$file" ;;
	esac
	for name in $(modinfo -F depends "$to" | tr , ' '); do
		add_module "$name"
	done
}
