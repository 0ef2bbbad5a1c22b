# SPDX-License-Identifier: GPL-2.0
"""The controllers: how each takes its writes, and which property holds which field.

A chip is a class in any file of this folder that derives from Chip and states a name.
"""

from __future__ import annotations

import importlib
import pkgutil
from typing import Iterator

from .chip import Chip


def _find() -> Iterator[Chip]:
    for file in pkgutil.iter_modules(__path__):
        module = importlib.import_module(f"{__name__}.{file.name}")
        for value in vars(module).values():
            if isinstance(value, type) and issubclass(value, Chip) and "name" in vars(value):
                yield value()


CHIPS: dict[str, Chip] = {chip.name: chip for chip in sorted(_find(), key=lambda chip: chip.name)}
PARTS: dict[str, Chip] = {part.part: part for chip in CHIPS.values() for part in chip.variants()}
