# SPDX-License-Identifier: GPL-2.0
"""The controllers: how each takes its writes, and which property holds which field."""

from .chip import Chip
from .hd66108 import Hd66108
from .hd66741 import Hd66741
from .hd667xx import Hd66768, Hd66770
from .ili9325 import Ili9325
from .nju6680 import Nju6680
from .st7541 import St7541

CHIPS: dict[str, Chip] = {chip.name: chip for chip in (
    Hd66108(), Hd66741(), Hd66768(), Hd66770(), Ili9325(), Nju6680(), St7541())}
PARTS: dict[str, Chip] = {part.part: part for chip in CHIPS.values() for part in chip.variants()}
