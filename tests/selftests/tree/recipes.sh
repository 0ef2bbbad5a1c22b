#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Every recipe and preset in the manual, on its chip and at the supply that the overlay states

. "$(dirname "$0")/../../../scripts/lib/command.sh"

need python3:/usr/bin/python3
cd "$top"
out=$build/recipes
rm -rf "$out"
scripts/overlays "$out/overlays"
scripts/dtbo tests/release/board.dts "$out/board.dtb"
# shellcheck disable=SC2086 # no option is no word
PYTHONPATH=tests/release scripts/sim ${SIM_OPTIONS:-} none -- \
	/usr/bin/python3 -B tests/dt/recipes.py "$out/board.dtb" "$out/overlays"
