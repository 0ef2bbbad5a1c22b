# SPDX-License-Identifier: GPL-2.0
"""The ILI9325, its C and D, and the ILI9328."""

from __future__ import annotations

import re
from typing import Any, Mapping, Sequence

from ..bus import Write
from ..report import Remark
from .chip import Chip, Voltages
from .fields import Field, Fields, bit
from .indexed import IndexedChip, describe_direction, note_window, pairs, table
from .state import State

UNDOCUMENTED = (0x93, 0x98, 0xe3, 0xe5, 0xe7, 0xef)
POSITIVE, NEGATIVE = (0x30, 0x35, 0x36), (0x37, 0x3c, 0x3d)
ONE, BC, EOR, PON = bit(0x02, 10), bit(0x02, 9), bit(0x02, 8), bit(0x12, 4)
NL, SCN = Field(0x60, 13, 8), Field(0x60, 5, 0)
FBTFT_GAMMA = "0f 00 7 2 0 0 6 5 4 1  04 16 2 7 6 3 2 1 7 7"

# Each part's frame rates, by FRS
FIRST_HZ = (30, 31, 33, 35, 38, 40, 43, 47, 51, 56, 62, 70, 80, 93, 112)
PARTS = {"ili9325": FIRST_HZ, "ili9325c": FIRST_HZ[:-1],
         "ili9325d": (30, 32, 34, 36, 38, 41, 44, 48, 52, 58, 64, 72, 83, 97), "ili9328": FIRST_HZ}


class Ili9325(IndexedChip):
    name = "ili9325"
    vendor = "ilitek"
    properties = """serial-id overclock reverse-segments reverse-commons bgr negative-glass
        split-gates gate-start gate-lines gate-non-overlap front-porch back-porch frame-rate-hz
        line-clocks clock-divider frame-inversion eight-colors step-up-mode step-up-1-clock
        step-up-2-clock amplifier-current vci-adjust vci-reference vreg1-gain vcom-high
        vcom-amplitude gamma-positive gamma-negative gamma-amplitude legacy-fields register-93
        register-98 register-e3 register-e5 register-e7 register-ef""".split()
    lacks = ("e-gpios", "rw-gpios", "clock-frequency")
    width, height = 240, 320
    registers = table(
        {0x01: 0x0500, 0x02: 0x0700, 0x03: 0xd0b8, 0x04: 0x0333, 0x05: 0x0003, 0x07: 0x313b,
         0x08: 0x0f0f, 0x09: 0x073f, 0x0a: 0x000f, 0x0c: 0x7133, 0x10: 0x17f3, 0x11: 0x0777,
         0x12: 0x009f, 0x13: 0x1f00, 0x29: 0x003f, 0x2b: 0x000f,
         **dict.fromkeys((0x30, 0x31, 0x32, 0x35, 0x37, 0x38, 0x39, 0x3c), 0x0707),
         0x36: 0x1f0f, 0x3d: 0x1f0f, 0x60: 0xbf3f, 0x61: 0x0007, 0x90: 0x031f, 0x92: 0x0700,
         **dict.fromkeys(UNDOCUMENTED, 0xffff)},
        # Where to draw, partial images, and the timing of the RGB bus
        {0x00: 0x0001, 0x0d: 0x01ff, 0x0f: 0x001b, 0x20: 0x00ff, 0x21: 0x01ff, 0x22: 0xffff,
         0x50: 0x00ff, 0x51: 0x00ff, 0x52: 0x01ff, 0x53: 0x01ff, 0x66: 0x0001, 0x6a: 0x01ff,
         **dict.fromkeys(range(0x80, 0x86), 0x01ff), 0x95: 0xffff, 0x97: 0xffff},
        {0x03: 0x0030, 0x08: 0x0808, 0x11: 0x0770, 0x2b: 0x000b, 0x60: 0x2700, 0x90: 0x0010,
         0x92: 0x0600})

    def __init__(self, part: str = "") -> None:
        super().__init__(part)
        self.codes = (0x9328, 0x9325) if part == "ili9328" else (0x9325, 0x9328)

    @property
    def compatible(self) -> str:
        """fbtft has the bare name."""
        return f"ilitek,{self.part}-panel"

    @property
    def module(self) -> str:
        return "ili9325_drm"

    def variants(self) -> list[Chip]:
        return [Ili9325(part) for part in PARTS]

    def after_fbtft(self, bgr: bool, gamma: str | None) -> dict[str, dict[int, int]]:
        """fb_ili9325 has two curves of VR0 VR1 R0 R1 K0 to K5, in hex."""
        words = re.findall(r"[^\s,;]+", gamma or FBTFT_GAMMA)
        if len(words) != 20:
            raise ValueError("two curves of 10 numbers")
        values = [int(word, 16) & (0x1f if i % 10 < 2 else 7) for i, word in enumerate(words)]
        indices = (0x36, 0x35, 0x30, 0x31, 0x32, 0x3d, 0x3c, 0x37, 0x38, 0x39)
        return {"bgr": {0x03: bgr << 12 | 0x30},
                "gamma": {index: values[2 * i + 1] << 8 | values[2 * i]
                          for i, index in enumerate(indices)}}

    def is_on(self, display_control: int) -> bool:
        return display_control & 0x33 == 0x33

    def decode(self, writes: Sequence[Write]) -> State:
        state = super().decode(writes)
        # Much code for the ILI9325 has inherited one of these, but not both.
        timing, power = state.held.get(0xe5), state.held.get(0x12)
        if timing and timing.value == 0x8000 and power and (power.value or 0) & 0x100:
            state.stranger = Remark(timing.line, "RE5h and R12h are set as for an ILI9320")
        return state

    def describe(self, fields: Fields) -> None:
        fields.flag("reverse-segments", bit(0x01, 8))
        fields.flag("reverse-commons", bit(0x60, 15))
        fields.flag("bgr", bit(0x03, 12))
        fields.flag("negative-glass", bit(0x61, 0))
        describe_direction(fields, Field(0x03, 5, 3))
        self._describe_scan(fields)
        self._describe_power(fields)
        self._describe_revision(fields)

        # No datasheet gives these a reset value.
        curves = {name: pairs(fine, 3, 2) + pairs(gradient, 1, 2)
                  for name, (fine, gradient, _) in (("positive", POSITIVE), ("negative", NEGATIVE))}
        curves["amplitude"] = [field for *_, key in (POSITIVE, NEGATIVE)
                               for field in (Field(key, 3, 0), Field(key, 12, 8))]
        for name, curve in curves.items():
            if any(field.key in fields.state.held for field in curve):
                fields.array(f"gamma-{name}", curve)
        for key in UNDOCUMENTED:
            if key in fields.state.held:
                fields.number(f"register-{key:02x}", Field(key, 15, 0))

        for what, start, size in ("columns", 0x50, self.width), ("lines", 0x52, self.height):
            first, last = map(fields.state.first.get, (start, start + 1))
            if first and last:
                note_window(fields, first.line, what, first.value or 0, last.value or 0, size)

    def voltages(self, own: Mapping[str, Any], vci: float) -> Voltages:
        """Sections 7.2.14 to 7.2.17 and 7.2.21"""
        vci1 = vci * (0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0, 1)[own["vci-adjust"]]
        yield "DDVDH", 2 * vci1
        yield "VGH", vci1 * (6, 6, 6, 5, 5, 5, 4, 4)[own["step-up-mode"]]
        yield "VGL", -vci1 * (5, 4, 3, 5, 4, 3, 4, 3)[own["step-up-mode"]]
        gain = own["vreg1-gain"]
        top = (vci if "vci-reference" in own else 2.5) * (
            (0, 2, 2.05, 2.1, 2.2, 2.3, 2.4, 2.4)[gain] if gain < 8 else 1.2 + 0.05 * gain)
        yield "VREG1OUT", top
        high, swing = top * (0.685 + 0.005 * own["vcom-high"]), own["vcom-amplitude"]
        yield "VCOMH", high
        yield "VCOML", high - top * ((0.7 if swing < 16 else 0.62) + 0.02 * swing)

    def _describe_scan(self, fields: Fields) -> None:
        fields.flag("split-gates", bit(0x01, 10))
        fields.flag("eight-colors", bit(0x07, 3))
        fields.put("frame-inversion", fields.has(BC) and not fields.get(BC), BC)
        for name, high in ("front-porch", 11), ("back-porch", 3):
            fields.choice(name, Field(0x08, high, high - 3), (None, None, *range(2, 15)))
        fields.choice("frame-rate-hz", Field(0x2b, 3, 0), PARTS[self.part])
        fields.choice("clock-divider", Field(0x90, 9, 8), (1, 2, 4, 8))
        fields.choice("line-clocks", Field(0x90, 4, 0), [None] * 16 + [*range(16, 32)])
        fields.number("gate-non-overlap", Field(0x92, 10, 8))

        lines = 8 * fields.get(NL) + 8
        if lines + 8 * fields.get(SCN) > self.height:
            fields.lose(NL, "the scan passes the last gate")
        elif lines != self.height:
            fields.number("gate-start", SCN)
            fields.put("gate-lines", lines, NL)
            fields.glass(self.width, lines, 0, 0, NL)

        # TRI, DFM and ORG; BASEE, GON, DTE and D; ENC and RIM, for the RGB bus; VLE
        fields.ignore(Field(0x03, 15, 14), bit(0x03, 7), Field(0x07, 8, 4), Field(0x07, 1, 0),
                      Field(0x0c, 14, 12), Field(0x0c, 1, 0), bit(0x61, 1))
        fields.fixed("NDL", bit(0x61, 2), 0)

    @staticmethod
    def _describe_power(fields: Fields) -> None:
        fields.number("step-up-mode", Field(0x10, 10, 8))
        fields.choice("amplifier-current", Field(0x10, 6, 4), (None, *range(1, 8)))
        fields.choice("step-up-1-clock", Field(0x11, 6, 4), range(7))
        fields.choice("step-up-2-clock", Field(0x11, 10, 8), range(7))
        fields.choice("vci-adjust", Field(0x11, 2, 0), (*range(6), None, 7))
        fields.choice("vci-reference", bit(0x12, 7), (True, False))
        fields.choice("vreg1-gain", Field(0x12, 3, 0), (None, *range(1, 16)))
        fields.number("vcom-amplitude", Field(0x13, 12, 8))
        fields.number("vcom-high", Field(0x29, 5, 0))
        fields.ignore(bit(0x10, 12), bit(0x10, 7), Field(0x10, 1, 0))    # SAP, APE, SLP and STB

    @property
    def _revised(self) -> bool:
        return self.part in ("ili9325c", "ili9325d")

    def _describe_revision(self, fields: Fields) -> None:
        """The first chip needs three bits that the C and D have dropped; they go together."""
        bits = {"bit 10": ONE, "PON": PON, **({"EOR": EOR} if fields.get(BC) else {})}
        legacy = not self._revised or any(map(fields.get, bits.values()))
        fields.put("legacy-fields", legacy and self._revised, ONE, PON)
        fields.ignore(EOR)
        for label, field in bits.items():
            if legacy and not fields.get(field) and field.key in fields.state.held:
                cure = "" if self._revised else "; for a C or D, import as ili9325c or ili9325d"
                fields.lose(field, f"the driver sets {label}, which the code leaves 0{cure}")
