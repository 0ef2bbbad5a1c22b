# SPDX-License-Identifier: GPL-2.0
"""The questions."""

from __future__ import annotations

import errno
from pathlib import Path

from ..report import Failure
from . import card, terminal
from .card import Seen
from .correction import Panel
from .geometry import Rect, Turn
from .screen import Screen

CORNERS = {"top left": (False, False), "top right": (True, False),
           "bottom left": (False, True), "bottom right": (True, True)}
STEPS = {"right": 1, "left": -1, "up": 8, "down": -8}


class Contrast:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.start = self.value = int(path.read_text())
        self.limit = int(path.with_name("max_contrast").read_text())

    def set(self, value: int) -> None:
        """The driver refuses what would break a voltage limit; that changes nothing."""
        try:
            self.path.write_text(f"{value}\n")
        except OSError as error:
            if error.errno != errno.EINVAL:
                raise Failure(f"cannot set the contrast: {error.strerror}; run this as "
                              "root") from error
        else:
            self.value = value


class Dialogue:
    def __init__(self, screen: Screen, panel: Panel) -> None:
        self.screen, self.panel = screen, panel
        self.seen = Seen(panel.mode)
        # The glass is larger than the mode.
        self.grow = False

    def _show(self) -> None:
        self.screen.show(card.card(self.panel.mode, self.seen, self.panel.chip.colour))

    def contrast(self, contrast: Contrast) -> None:
        self.screen.show(card.card(self.panel.mode, self.seen, self.panel.chip.colour)
                         + card.checks(self.panel.mode))
        terminal.say("Step the contrast with the arrow keys, until dark dots are dark and the "
                     "rest is still clear. Then press Enter.")
        while True:
            terminal.status(f"contrast {contrast.value} of {contrast.limit}")
            pressed = terminal.key()
            if pressed == "enter":
                terminal.write("\n")
                return
            if pressed in STEPS:
                contrast.set(contrast.value + (1 if STEPS[pressed] > 0 else -1))

    def _edge(self, edge: int, room: int) -> int:
        """Return how many dots along an edge of the mode are off the glass."""
        depth = 1
        while True:
            self.screen.show(card.band(self.panel.mode, edge, depth))
            terminal.status(f"edge {edge + 1} of 4: {depth - 1} off")
            pressed = terminal.key()
            if pressed == "enter":
                terminal.write("\n")
                return depth - 1
            depth = max(1, min(room, depth + STEPS.get(pressed, 0)))

    def _border(self) -> None:
        answer = terminal.choose("Is the border whole: a thin line along all four edges?", {
            "yes": "whole", "no, a side is missing": "cut",
            "no, there is more glass outside it": "small", "there is no picture": "blank"})
        if answer == "blank":
            raise Failure('"tinygram check" says why there is no picture')
        if answer == "small" and self.panel.can_grow:
            self.grow = True
        elif answer == "small" or answer == "cut" and self.panel.is_pieced:
            terminal.say("That takes more than a size and an offset here. The controller's page "
                         "in the manual says how to describe this glass.")
        elif answer == "cut":
            terminal.say("A band now comes in from each side in turn. Move it with Right and "
                         "Left, or 8 dots at a time with Up and Down, until just one line of it "
                         "shows. Then press Enter.")
            mode = self.panel.mode
            left = self._edge(0, mode.width)
            right = self._edge(1, mode.width - left)
            top = self._edge(2, mode.height)
            bottom = self._edge(3, mode.height - top)
            self.seen = Seen(Rect(left, top, mode.width - left - right, mode.height - top - bottom))

    def _letter(self) -> None:
        x, y = terminal.choose("Hold the panel as it will be mounted. In which corner is the F?",
                               CORNERS)
        swap = terminal.choose("Which way do its two arms point?", {
            "left" if x else "right": False, "up" if y else "down": True})
        self.seen = self.seen._replace(turn=Turn(swap, x, y))

    def picture(self) -> None:
        while True:
            self.seen, self.grow = Seen(self.panel.mode), False
            self._show()
            self._border()
            self._show()
            self.seen = self.seen._replace(negative=terminal.choose("Is the F dark or light?", {
                "dark, on a light ground": False, "light, on a dark ground": True}))
            self._show()
            self._letter()
            self._show()
            if self.panel.chip.colour:
                self.seen = self.seen._replace(swapped_colours=terminal.choose(
                    "What colour is the bar?", {"red": False, "blue": True}))
                self._show()
            if terminal.choose("The F should now be dark, at the top left, and read as an F" +
                               (", and the bar red." if self.panel.chip.colour else "."),
                               {"it is": True, "it is not; ask again": False}):
                return
