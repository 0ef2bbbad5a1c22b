# SPDX-License-Identifier: GPL-2.0
"""From how the glass differs, to the properties that make up for it."""

from __future__ import annotations

import re

from ..chips.chip import Chip
from ..properties import TIMING, Properties
from .card import Seen
from .geometry import ROTATIONS, Rect, Turn

# A tree that sets one drive value gets other defaults for the rest.
DRIVE = ("boost", "bias", "regulator-ratio")
# With these, the mode is not one rectangle of the RAM, dot for dot.
PIECED = ("second-screen", "quadruple-height", "double-height-lines", "stacked", "folded")


def parse_defaults(text: str) -> Properties:
    return {name: string or int(number) for name, number, string
            in re.findall(r'^(\S+) = (?:<(\d+)>|"(.+)");$', text, re.MULTILINE)}


class Panel:
    """A display as its node has it now."""

    def __init__(self, chip: Chip, node: Properties, defaults: Properties, mode: Rect) -> None:
        self.chip, self.node, self.defaults, self.mode = chip, node, defaults, mode
        self.rotation = self._number("rotation", 0)
        self.glass = Rect(self._number("hback-porch", chip.first_column(node)),
                          self._number("vback-porch", 0),
                          *ROTATIONS[self.rotation].size(mode.width, mode.height))

    def _number(self, name: str, default: int) -> int:
        value = self.node.get(name)
        return value if isinstance(value, int) else default

    def own(self, name: str) -> str:
        return f"{self.chip.vendor},{name}"

    def has(self, name: str) -> bool:
        return self.own(name) in self.node

    @property
    def is_pieced(self) -> bool:
        return any(map(self.has, PIECED))

    @property
    def can_grow(self) -> bool:
        return not (self.is_pieced or self.chip.mirrors_in_software) and self.glass != Rect(
            0, 0, self.chip.width, self.chip.height)

    def _orientation(self, turn: Turn, height: int) -> tuple[int, bool, bool]:
        """Return the rotation, and which reversals to change.

        Two sets of them do the same, half a turn apart. Other commons may drive
        other lines of the glass, so unless it has them all, they stay.
        """
        wanted = turn.inverse().then(ROTATIONS[self.rotation])
        free = self.chip.commons_mirror and height == self.chip.height and not self.is_pieced
        ways = [(degrees, x, y) for degrees, rotation in ROTATIONS.items()
                for x in (False, True) for y in (False, True)[:1 + free]
                if rotation.then(Turn(False, x, y)) == wanted]
        return min(ways, key=lambda way: (way[1] + way[2] + (way[0] != self.rotation), way[0]))

    def changes(self, seen: Seen, grow: bool) -> Properties:
        glass = ROTATIONS[self.rotation].apply(seen.window, self.mode.width, self.mode.height)
        if self.chip.mirrors_in_software:
            reversal = Turn(False, self.has("reverse-segments"), self.has("reverse-commons"))
            glass = reversal.apply(glass, self.glass.width, self.glass.height)
        glass = glass.moved(self.glass.x, self.glass.y)

        rotation, segments, commons = self._orientation(seen.turn, glass.height)
        if segments and not self.chip.mirrors_in_software:
            glass = Turn(mirror_x=True).apply(glass, self.chip.width, self.chip.height)
        if grow:
            glass = Rect(0, 0, self.chip.width, self.chip.height)

        bgr = seen.swapped_colours != (segments and self.chip.reverses_colours)
        toggles = {"reverse-segments": segments, "reverse-commons": commons,
                   "negative-glass": seen.negative, "bgr": bgr}
        changes: Properties = {self.own(name): not self.has(name)
                               for name, toggle in toggles.items() if toggle}
        if rotation != self.rotation:
            changes["rotation"] = rotation
        if glass != self.glass:
            changes.update(zip(TIMING, (glass.width, glass.height, glass.x, glass.y)))
        return changes

    def with_contrast(self, changes: Properties, contrast: int) -> Properties:
        """Add the contrast, if it is new, with the defaults that it was tuned against."""
        name = self.own("contrast")
        if contrast == self.node.get(name, self.defaults.get(name)):
            return changes
        height = changes.get("vactive")
        kept = DRIVE + ("duty",) * (isinstance(height, int) and height < self.glass.height)
        return {**changes, name: contrast, **{
            name: self.defaults[name] for name in map(self.own, kept) if name in self.defaults}}
