#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Every name in /sys and /dev that a release's lines gave, and every parameter of its
# overlays, is still there. See tests/release/README.

. "$(dirname "$0")/../../../scripts/lib/command.sh"

need python3:/usr/bin/python3
cd "$top"
out=$build/names
rm -rf "$out"
scripts/overlays "$out/overlays"
scripts/dtbo tests/release/board.dts "$out/board.dtb"
# shellcheck disable=SC2086 # no option is no word
PYTHONPATH=tests/dt scripts/sim ${SIM_OPTIONS:-} none -- \
	/usr/bin/python3 -B tests/release/names.py check "$out/board.dtb" "$out/overlays"
