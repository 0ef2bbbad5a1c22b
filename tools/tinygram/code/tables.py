# SPDX-License-Identifier: GPL-2.0
"""Read a table whose use the code does not show, by trying the usual layouts."""

from __future__ import annotations

import re
from typing import Callable, Optional

from ..bus import Write, command, from_start_bytes, is_start_byte
from ..chips.chip import Chip
from ..options import LAYOUTS, Options
from ..report import BY_HAND, Report
from . import names
from .names import Role
from .values import Number, Table, Value

Rows = list[list[Number]]
Layout = Callable[[Rows, Chip], Optional[list[Write]]]

DESCRIPTIONS = {
    "fbtft": "fbtft's, with -1 before each command",
    "counted": "a command, a count and that many parameters",
    "flagged": "the level of RS and a value",
    "timed": "rows that end in a delay",
    "bytes": "an index, a high byte and a low byte",
    "plain": "nothing but what is sent",
}
# No chip has such a register; tables use them for a delay, or for their end.
MARKERS = (0xfe, 0xff, 0xfffe, 0xffff, -1)
END = re.compile(r"(?i)(^|_)(end|eof|eot)(_of\w*|_?mark\w*)?$")


def to_write(number: Number, rs: bool = False) -> Write:
    return Write(rs, number.value, number.line, number.doubt)


def _command(numbers: list[Number]) -> list[Write]:
    return command([to_write(number) for number in numbers])


def _flat(rows: Rows) -> list[Number]:
    return [number for row in rows for number in row]


def _is_delay(number: Number, chip: Chip) -> bool:
    return bool(names.DELAY.search(number.name)) or (chip.indexed and number.value in MARKERS)


def _groups(rows: Rows, size: int, chip: Chip) -> Rows | None:
    """Cut into groups of size, leaving out delays and an end marker."""
    if len(rows) > 1 and all(len(row) == size or _is_delay(row[0], chip) for row in rows):
        return [row for row in rows if not _is_delay(row[0], chip)]
    groups: Rows = []
    numbers, at = _flat(rows), 0
    while at < len(numbers):
        group = numbers[at:at + size]
        if len(group) < size:
            return groups if group[0].value in MARKERS or END.search(group[0].name) else None
        if not _is_delay(group[0], chip):
            groups.append(group)
        at += size
    return groups


def _fbtft(rows: Rows, chip: Chip) -> list[Write] | None:
    numbers = []
    for number in _flat(rows):
        # In the property, the mark is a command's or a delay's top byte.
        mark, rest = divmod(number.value or 0, 1 << 24)
        values = (-mark, rest) if mark in (1, 2) else (number.value,)
        numbers += [number._replace(value=value) for value in values]
    if numbers[0].value not in (-1, -2):
        return None
    groups: Rows = []
    for number in numbers:
        if number.value == -3:
            break
        if number.value in (-1, -2):
            groups.append([])
        groups[-1].append(number)
    return [write for group in groups if group[0].value == -1 for write in _command(group[1:])]


def _counted(rows: Rows, chip: Chip) -> list[Write] | None:
    """A count's top bit says that a delay follows the parameters."""
    if len(rows) > 1 and all(len(row) > 1 and row[-1].value == len(row) - 2 for row in rows):
        rows = [[row[0], row[-1], *row[1:-1]] for row in rows]
    numbers, writes, at = _flat(rows), [], 0
    while at < len(numbers) - 1:
        first, count = numbers[at], numbers[at + 1].value
        if _is_delay(first, chip):
            at += 2
            continue
        if count is None or first.value is None or count & 0x7f not in chip.operands(first.value):
            return None
        end = at + 2 + (count & 0x7f)
        writes += _command([first, *numbers[at + 2:end]])
        at = end + (count >> 7 & 1)
    ended = at == len(numbers) or (at == len(numbers) - 1 and numbers[at].value in (0, *MARKERS))
    return writes if ended else None


def _flagged(rows: Rows, chip: Chip) -> list[Write] | None:
    groups = _groups(rows, 2, chip)
    if not groups or len(groups) < 3:
        return None
    writes = []
    for flag, number in groups:
        role = names.flag_role(flag.name)
        if role is None and flag.value not in (0, 1):
            return None
        # A sequence starts with a command.
        writes.append(to_write(number, role is Role.DATA if role else
                               flag.value != groups[0][0].value))
    return writes


def _timed(rows: Rows, chip: Chip) -> list[Write] | None:
    if len(rows) < 2 or any(len(row) < 2 for row in rows):
        return None
    return [write for row in rows if not _is_delay(row[0], chip) for write in _command(row[:-1])]


def _bytes(rows: Rows, chip: Chip) -> list[Write] | None:
    groups = _groups(rows, 3, chip)
    if chip.word_bits != 16 or not groups or any((n.value or 0) > 0xff for n in _flat(groups)):
        return None
    return [write for group in groups for write in _command(group)]


def _plain(rows: Rows, chip: Chip) -> list[Write] | None:
    numbers = _flat(rows)
    if chip.word_bits == 16 and is_start_byte(numbers[0].value):
        return from_start_bytes([number.value for number in numbers],
                                lambda at: [to_write(number) for number in numbers[at:at + 3]])
    if chip.indexed:
        groups = _groups(rows, 2, chip)
        return [write for group in groups for write in _command(group)] if groups else None
    delays = {i + after for i, number in enumerate(numbers) if _is_delay(number, chip)
              for after in (0, 1)}
    return [to_write(number) for i, number in enumerate(numbers)
            if i not in delays and not END.search(number.name)]


def _u8glib(rows: Rows) -> list[Write]:
    writes, rs = [], False
    for number in _flat(rows):
        if number.name == "U8G_ESC_ADR":
            rs = bool(number.value)
        elif not END.search(number.name):
            writes.append(to_write(number, rs))
    return writes


READERS: dict[str, Layout] = dict(zip(LAYOUTS, (_fbtft, _counted, _flagged, _timed, _bytes,
                                                _plain)))


def _likely(layout: str, rows: Rows, chip: Chip) -> bool:
    """Whether the table has the marks of a layout that many a table would fit."""
    if layout != "timed":
        return True
    rows = [row for row in rows if not _is_delay(row[0], chip)]
    if chip.word_bits == 16 and {len(row) for row in rows} == {3}:
        return any((row[1].value or 0) > 0xff for row in rows)
    return all(row[0].value is not None and len(row) - 2 in chip.operands(row[0].value)
               for row in rows) and (chip.word_bits != 16 or len(rows[0]) == 4)


def _in_order(items: list[Value]) -> list[Value]:
    """Rows that name their members may do so in any order; take the first's."""
    order = list(dict.fromkeys(name for item in items if isinstance(item, Table)
                               for name in item.members))
    return [item._replace(items=[item.items[item.members.index(name)]
                                 for name in sorted(item.members, key=order.index)])
            if isinstance(item, Table) and len(item.members) == len(item.items)
            and all(item.members) else item for item in items]


def read(table: Table, chip: Chip, options: Options, report: Report) -> list[Write]:
    items = _in_order(table.rest())
    if any(isinstance(item, Table) for item in items):
        rows = [item.flat() if isinstance(item, Table) else [item] for item in items]
        rows = [[number._replace(doubt=number.doubt or table.doubt) for number in row]
                for row in rows]
    else:
        rows = [table.flat()]
    rows = [[number for number in row if number.name != "None" and not options.skips(number.line)]
            for row in rows]
    rows = [row for row in rows if row]
    if not rows:
        return []

    options.work.spend(4 * sum(map(len, rows)))
    if any(number.name == "U8G_ESC_ADR" for number in _flat(rows)):
        return _u8glib(rows)

    readings = {}
    for layout in [options.layout] if options.layout else LAYOUTS:
        writes = READERS[layout](rows, chip)
        if writes and (options.layout or _likely(layout, rows, chip)):
            readings[layout] = writes
    if not readings:
        report.ask(table.line, f"this table is in none of the layouts that are known; {BY_HAND}"
                   if not options.layout else f"this table is not in the layout {options.layout}")
        return []

    layout = min(readings, key=lambda name: bool(chip.decode(readings[name]).objection()))
    if not options.layout and (layout != "plain" or len(readings) > 1):
        report.note(table.line, f"this table is read as {DESCRIPTIONS[layout]}; "
                    "--layout chooses another way")
    return readings[layout]
