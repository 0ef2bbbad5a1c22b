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
    # What runs after the start-up
    then: list[Pattern] = field(default_factory=list)
    # Whether the condition on a line holds
    answers: dict[str, bool] = field(default_factory=dict)
    # Not the user's: the way to take at each Fork, by its key, and the work done so far
    assumed: dict[str, int] = field(default_factory=dict)
    work: Work = field(default_factory=Work)

    def skips(self, line: int) -> bool:
        return any(lines.start <= line < lines.stop for lines in self.skip)

    def chooses(self, line: int) -> bool:
        """A header goes with the line that includes it."""
        return self.lines is None or getattr(line, "anchor", line) in self.lines

    def reads(self, line: int) -> bool:
        return self.chooses(line) and not (self.skip and self.skips(line))

    def chosen_lines(self, text: str) -> Iterator[tuple[int, str]]:
        """Yield those that are not empty."""
        for line, content in enumerate(io.StringIO(text), 1):
            if content != "\n" and self.reads(line):
                yield line, content.strip()
