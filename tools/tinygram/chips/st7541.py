# SPDX-License-Identifier: GPL-2.0
"""The ST7541: the NJU6680's opcodes, without its two modes and with a few more."""

from __future__ import annotations

from ..bus import Write
from .fields import Field, Fields, bit
from .nju6680 import ONE_BYTE, TWO_BYTES, Nju6680
from .state import Register, State

MODE, ICON, MODIFY, NOTHING, END_MODIFY, DRIVE, DRIVE_ENABLE = (
    0x38, 0xa2, 0xe0, 0xe3, 0xee, 0xf3, 0xf7)
# By FR
FRAME_HZ = (77, 51, 55, 58, 63, 67, 68, 70, 73, 75, 80, 85, 91, 102, 113, 123)


class St7541(Nju6680):
    name = "st7541"
    vendor = "sitronix"
    properties = Nju6680.properties + ["booster-efficiency", "high-power"]
    addresses = range(0x3c, 0x40)
    two_bytes = {
        **TWO_BYTES, MODE: Register("mode", 0xf4, 0x04),
        DRIVE: Register("high power", 0xff), DRIVE_ENABLE: Register("high power", 0xff),
    }
    registers = {
        **ONE_BYTE, **two_bytes, ICON: Register("icon line", 0x01),
        **{key: Register("no setting", 0, setting=False) for key in (MODIFY, NOTHING, END_MODIFY)},
    }

    def act(self, state: State, key: int, operand: int | None, parts: list[Write]) -> None:
        if key == END_MODIFY and MODIFY not in state.held:
            state.misfit(key, parts[0], "0xee ends a read-modify-write, but none has begun")
        elif key == MODE and (operand or 0) & 0x08:
            state.misfit(key, parts[1], "bit 3 of the mode is an ST7571's")
        super().act(state, key, operand, parts)

    def describe_own(self, fields: Fields) -> None:
        fields.choice("frame-rate-hz", Field(MODE, 7, 4), FRAME_HZ)
        fields.number("booster-efficiency", bit(MODE, 2), 1)
        fields.fixed("the icon line on", bit(ICON, 0), 0)
        if (fields.get(Field(DRIVE_ENABLE, 7, 0)), fields.get(Field(DRIVE, 7, 0))) == (0x1a, 0x0d):
            fields.put("high-power", True, bit(DRIVE_ENABLE, 0), bit(DRIVE, 0))
        elif DRIVE in fields.state.held:
            fields.lose(Field(DRIVE, 7, 0), "only 0xf7 0x1a with 0xf3 0x0d is documented")
