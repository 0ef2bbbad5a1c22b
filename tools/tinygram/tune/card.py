# SPDX-License-Identifier: GPL-2.0
"""The pictures that tune shows, as rectangles with a colour each."""

from __future__ import annotations

from typing import NamedTuple

from .geometry import Rect, Turn

WHITE, BLACK, RED, BLUE = 0xffffff, 0x000000, 0xff0000, 0x0000ff
GRAYS = (BLACK, 0x555555, 0xaaaaaa, WHITE)

Patches = list[tuple[Rect, int]]


class Seen(NamedTuple):
    """How the glass differs from what is drawn."""

    # The part of the mode that it shows
    window: Rect
    turn: Turn = Turn()
    negative: bool = False
    swapped_colours: bool = False


def _card(width: int, height: int, bar: int) -> Patches:
    """A border, an F in the top left corner, and in the opposite quarter a bar over grays."""
    unit = max(1, min(width, height) // 16)
    at = 1 + unit
    patches = [(Rect(0, 0, width, height), BLACK), (Rect(1, 1, width - 2, height - 2), WHITE),
               (Rect(at, at, unit, 5 * unit), BLACK), (Rect(at, at, 4 * unit, unit), BLACK),
               (Rect(at, at + 2 * unit, 3 * unit, unit), BLACK)]
    x, y = width // 2, height // 2
    step, band = (width - x - at) // len(GRAYS), (height - y - at) // 2
    patches.append((Rect(x, y, step * len(GRAYS), band), bar))
    patches += [(Rect(x + i * step, y + band, step, band), gray) for i, gray in enumerate(GRAYS)]
    return [(rect, colour) for rect, colour in patches if 0 < rect.width <= width - rect.x
            and 0 < rect.height <= height - rect.y]


def card(whole: Rect, seen: Seen, colour: bool) -> Patches:
    """Draw the card so that what is known of the glass is made up for."""
    width, height = seen.turn.size(seen.window.width, seen.window.height)
    bar = BLACK if not colour else BLUE if seen.swapped_colours else RED
    patches = [(seen.turn.inverse().apply(rect, width, height).moved(*seen.window[:2]), value)
               for rect, value in _card(width, height, bar)]
    return [(rect, value ^ WHITE * seen.negative) for rect, value in [(whole, WHITE), *patches]]


def checks(whole: Rect) -> Patches:
    """Something to judge the contrast by in each part of the mode"""
    return [(Rect(x, y, 2, 2), BLACK) for y in range(whole.height // 2 % 16, whole.height - 3, 16)
            for x in range(whole.width // 2 % 16, whole.width - 3, 16)]


def band(whole: Rect, edge: int, depth: int) -> Patches:
    """A band along the mode's left, right, top or bottom edge"""
    width, height = whole.width, whole.height
    rect = (Rect(0, 0, depth, height), Rect(width - depth, 0, depth, height),
            Rect(0, 0, width, depth), Rect(0, height - depth, width, depth))[edge]
    return [(whole, WHITE), (rect, BLACK)]
