# SPDX-License-Identifier: GPL-2.0
"""What every reader makes of its input: writes, as the chip sees them."""

from __future__ import annotations

from typing import Callable, NamedTuple, Sequence

from .report import Remark


class Write(NamedTuple):
    """A byte or a word on the bus."""

    rs: bool
    value: int | None
    line: int
    # Why the value is unknown, or the write may not happen
    doubt: Remark | None = None
    # The input gives it as a parameter of the command before, whatever RS is.
    parameter: bool = False


def command(parts: Sequence[Write]) -> list[Write]:
    """Make the first of parts a command, and the others its parameters."""
    return [part._replace(rs=i > 0, parameter=i > 0) for i, part in enumerate(parts)]


def is_start_byte(value: int | None) -> bool:
    """Hitachi's 3-line serial opens each transfer with 01110, ID, RS and R/W."""
    return value is not None and value & ~7 == 0x70


def from_start_byte(transfer: Sequence[Write]) -> list[Write]:
    """Return the writes in one chip-select period."""
    start = transfer[0].value or 0
    if not is_start_byte(start) or start & 1:
        return []
    return [byte._replace(rs=bool(start & 2)) for byte in transfer[1:]]


def from_start_bytes(values: Sequence[int | None],
                     three: Callable[[int], Sequence[Write]]) -> list[Write]:
    """The same for 16-bit registers where chip select is not known; three(at) are bytes.

    An index is a start byte, 00 and the index; a value is a start byte and two
    more. Pixels and reads have any length, so they last until the next index.
    """
    index = (values[0] or 0) & ~3
    writes: list[Write] = []
    at = 0
    while at + 2 < len(values):
        follower = values[at + 3] if at + 3 < len(values) else index
        if values[at] != index or values[at + 1] != 0 or (follower or 0) & ~3 != index:
            at += 1
            continue
        writes += from_start_byte(three(at))
        at += 3
        pixels = values[at - 1] == 0x22
        while at + 2 < len(values) and values[at] == index | 2 and not pixels:
            writes += from_start_byte(three(at))
            at += 3
    return writes


def from_nibbles(nibbles: Sequence[Write]) -> list[Write]:
    """Join the halves on a 4-bit bus, which four zeros in a row bring into step."""
    writes: list[Write] = []
    high = None
    zeros = 0
    for nibble in nibbles:
        zeros = zeros + 1 if not nibble.rs and not nibble.value else 0
        if zeros == 4:
            high, zeros = None, 0
        elif high is None:
            high = nibble.value or 0
        else:
            writes.append(nibble._replace(value=high << 4 | (nibble.value or 0)))
            high = None
    return writes
