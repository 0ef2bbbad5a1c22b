#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: properties.py OVERLAY-DIRECTORY CHIP=MODULE...

Check that drivers, bindings, overlays and the manual name the same properties.
"""

import re
import sys
from pathlib import Path

import bindings
import dtmerge
import fdt
from bindings import TOP

# Other names for properties that have a parameter
ALIASES = {"dc-gpios", "io-supply", "power-supply"}
# From the kernel's schemas, which ours refer to
INHERITED = {"compatible", "phandle", "backlight", "reset-gpios", "rotation", "spi-max-frequency"}
# The kernel's cores read these, and their own bindings describe them.
CORE = {"compatible", "reg", "#gpio-cells", "gpio-line-names", "spi-cpha", "spi-cpol"}
# These list names in order to recognise mistakes.
NOT_READERS = {"gram_names.c", "gram_unread.c"}


def text_of(paths):
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def code_of(paths):
    return re.sub(r"/\*.*?\*/", "", text_of(paths), flags=re.S)


def literals(code):
    return set(re.findall(r'"((?:[^"\\\n]|\\.)*)"', code))


def sources(module):
    directory = TOP / "drivers/controllers"
    return [*directory.glob(f"*/{module}.[ch]"), *directory.glob(f"*/{module}_*.[ch]")]


def prefixed(vendor, text):
    return set(re.findall(rf"\b{vendor},[a-z0-9]+(?:-[a-z0-9]+)*", text))


def is_read(name, strings):
    """The helper adds the vendor prefix, or "-gpios", to some names."""
    return {name, name.split(",")[-1], name.removesuffix("-gpios")} & strings


def offered(paths):
    """The properties that these overlays can give the display"""
    names = set()
    for path in paths:
        tree = fdt.load(path)
        display = next(node for _, node in tree.walk() if node.child("panel-timing"))
        names |= display.props.keys()
        for fragment in tree.children:
            if fragment.props.get("target") == display.props["phandle"]:
                names |= fragment.children[0].props.keys()
        for data in tree.child("__overrides__").props.values():
            names |= {target[1] for target in dtmerge.targets(data)
                      if target[0] == display.props["phandle"]}
    return names - {"name"}


def is_documented(name, manual):
    return re.search(rf"``([a-zV]+,)?{re.escape(name.split(',')[-1])}(``| =)", manual)


def check(names, who, strings, overlay, manual):
    """Each of the binding's names is in the other three."""
    for name in sorted(names):
        if name not in CORE and not is_read(name, strings):
            yield f"{who}: the binding has {name}, which no driver reads"
        if name not in ALIASES and name not in overlay:
            yield f"{who}: {name} has no parameter; see overlays/parameters.dtsi"
        if name not in CORE and not is_documented(name, manual):
            yield f"{who}: the manual does not name {name}"


def faults(directory, modules):
    common = bindings.common().keys()
    schemas = {chip: bindings.of_chip(chip) for chip in modules}
    every = {name for _, own in schemas.values() for name in own} | common | INHERITED
    helper = code_of(path for path in (TOP / "drivers/gram").rglob("*.[ch]")
                     if path.name not in NOT_READERS)
    shared_page = text_of([TOP / "Documentation/device-tree.rst"])
    overlays = {chip: offered(path for bus in ("spi", "parallel")
                              for path in directory.glob(f"{chip}-{bus}.dtbo"))
                for chip in modules}

    drivers = helper
    for chip, module in modules.items():
        vendor, own = schemas[chip]
        code = code_of({*sources(chip), *sources(module)})
        family = code_of(path for name in set(re.findall(r'#include "([a-z0-9]+xx)', code))
                         for path in sources(name))
        page = text_of([TOP / f"Documentation/controllers/{chip}.rst"])
        drivers += code + family
        yield from check(own.keys() - common - INHERITED, chip, literals(code + family + helper),
                         overlays[chip], page + shared_page)

        known = own.keys() | common | INHERITED
        for where, names, among in (
                ("the driver", prefixed(vendor, " ".join(literals(code))), known),
                ("its family's code", prefixed(vendor, " ".join(literals(family))), every),
                ("the manual", prefixed(vendor, page), known),
                ("an overlay", overlays[chip], known)):
            for name in sorted(names - among):
                # A compatible has a part's number.
                if not re.match(rf"{vendor},[a-z]+\d{{4}}", name):
                    yield f"{chip}: {where} names {name}, which the binding lacks"

    yield from check(common, "all", literals(drivers), set().union(*overlays.values()), shared_page)
    bare = {name.split(",")[-1] for name in every}
    for name in sorted(set(re.findall(
            r'(?:drm_gram_get_\w+\(\w+|gram_vendor_name\([^"()]*),\s*"([-a-z0-9]+)"', drivers))):
        if name not in bare:
            yield f"a driver reads {name}, which no binding has"


if __name__ == "__main__":
    chips = dict(pair.split("=") for pair in sys.argv[2:])
    sys.exit("\n".join(faults(Path(sys.argv[1]), chips)) or None)
