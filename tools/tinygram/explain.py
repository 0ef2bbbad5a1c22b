# SPDX-License-Identifier: GPL-2.0
"""--explain: where each property came from, and what it makes of the supply."""

from __future__ import annotations

from typing import Iterator

from .chips.chip import Chip
from .chips.fields import Fields
from .properties import statement
from .report import spans


def _register(chip: Chip, fields: Fields, key: int) -> str:
    state, digits = fields.state, chip.word_bits // 4
    if key in state.held:
        value, line, _ = state.held[key]
        return f"{state.name(key)} = 0x{value or 0:0{digits}x} from line {line}"
    return f"{state.name(key)} = 0x{state.registers[key].reset:0{digits}x} from reset"


def _other_writes(chip: Chip, fields: Fields) -> Iterator[str]:
    state = fields.state
    shown = {key for keys in fields.sources.values() for key in keys}
    for key in state.settings():
        if key not in shown:
            yield f"{_register(chip, fields, key)} needs no property, or has a warning"

    lines: dict[tuple[str, str], list[int]] = {}
    for key, write in state.history:
        held = state.held.get(key)
        if key in state.registers and not state.registers[key].setting:
            lines.setdefault((state.name(key), "the driver sets as it goes"), []).append(write.line)
        elif not held or write[:2] != held[:2]:
            reason = f"gives way to line {held.line}" if held else "does not last"
            lines.setdefault((state.name(key), reason), []).append(write.line)
    for (name, reason), places in lines.items():
        more = f" and {len(places) - 8} more" * (len(places) > 8)
        yield f"{name} in {spans(places[:8])}{more}: {reason}"


def lines(chip: Chip, fields: Fields, vci: float) -> Iterator[str]:
    yield "Properties"
    for name, value in fields.properties.items():
        yield f"  {statement(name, value)}"
        yield from (f"      {_register(chip, fields, key)}" for key in fields.sources[name])
    yield "Other writes"
    yield from (f"  {line}" for line in _other_writes(chip, fields))

    yield f"Voltages with a Vci of {vci:g} V and no load"
    own = {name.partition(",")[2]: value for name, value in fields.properties.items()}
    found = False
    try:
        for name, level in chip.voltages(own, vci):
            found = True
            yield f"  {name} = " + (level if isinstance(level, str) else f"{level:.2f} V")
    except KeyError as error:
        found = True
        yield f"  {chip.vendor},{error.args[0]} is not set, so the board or the driver decides more"
    if not found:
        yield "  the board makes them"
