# SPDX-License-Identifier: GPL-2.0
"""Chips with 16-bit registers behind an index."""

from __future__ import annotations

from abc import abstractmethod
from typing import ClassVar, Sequence

from ..bus import Write
from ..report import Remark
from .chip import Chip
from .fields import Field, Fields
from .state import Register, State

RAM = 0x22


def table(settings: dict[int, int], others: dict[int, int],
          resets: dict[int, int]) -> dict[int, Register]:
    """Make registers of masks by index."""
    return {index: Register(f"R{index:02X}h", mask, resets.get(index, 0), index in settings)
            for index, mask in {**settings, **others}.items()}


def pairs(first: int, count: int, high: int) -> list[Field]:
    """Return the fields of registers that hold one in each byte, the low one first."""
    return [Field(first + i, high + shift, shift) for i in range(count) for shift in (0, 8)]


def _groups(writes: Sequence[Write]) -> list[tuple[Write, list[Write]]]:
    """Return each index with its data. The 00 before an index is one without any."""
    groups: list[tuple[Write, list[Write]]] = []
    for write in writes:
        if not write.rs:
            groups.append((write, []))
        elif groups and groups[-1][0].value != RAM:
            groups[-1][1].append(write)
    return groups


def _is_two_bytes(data: list[Write]) -> bool:
    """Where write(value >> 8) comes before write(value), the bus cuts the latter short."""
    if len(data) != 2:
        return False
    high, low = data[0].value or 0, data[1].value or 0
    return high <= 0xff and low >> 8 in (0, high)


def _words(data: list[Write], in_bytes: bool) -> list[tuple[list[Write], int | None]] | None:
    """Return each value with its writes. A register may get several after one index."""
    if not in_bytes and not (data[0].parameter and _is_two_bytes(data)):
        return None if data[0].parameter and data[1:] else [([word], word.value) for word in data]
    halves = [data[at:at + 2] for at in range(0, len(data), 2)]
    if not all(map(_is_two_bytes, halves)):
        return None
    return [([high, low], None if high.value is None or low.value is None
             else high.value << 8 | low.value & 0xff) for high, low in halves]


class IndexedChip(Chip):
    indexed = True
    word_bits = 16
    start_byte = True
    colour = True
    # Makers' code writes some registers that no datasheet has.
    tolerance: ClassVar[float] = 0.25
    # A register that its display-off order starts by changing
    prelude: ClassVar[int | None] = None

    @abstractmethod
    def is_on(self, display_control: int) -> bool:
        """Whether this value of R07h shows the picture"""

    def operands(self, command: int) -> tuple[int, ...]:
        return (0, 2) if command in (0, RAM) else (2,)

    def written(self, state: State, index: int, value: int, write: Write) -> None:
        """Act on a write that does more than set a register."""

    def decode(self, writes: Sequence[Write]) -> State:
        state = State(self.registers, self.tolerance)
        groups = _groups(writes)
        filled = [data for _, data in groups if data]
        in_bytes = 2 * sum(map(_is_two_bytes, filled)) > len(filled)

        bare: dict[int, int] = {}
        for index, data in groups:
            if index.value is None:
                # What its value lacks is asked for now too, unless that is a variable.
                doubts = [index.doubt] + [word.doubt for word in data[:2] if word.doubt
                                          and "".join(word.doubt.names).isupper()]
                state.unread.update(dict.fromkeys(filter(None, doubts)))
            elif not data:
                if index.value not in self.registers:
                    state.misfit(index.value, index, f"there is no R{index.value:02X}h")
                elif self.registers[index.value].setting:
                    bare.setdefault(index.value, index.line)
            elif (words := _words(data, in_bytes)) is not None:
                for parts, value in words:
                    self._write(state, index, parts, value)
            elif index.value not in self.registers or self.registers[index.value].setting:
                state.misfit(index.value, data[0]._replace(doubt=index.doubt or data[0].doubt),
                             f"R{index.value:02X}h takes words, which these are not")
        state.notes += [Remark(line, f"R{key:02X}h is selected, but nothing is seen to give it a "
                               "value") for key, line in bare.items() if key not in state.held]
        return state.finish()

    def _write(self, state: State, index: Write, data: list[Write], value: int | None) -> None:
        key = index.value or 0
        register = self.registers.get(key)
        last = data[-1]._replace(doubt=index.doubt or data[-1].doubt)
        if not register and value == 0 and not last.doubt:
            # Some makers clear every index in a row, so this is no sign of another chip.
            state.notes.append(Remark(last.line, "this clears a register that the chip lacks, so "
                                      "it is left out"))
        elif not register:
            state.misfit(key, last, f"there is no R{key:02X}h")
        if not register:
            return
        if (value or 0) & ~register.mask:
            state.misfit(key, last, f"R{key:02X}h has no bits {(value or 0) & ~register.mask:#06x}")
        if key == 0x07 and value is not None:
            state.show(self.is_on(value), self.prelude)
        state.store(key, value, index, *data)
        self.written(state, key, value or 0, last)


def note_window(fields: Fields, line: int, what: str, first: int, last: int, size: int) -> None:
    """The first window is often the glass, but need not be."""
    if 0 < last - first < size - 1:
        fields.report.note(line, f"the code first draws in the {what} {first} to {last}; if the "
                           'glass has no more, "tinygram tune" finds its border')


def describe_direction(fields: Fields, direction: Field) -> None:
    """I/D1, I/D0 and AM turn the picture as it is written."""
    if fields.get(direction) != 0b110 and direction.key in fields.state.held:
        fields.lose(direction, 'the code draws turned or mirrored; "tinygram tune" finds the '
                    "rotation")
