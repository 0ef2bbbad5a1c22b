# SPDX-License-Identifier: GPL-2.0
"""Rectangles, and the eight ways to turn and mirror them. Y points down."""

from __future__ import annotations

from typing import NamedTuple


class Rect(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    def moved(self, x: int, y: int) -> Rect:
        return self._replace(x=self.x + x, y=self.y + y)


class Turn(NamedTuple):
    """First exchange X and Y, if swap says so; then mirror."""

    swap: bool = False
    mirror_x: bool = False
    mirror_y: bool = False

    def then(self, other: Turn) -> Turn:
        x, y = (self.mirror_y, self.mirror_x) if other.swap else (self.mirror_x, self.mirror_y)
        return Turn(self.swap != other.swap, x != other.mirror_x, y != other.mirror_y)

    def inverse(self) -> Turn:
        return Turn(True, self.mirror_y, self.mirror_x) if self.swap else self

    def size(self, width: int, height: int) -> tuple[int, int]:
        return (height, width) if self.swap else (width, height)

    def apply(self, rect: Rect, width: int, height: int) -> Rect:
        """Return where rect goes when a picture of this size is turned."""
        width, height = self.size(width, height)
        x, y, w, h = Rect(rect.y, rect.x, rect.height, rect.width) if self.swap else rect
        return Rect(width - x - w if self.mirror_x else x,
                    height - y - h if self.mirror_y else y, w, h)


# What the driver does to the picture for each value of "rotation"
ROTATIONS = {0: Turn(), 90: Turn(True, True, False), 180: Turn(False, True, True),
             270: Turn(True, False, True)}
