#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: run_time.py OVERLAY-DIRECTORY OUT-DIRECTORY

Write what the command dtoverlay hands to the kernel for the lines of
overlays_test.c, as OVERLAY.LINE.dtbo, for each overlay that has a line's parameters.
"""

import sys
from pathlib import Path

import dtmerge
import fdt

LINES = {
    "first": "spi0-0,no-reset=off,backlight-gpio=5,vci-microvolt=3300000,width=8,height=16",
    "second": "spi0-1,reset-gpio=24,backlight-gpio=6,width=8,height=16,rotate=180",
    "byte": "no-cs=off,cs-gpio=7,rd-gpio=4,backlight-gpio=5,no-reset,width=8,height=16",
    "nibble": "4-bit,e-gpio=17,rw-gpio=4,backlight-gpio=5,width=8,height=16",
    "hy28b": "spi0-0,hy28b",
    "hy28b-2017": "hy28b-2017",
    "adafruit": "adafruit",
}

for path in Path(sys.argv[1]).glob("*.dtbo"):
    tree = fdt.load(path)
    offered = tree.copy().make_child("__overrides__").props
    for name, line in LINES.items():
        if all(word.split("=")[0] in offered for word in line.split(",")):
            fdt.save(dtmerge.for_kernel(tree, line), Path(sys.argv[2], f"{path.stem}.{name}.dtbo"))
