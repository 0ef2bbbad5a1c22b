# SPDX-License-Identifier: GPL-2.0
"""A chip's registers, as a sequence of writes leaves them."""

from __future__ import annotations

from typing import Mapping, NamedTuple

from ..bus import Write
from ..report import Remark


class Register(NamedTuple):
    name: str
    mask: int
    reset: int = 0
    # It describes the glass, where the others say where to draw or step through power-on.
    setting: bool = True


class Held(NamedTuple):
    value: int | None
    line: int
    doubt: Remark | None = None


class State:
    def __init__(self, registers: Mapping[int, Register], tolerance: float = 0) -> None:
        self.registers = registers
        # The share of misfits that the chip's own code may have
        self.tolerance = tolerance
        self.held: dict[int, Held] = {}
        # Each write to a register, in order
        self.history: list[tuple[int, Held]] = []
        self.first: dict[int, Held] = {}
        # What this chip does not take, by what was sent
        self.misfits: dict[int, Remark] = {}
        # What only another chip's code has
        self.stranger: Remark | None = None
        self.unread: dict[Remark, None] = {}
        self.notes: list[Remark] = []
        # The display was switched on, so what was not written has its reset value.
        self.complete = False
        # The registers as the display last went off
        self._shown: dict[int, Held] | None = None
        self._on = False
        # What the last write has overwritten
        self._replaced: dict[int, Held] = {}

    def store(self, key: int, value: int | None, *writes: Write) -> None:
        doubt = next((write.doubt for write in writes if write.doubt), None)
        held = self.held.get(key)
        self.history.append((key, Held(value, writes[-1].line)))
        self._replaced = {key: held} if held else {}
        if not (doubt and held and not held.doubt and held.value == value):
            self.held[key] = Held(value, writes[-1].line, doubt)
            self.first.setdefault(key, self.held[key])

    def misfit(self, key: int, write: Write, text: str) -> None:
        if write.doubt:
            self.unread[write.doubt] = None
        else:
            self.misfits.setdefault(key, Remark(write.line, text))

    def show(self, on: bool, prelude: int | None = None) -> None:
        """Note that the display goes on or off. A capture may end with the power-off.

        A write to the register prelude just before is a part of going off.
        """
        if self._on and not on:
            self._shown = dict(self.held)
            if prelude in self._replaced:
                self._shown.update(self._replaced)
        elif on:
            self._shown, self.complete = None, True
        self._on = on

    def finish(self) -> State:
        if self._shown is not None:
            late = [held.line for key, held in self.settings().items()
                    if self._shown.get(key, held._replace(value=None)).value != held.value]
            if late:
                self.notes.append(Remark(min(late), "from here the display is off for good, so "
                                         "the settings before count"))
            self.held, self._shown = self._shown, None
        return self

    def name(self, key: int) -> str:
        return self.registers[key].name if key in self.registers else f"{key:#x}"

    def settings(self) -> dict[int, Held]:
        return {key: held for key, held in self.held.items()
                if key not in self.registers or self.registers[key].setting}

    def doubts(self) -> list[Remark]:
        return [*self.unread, *(held.doubt for held in self.settings().values() if held.doubt)]

    def weight(self) -> int:
        """How much of a start-up this is, for whichever chip"""
        return len(self.settings().keys() | self.misfits.keys()) + len(self.unread)

    def objection(self) -> Remark | None:
        """Return why this is taken for another chip's code, if it is."""
        if self.stranger:
            return self.stranger
        if len(self.misfits) > self.tolerance * len(self.held.keys() | self.misfits.keys()):
            return min(self.misfits.values())
        return None
