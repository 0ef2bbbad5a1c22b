# SPDX-License-Identifier: GPL-2.0
"""A Raspberry Pi's config.txt: the lines of an overlay, and properties as its parameters."""

from __future__ import annotations

import re
from typing import Mapping, NamedTuple

from ..properties import Value

# The firmware ignores what is beyond.
MAX_LINE = 98
NAMES = {"hactive": "width", "vactive": "height", "hback-porch": "x-offset",
         "vback-porch": "y-offset"}
ALIASES = {"rotate": "rotation"}


class Line(NamedTuple):
    number: int
    text: str


class Entry(NamedTuple):
    """A dtoverlay line, with the dtparam lines that go with it."""

    overlay: str
    lines: list[Line]
    # The filter that it stands under, such as "pi4"
    section: str

    def parameters(self) -> list[list[str]]:
        lists = [re.sub(r"^([\w-]+):", r"\1,", line.text.partition("=")[2].strip()).split(",")
                 for line in self.lines]
        return [[item for item in items if item] for items in (lists[0][1:], *lists[1:])]

    def place(self) -> str | None:
        """Return the SPI bus and chip select, as the parameter names them."""
        return next((name for group in self.parameters() for name in group
                     if re.fullmatch(r"spi\d+-\d", name)), None)


def entries(text: str) -> list[Entry]:
    found: list[Entry] = []
    section, is_open = "all", False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        overlay = re.match(r"dtoverlay\s*=\s*([\w-]*)", line)
        if re.fullmatch(r"\[.*\]", line):
            section, is_open = line[1:-1], False
        elif overlay:
            found.append(Entry(overlay[1], [Line(number, line)], section))
            is_open = True
        elif is_open and re.match(r"dtparam\s*=", line):
            found[-1].lines.append(Line(number, line))
    return found


def _name(property_name: str) -> str:
    return NAMES.get(property_name, property_name.rpartition(",")[2])


def _parameters(name: str, value: Value) -> list[str]:
    if isinstance(value, bool):
        return [name if value else f"{name}=off"]
    if isinstance(value, tuple):
        return [f"{name}-{i}={cell}" for i, cell in enumerate(value)]
    return [f"{name}={value:#x}" if "register" in name else f"{name}={value}"]


def _wrap(overlay: str, groups: list[list[str]]) -> list[str]:
    lines = []
    for i, group in enumerate(groups):
        lines.append("dtparam=" if i else f"dtoverlay={overlay}")
        for parameter in group:
            if len(lines[-1]) + 1 + len(parameter) > MAX_LINE:
                lines.append("dtparam=")
            lines[-1] += parameter if lines[-1] == "dtparam=" else f",{parameter}"
    return [line for line in lines if line != "dtparam="]


def new_lines(overlay: str, first: list[str], properties: Mapping[str, Value]) -> list[str]:
    return _wrap(overlay, [first + [parameter for name, value in properties.items()
                                    for parameter in _parameters(_name(name), value)]])


def corrected_lines(entry: Entry, changes: Mapping[str, Value]) -> list[str]:
    """The changes come last, so that they also win over what a module's name sets."""
    def key(parameter: str) -> str:
        name = parameter.partition("=")[0]
        return ALIASES.get(name, name)

    old = entry.parameters()
    had = {key(parameter) for group in old for parameter in group}
    values = {_name(name): value for name, value in changes.items()}
    groups = [[parameter for parameter in group if key(parameter) not in values] for group in old]
    groups[-1] += [parameter for name, value in values.items()
                   if value is not False or name not in had
                   for parameter in _parameters(name, value)]
    return _wrap(entry.overlay, groups)
