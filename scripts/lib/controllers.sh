# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034,SC2154 # base.sh sources this, for the scripts
# The list in drivers/controllers/Kbuild:
#
#   chips           the controllers, as boards and overlays name them
#   module_of       each one's module
#   driver_modules  the helper, the families and the controllers

chips=() driver_modules=(drm_gram)
declare -A module_of=()

read_controllers() {
	local line name

	while read -r line; do
		[[ $line =~ ^obj-..CONFIG_DRM_([A-Z0-9_]+).*\+=\ *(.+)\.o$ ]] || continue
		name=${BASH_REMATCH[1],,}
		driver_modules+=("${BASH_REMATCH[2]}")
		[[ $name != *xx ]] || continue
		chips+=("$name")
		module_of[$name]=${BASH_REMATCH[2]}
	done <"$top/drivers/controllers/Kbuild"
}
read_controllers

# compatible_of CHIP: the one in its binding's first example
compatible_of() {
	grep -hoP -m 1 "compatible = \"\K[a-z]+,$1[^\"]*" "$top"/dt-bindings/*,"$1"*.yaml
}

# board_of CHIP: a plain board, on SPI if the chip has it
board_of() {
	local sources=("$top/tests/boards/$1"-*.dts)

	basename "${sources[-1]}" .dts
}
