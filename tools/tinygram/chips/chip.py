# SPDX-License-Identifier: GPL-2.0
"""What the commands need to know of a controller."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Iterator, Mapping, Sequence, Union

from ..bus import Write
from ..properties import Properties
from .fields import Fields
from .state import Register, State

# Each by its pin's name, in volts or in words
Voltages = Iterator[tuple[str, Union[float, str]]]


class Chip(ABC):
    name: ClassVar[str]
    vendor: ClassVar[str]
    # As in the overlays' names
    buses: ClassVar[tuple[str, ...]] = ("spi", "parallel")
    # Of its binding: its own without the vendor, and the common ones that it does not have
    properties: ClassVar[list[str]]
    lacks: ClassVar[tuple[str, ...]] = ()
    # It has pins that serve as GPIO lines.
    outputs: ClassVar[bool] = False
    # Of the RAM, in dots
    width: ClassVar[int]
    height: ClassVar[int]
    colour: ClassVar[bool] = False
    # Reversing the segments also reverses the three within each dot.
    reverses_colours: ClassVar[bool] = False
    # Reversing the commons mirrors any glass about the middle of the RAM.
    commons_mirror: ClassVar[bool] = True
    # Reversed segments or commons are the same ones, from the other end.
    mirrors_in_software: ClassVar[bool] = False

    registers: ClassVar[dict[int, Register]]
    # RS low selects a register and RS high writes it; otherwise RS high is for pixels.
    indexed: ClassVar[bool] = False
    word_bits: ClassVar[int] = 8
    start_byte: ClassVar[bool] = False
    nibbles: ClassVar[bool] = False
    # Some of what it is told of the glass is kept in its RAM.
    settings_in_ram: ClassVar[bool] = False
    # On I2C
    addresses: ClassVar[Sequence[int]] = ()
    # The numbers by which a program may know it, its own first
    codes: tuple[int, ...] = ()

    def __init__(self, part: str = "") -> None:
        # Which of its variants this is
        self.part = part or self.name

    def variants(self) -> list[Chip]:
        return [self]

    @property
    def title(self) -> str:
        return self.part.upper()

    @property
    def compatible(self) -> str:
        return f"{self.vendor},{self.name}"

    @property
    def module(self) -> str:
        return self.name

    @property
    def driver(self) -> str:
        """Its name in sysfs"""
        return self.variants()[0].compatible.partition(",")[2]

    def first_column(self, node: Properties) -> int:
        """Where the glass starts if panel-timing does not say"""
        return 0

    @abstractmethod
    def decode(self, writes: Sequence[Write]) -> State:
        """Return what the writes leave in the registers."""

    @abstractmethod
    def describe(self, fields: Fields) -> None:
        """State the registers as properties."""

    def voltages(self, own: Mapping[str, Any], vci: float) -> Voltages:
        """Yield the levels that its own properties, without the vendor, make on the glass."""
        yield from ()

    def operands(self, command: int) -> tuple[int, ...]:
        """Return the numbers of bytes or words that may go with a command."""
        return (0,)

    def after_fbtft(self, bgr: bool, gamma: str | None) -> dict[str, dict[int, int]]:
        """Return what fbtft writes after "init", by the node's property that decides it.

        A gamma that is not in the driver's format is a ValueError.
        """
        return {}

    def first_pixel(self, values: Sequence[int]) -> int | None:
        """In bytes without RS, return the place from which pixels cannot be told apart."""
        return 0
