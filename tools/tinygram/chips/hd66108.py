# SPDX-License-Identifier: GPL-2.0
"""The HD66108, which keeps the order of the glass's rows in its RAM."""

from __future__ import annotations

from typing import Sequence

from ..bus import Write
from ..properties import Properties
from .chip import Chip
from .fields import Field, Fields, bit
from .state import Register, State

DRAM, XAR, YAR, FCR, MDR, CSR = range(6)
STBY, DISP = 0x40, 0x20
INC, WLS, PON = 0x80, 0x40, 0x20
ROS, DUTY = Field(FCR, 4, 3), Field(FCR, 2, 0)
DUTIES = (32, 34, 36, 48, 50, 64, 66)
# By ROS: the name, and the pins that are columns
OUTPUTS = (("none", range(165)), ("65-right", range(100)), ("65-left-right", range(32, 132)),
           ("33-right", range(132)))


class Ram(State):
    """Beside the registers, the bits that are set outside the columns, by line"""

    def __init__(self, registers: dict[int, Register]) -> None:
        super().__init__(registers)
        self.rows: dict[int, set[int]] = {}
        self.x = self.y = self.line = self.last = 0

    def write(self, write: Write) -> None:
        control = (self.held[FCR].value or 0) if FCR in self.held else 0
        bits = 6 if control & WLS else 8
        columns = OUTPUTS[control >> 3 & 3][1]
        for i in range(0 if control & PON else bits):
            pin = self.x * bits + i
            if pin not in columns and pin < Hd66108.width:
                row = self.rows.setdefault(self.y, set())
                row.discard(pin)
                if (write.value or 0) >> bits - 1 - i & 1:
                    row.add(pin)
                    self.line, self.last = write.line, write.value or 0
        if control & INC:
            self.x = (self.x + 1) % -(-Hd66108.width // bits)
        else:
            self.y = (self.y + 1) % Hd66108.height


def _runs(pins: list[int]) -> tuple[int, ...]:
    runs: list[list[int]] = []
    for pin in pins:
        if runs and abs(pin - runs[-1][1]) == 1:
            runs[-1][1] = pin
        else:
            runs.append([pin, pin])
    return tuple(pin for run in runs for pin in run)


class Hd66108(Chip):
    name = "hd66108"
    vendor = "hit"
    properties = """row-outputs row-pins duty master stacked folded clock-ratio frame-rate-hz
        inversion-lines inversion-eor inversion-half-line reverse-segments reverse-commons
        negative-glass""".split()
    buses = ("parallel",)
    width, height = 165, 65
    mirrors_in_software = True
    indexed = True
    settings_in_ram = True
    registers = {
        DRAM: Register("the last row in the RAM", 0xff, setting=False),
        XAR: Register("X address", 0x1f, setting=False),
        YAR: Register("Y address", 0x7f, setting=False),
        FCR: Register("FCR", 0xff),
        MDR: Register("MDR", 0x1f),
        CSR: Register("CSR", 0x3f),
    }

    def first_column(self, node: Properties) -> int:
        outputs = None if node.get("hit,master") else node.get("hit,row-outputs")
        return next((columns.start for name, columns in OUTPUTS if name == outputs), 0)

    def operands(self, command: int) -> tuple[int, ...]:
        return (0, 1)

    def decode(self, writes: Sequence[Write]) -> State:
        state = Ram(self.registers)
        index = Write(False, DRAM, 0)
        for write in writes:
            if not write.rs:
                index = write
                self._select(state, write)
            elif index.value is not None and index.value & 7 == DRAM:
                state.write(write)
            elif index.value is not None and index.value & 7 in self.registers:
                key, value = index.value & 7, write.value or 0
                if value & ~self.registers[key].mask:
                    state.misfit(key, write, f"{self.registers[key].name} cannot be {value:#04x}")
                state.store(key, write.value, index, write)
                state.x = value if key == XAR else state.x
                state.y = value if key == YAR else state.y
        return state.finish()

    @staticmethod
    def _select(state: Ram, write: Write) -> None:
        if write.value is None:
            state.unread.update(dict.fromkeys(filter(None, [write.doubt])))
        elif write.value & ~0x7f or write.value & 7 > CSR:
            state.misfit(write.value, write, f"there is no register {write.value:#04x}")
        else:
            state.show(write.value & (STBY | DISP) == DISP)
            if write.value & STBY and not write.doubt:
                state.held = {}

    def describe(self, fields: Fields) -> None:
        fields.ignore(Field(FCR, 7, 5), Field(CSR, 5, 0))
        fields.choice("row-outputs", ROS, [name for name, _ in OUTPUTS])
        fields.choice("duty", DUTY, DUTIES)
        fields.choice("clock-ratio", Field(MDR, 4, 2), "1 1/2 1/3 1/4 1/6 1/8 2".split())
        waveform = Field(MDR, 1, 0)
        fields.choice("inversion-half-line", waveform, (True, False, False))
        if fields.get(waveform) == 2:
            fields.choice("inversion-lines", Field(CSR, 4, 0), (None, *range(1, 32)))
            fields.flag("inversion-eor", bit(CSR, 5))
        if not fields.has(ROS):
            return

        outputs = fields.get(ROS)
        columns = OUTPUTS[outputs][1]
        lines = min((*DUTIES, 66)[fields.get(DUTY)], (64, 65, 65, 33)[outputs])
        if outputs:
            lines = self._describe_rows(fields, lines)
        fields.glass(len(columns), lines, columns.start, 0, ROS)

    @staticmethod
    def _describe_rows(fields: Fields, lines: int) -> int:
        """Return how many of the lines have a row."""
        state = fields.state
        assert isinstance(state, Ram)
        rows = {y: pins for y, pins in sorted(state.rows.items()) if pins and y < lines}
        pins = [pin for row in rows.values() for pin in row]
        if rows and list(rows) == list(range(len(pins))) and len(set(pins)) == len(pins):
            state.store(DRAM, state.last, Write(True, state.last, state.line))
            fields.put("row-pins", _runs(pins), Field(DRAM, 7, 0))
            return len(pins)
        fields.report.note(state.line, "the code does not give each line from Y0 on one row pin, "
                           "so their order is the default; see hit,row-pins")
        return lines
