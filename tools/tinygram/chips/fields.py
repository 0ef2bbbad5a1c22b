# SPDX-License-Identifier: GPL-2.0
"""Turn register fields into properties, and name those that none can hold."""

from __future__ import annotations

from typing import NamedTuple, Sequence

from ..properties import TIMING, Properties, Value
from ..report import Report
from .state import State


class Field(NamedTuple):
    key: int
    high: int
    low: int

    @property
    def mask(self) -> int:
        return (2 << self.high) - (1 << self.low)


def bit(key: int, place: int) -> Field:
    return Field(key, place, place)


class Fields:
    """Reading a field accounts for it; finish() names the bits that nothing has read."""

    def __init__(self, state: State, vendor: str, report: Report) -> None:
        self.state, self.vendor, self.report = state, vendor, report
        self.properties: Properties = {}
        # The registers that each property comes from
        self.sources: dict[str, list[int]] = {}
        self.read: dict[int, int] = {}

    def has(self, *fields: Field) -> bool:
        """A whole start-up relies on the reset value of what it leaves out."""
        return self.state.complete or any(field.key in self.state.held for field in fields)

    def get(self, field: Field) -> int:
        self.read[field.key] = self.read.get(field.key, 0) | field.mask
        held = self.state.held.get(field.key)
        value = (held.value or 0) if held else self.state.registers[field.key].reset
        return (value & field.mask) >> field.low

    def ignore(self, *fields: Field) -> None:
        """The driver sets these as it needs them, and the picture is the same."""
        for field in fields:
            self.get(field)

    def common(self, name: str, value: Value, source: Field, *more: Field) -> None:
        """Give a property that has no vendor."""
        self.properties[name] = value
        self.sources[name] = list(dict.fromkeys(field.key for field in (source, *more)))

    def put(self, name: str, value: Value, source: Field, *more: Field) -> None:
        if value is not False:
            self.common(f"{self.vendor},{name}", value, source, *more)

    def flag(self, name: str, field: Field) -> None:
        self.put(name, bool(self.get(field)), field)

    def number(self, name: str, field: Field, offset: int = 0) -> None:
        if self.has(field):
            self.put(name, self.get(field) + offset, field)

    def choice(self, name: str, field: Field, choices: Sequence[Value | None]) -> None:
        """The field is an index in choices, where None is a value that is not allowed."""
        code = self.get(field)
        value = choices[code] if code < len(choices) else None
        if value is not None and self.has(field):
            self.put(name, value, field)
        elif self.has(field):
            self.lose(field, f"{self.vendor},{name} has no value for the code {code}")

    def array(self, name: str, fields: Sequence[Field]) -> None:
        if self.has(*fields):
            self.put(name, tuple(map(self.get, fields)), *fields)

    def fixed(self, label: str, field: Field, *values: int) -> None:
        """The driver has no choice here; values are the ones that come to the same."""
        value = self.get(field)
        if value not in values and field.key in self.state.held:
            self.lose(field, f"no property gives {label} = {value}")

    def glass(self, width: int, height: int, x: int, y: int, *sources: Field) -> None:
        for name, value in zip(TIMING, (width, height, x, y)):
            self.common(name, value, *sources)

    def lose(self, field: Field, text: str) -> None:
        held = self.state.held.get(field.key)
        name = self.state.registers[field.key].name
        if held:
            self.report.note(held.line, f"{name}: {text}")
        else:
            self.report.note(0, f"{name}, which the code leaves as reset does: {text}")

    def finish(self) -> Properties:
        for key, held in self.state.settings().items():
            register = self.state.registers.get(key)
            left = (held.value or 0) & ~self.read.get(key, 0)
            if register and left & register.mask:
                self.lose(Field(key, 0, 0), f"no property gives the bits {left & register.mask:#x}")
        return self.properties
