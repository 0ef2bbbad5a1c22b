# SPDX-License-Identifier: GPL-2.0
"""How the user has settled what start-up code leaves open."""

from __future__ import annotations

import io
from dataclasses import dataclass, field
from pathlib import Path
from typing import Iterator, NamedTuple

from .limits import Work

FORMATS = ("c", "python", "fbtft", "mipi-dbi", "sigrok", "saleae", "samples", "trace")
LAYOUTS = ("fbtft", "counted", "flagged", "timed", "bytes", "plain")


class Pattern(NamedTuple):
    """Calls of a function: all, or those with these arguments, where None is what is sent."""

    name: str
    arguments: tuple[int | str | None, ...] | None = None


@dataclass
class Options:
    format: str | None = None
    start: str | None = None
    lines: range | None = None
    skip: list[range] = field(default_factory=list)
    commands: list[Pattern] = field(default_factory=list)
    data: list[Pattern] = field(default_factory=list)
    ignore: list[str] = field(default_factory=list)
    # None stands for a name that is not defined.
    defines: dict[str, int | None] = field(default_factory=dict)
    headers: list[Path] = field(default_factory=list)
    layout: str | None = None
    force: bool = False
    device: str | None = None
    work: Work = field(default_factory=Work)

    def values(self) -> dict[str, int]:
        return {name: value or 0 for name, value in self.defines.items()}

    def skips(self, line: int) -> bool:
        return any(line in lines for lines in self.skip)

    def chosen_lines(self, text: str) -> Iterator[tuple[int, str]]:
        """Yield those that are not empty."""
        for line, content in enumerate(io.StringIO(text), 1):
            if content != "\n":
                if (self.lines is None or line in self.lines) and not (
                        self.skip and self.skips(line)):
                    yield line, content.strip()
