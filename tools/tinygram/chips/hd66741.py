# SPDX-License-Identifier: GPL-2.0
"""The HD66741, whose instructions hold three bits and mostly have a second meaning."""

from __future__ import annotations

from typing import Any, Mapping, Sequence

from ..bus import Write
from .chip import Chip, Voltages
from .fields import Field, Fields, bit
from .state import Register, State

OUTPUT, POWER, CONTRAST_1, CONTRAST_2, ENTRY, DISPLAY, LINES, DOUBLE, SCROLL_1, SCROLL_2, PORT = (
    0x04, 0x08, 0x10, 0x18, 0x20, 0x30, 0x38, 0x40, 0x48, 0x50, 0x70)
WAVEFORM, ADDRESS = 0x78, 0xa0
# Added to an opcode for its meaning with SW = 1
SW = 0x100
CENTRE = 16


class Hd66741(Chip):
    name = "hd66741"
    vendor = "hit"
    properties = """serial-id bias boost boost-divider contrast external-lcd-power vlcd-microvolt
        external-bleeder inversion-lines inversion-eor double-height-lines reverse-segments
        reverse-commons overclock negative-glass""".split()
    outputs = True
    width, height = 128, 80
    start_byte = True
    nibbles = True
    registers = {
        OUTPUT: Register("driver output", 3),
        POWER: Register("power control", 7, setting=False),
        CONTRAST_1: Register("contrast", 3), SW | CONTRAST_1: Register("boost", 3),
        CONTRAST_2: Register("contrast", 7), SW | CONTRAST_2: Register("bias", 7),
        ENTRY: Register("entry mode", 7, 3), SW | ENTRY: Register("contrast", 6),
        DISPLAY: Register("display control", 6), SW | DISPLAY: Register("double height", 7),
        LINES: Register("display lines", 7, 1), SW | LINES: Register("display lines", 7, 1),
        DOUBLE: Register("double height", 7), SW | DOUBLE: Register("double height", 7),
        SCROLL_1: Register("scroll", 7, setting=False),
        SW | SCROLL_1: Register("scroll", 1, setting=False),
        SCROLL_2: Register("scroll", 7, setting=False),
        SW | SCROLL_2: Register("fixed lines", 3),
        PORT: Register("ports", 7), SW | PORT: Register("waveform", 3),
        WAVEFORM: Register("waveform", 7), SW | WAVEFORM: Register("waveform", 7),
    }

    def first_pixel(self, values: Sequence[int]) -> int | None:
        return next((at for at, value in enumerate(values) if value >= ADDRESS), None)

    def decode(self, writes: Sequence[Write]) -> State:
        state = State(self.registers)
        bank = 0
        for write in writes:
            opcode = write.value
            if write.rs and not write.parameter:
                continue
            if opcode is None:
                state.unread.update(dict.fromkeys(filter(None, [write.doubt])))
                continue
            # Nothing, the oscillator, and the two halves of an address
            if opcode in (0, 3) or ADDRESS <= opcode < 0xb4 or 0xc0 <= opcode <= 0xff:
                continue

            key, operand = opcode & ~7, opcode & 7
            if key == CONTRAST_1:
                bank, operand = SW if operand & 4 else 0, operand & 3
            if opcode & ~3 == OUTPUT:
                key, operand = OUTPUT, opcode & 3
            elif key != POWER:
                key |= bank
            register = self.registers.get(key) if 0 <= opcode <= 0xff else None
            if not register or operand & ~register.mask or (key == ENTRY and not operand & 1):
                state.misfit(opcode, write,
                             f"there is no instruction {opcode:#04x} with SW = {int(bool(bank))}")
                continue
            if key == DISPLAY:
                state.show(bool(operand & 4))
            state.store(key, operand, write)
        return state.finish()

    def describe(self, fields: Fields) -> None:
        def joined(*parts: Field) -> int:
            """Return the value whose bits are in parts, the highest first."""
            value = 0
            for part in parts:
                value = value << part.high - part.low + 1 | fields.get(part)
            return value

        fields.flag("reverse-segments", bit(OUTPUT, 0))
        fields.flag("reverse-commons", bit(OUTPUT, 1))
        fields.flag("negative-glass", bit(ENTRY, 2))
        fields.fixed("I/D", bit(ENTRY, 1), 1)
        fields.fixed("PS", Field(SW | SCROLL_2, 1, 0), 0)
        fields.ignore(bit(ENTRY, 0), bit(SW | ENTRY, 1), bit(DISPLAY, 2))
        if fields.get(Field(PORT, 2, 0)):
            fields.lose(Field(PORT, 2, 0), "the ports are GPIO lines here, which start low")

        fields.choice("boost", Field(SW | CONTRAST_1, 1, 0), (3, 4, 5))
        fields.choice("boost-divider", bit(SW | PORT, 1), (64, 32))
        fields.choice("bias", Field(SW | CONTRAST_2, 2, 0),
                      "1/10 1/9.5 1/9 1/8 1/7 1/6 1/5 1/4".split())
        contrast = bit(SW | ENTRY, 2), Field(CONTRAST_1, 1, 0), Field(CONTRAST_2, 2, 0)
        if fields.has(*contrast):
            fields.put("contrast", joined(*contrast), *contrast)

        count = Field(SW | WAVEFORM, 1, 0), Field(WAVEFORM, 2, 0)
        lines = joined(*count) + 1
        fields.ignore(bit(SW | WAVEFORM, 2))
        if fields.get(bit(SW | PORT, 0)):
            fields.put("inversion-lines", lines, *count)
            fields.flag("inversion-eor", bit(SW | WAVEFORM, 2))

        heights = (bit(DISPLAY, 1), Field(SW | DISPLAY, 2, 0), Field(SW | DOUBLE, 2, 0),
                   Field(DOUBLE, 2, 0))
        if double := joined(*heights):
            fields.put("double-height-lines", tuple(i + 1 for i in range(10) if double >> i & 1),
                       *heights)

        centring = Field(SW | LINES, 2, 1)
        fields.fixed("CN", centring, 0, 1)
        first = CENTRE * (fields.get(centring) == 1)
        duty = 8 * joined(bit(SW | LINES, 0), Field(LINES, 2, 0)) + 8
        if first + duty > self.height:
            fields.lose(Field(LINES, 2, 0), f"{duty} lines from {first} pass the last common")
        elif duty != self.height:
            fields.glass(self.width, duty, 0, first, centring, Field(LINES, 2, 0))

    def voltages(self, own: Mapping[str, Any], vci: float) -> Voltages:
        """Table 20"""
        yield "VLCD", own["boost"] * vci
        ladder = 20 * float(own["bias"][2:])
        yield "V1", own["boost"] * vci * ladder / (ladder + 64 - own["contrast"])
