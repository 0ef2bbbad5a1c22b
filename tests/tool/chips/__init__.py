# SPDX-License-Identifier: GPL-2.0
"""Each file here has one chip's FIGURES, and the generic cases loop over them."""

import importlib
import pkgutil

CHIPS = {file.name: importlib.import_module(f"{__name__}.{file.name}").FIGURES
         for file in pkgutil.iter_modules(__path__)}
MODULES = {name: steps for figures in CHIPS.values() for name, steps in figures.modules.items()}


def chip_of(part):
    return max((chip for chip in CHIPS if part.startswith(chip)), key=len)
