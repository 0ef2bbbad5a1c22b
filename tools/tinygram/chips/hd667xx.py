# SPDX-License-Identifier: GPL-2.0
"""The HD66768 and HD66770."""

from __future__ import annotations

from typing import Any, Mapping

from ..bus import Write
from .chip import Voltages
from .fields import Field, Fields, bit
from .indexed import IndexedChip, describe_direction, note_window, pairs, table
from .state import State

NL = Field(0x01, 4, 0)
BC, EOR, NW = bit(0x02, 9), bit(0x02, 8), Field(0x02, 5, 0)
DC, AP = Field(0x03, 7, 5), Field(0x03, 4, 2)
SPT = bit(0x07, 8)
DIV, RTN = Field(0x0b, 9, 8), Field(0x0b, 3, 0)
VC = Field(0x0c, 2, 0)

# Where and how to draw
OTHERS = {0x00: 0x0001, 0x06: 0xffff, 0x11: 0xffff, 0x16: 0xffff, 0x17: 0xffff, 0x20: 0xffff,
          0x21: 0xffff, 0x22: 0xffff}
SCREENS = {0x14: 0xffff, 0x15: 0xffff}
RESETS = {0x05: 0x0030, 0x14: 0xff00, 0x15: 0xff00}


class Hd667xx(IndexedChip):
    vendor = "hit"
    properties = """serial-id reverse-segments reverse-commons overclock negative-glass bgr
        second-screen inversion-lines inversion-eor frame-rate-hz clock-divider
        line-clocks""".split()
    reverses_colours = True

    def describe_common(self, fields: Fields, line_clocks: int) -> None:
        fields.flag("reverse-segments", bit(0x01, 8))
        fields.flag("reverse-commons", bit(0x01, 9))
        fields.flag("negative-glass", bit(0x07, 2))
        fields.choice("clock-divider", DIV, (1, 2, 4, 8))
        fields.number("line-clocks", RTN, line_clocks)
        if fields.get(BC):
            fields.number("inversion-lines", NW, 1)
            fields.flag("inversion-eor", EOR)

        # SLP and STB, HWM, VLE, D
        fields.ignore(EOR, NW, Field(0x03, 1, 0), bit(0x05, 9), Field(0x07, 10, 9),
                      Field(0x07, 1, 0))
        fields.fixed("LG", Field(0x05, 2, 0), 0)
        describe_direction(fields, Field(0x05, 5, 3))

        window = fields.state.first.get(0x16)
        if window and window.value:
            note_window(fields, window.line, "columns", window.value & 0xff, window.value >> 8,
                        self.width)

    def describe_screens(self, fields: Fields, lines: int, scale: int = 1) -> None:
        """A screen ends where the scan does, at lines; each is scale commons high."""
        (start, end), (second, last) = (
            (fields.get(Field(key, 7, 0)), min(fields.get(Field(key, 15, 8)) + 1, lines))
            for key in SCREENS)
        if start >= end:
            fields.lose(Field(0x14, 15, 0), "the screen has no line within the scan")
            start, end = 0, lines
        if fields.get(SPT) and end <= second < last:
            fields.put("second-screen", (second * scale, (last - second) * scale),
                       Field(0x15, 15, 0))
        elif fields.get(SPT):
            fields.lose(SPT, "the second screen does not follow the first")
        if (end - start) * scale != self.height:
            fields.glass(self.width, (end - start) * scale, 0, start * scale, NL,
                         Field(0x14, 15, 0))


class Hd66770(Hd667xx):
    name = "hd66770"
    properties = Hd667xx.properties + """gate-lines gate-start non-display-drive interlace
        gate-non-overlap source-delay equalize eight-colors source-current amplifier-current
        step-up-mode step-up-clock vci-adjust vreg1-gain vreg2-gain vcom-high vcom-amplitude
        negative-vcom cadd gamma-positive gamma-negative gamma-amplitude gamma-reference""".split()
    width, height = 132, 176
    codes = (0x0770,)
    # The gates that it scans in reverse are others.
    commons_mirror = False
    prelude = 0x0b      # EQ
    registers = table(
        {0x01: 0x031f, 0x02: 0x0f3f, 0x03: 0x3fff, 0x04: 0x9f1f, 0x05: 0x023f, 0x07: 0x1f3f,
         0x0b: 0xff0f, 0x0c: 0x0007, 0x0d: 0x0f1f, 0x0e: 0x3f1f, 0x0f: 0x001f, **SCREENS,
         **dict.fromkeys(range(0x30, 0x38), 0x0707), 0x3f: 0x0003},
        {**OTHERS, 0x0a: 0x0107}, {**RESETS, 0x01: 21, 0x02: 0x0400})

    def is_on(self, display_control: int) -> bool:
        return display_control & 0x33 == 0x33

    def describe(self, fields: Fields) -> None:
        self.describe_common(fields, 16)
        if fields.has(BC) and not fields.get(BC):
            fields.put("inversion-lines", 0, BC)
        fields.choice("interlace", Field(0x02, 11, 10), (None, False, None, True))
        fields.choice("gate-lines", NL, (None, *range(16, self.height + 1, 8)))
        fields.number("gate-start", Field(0x0f, 4, 0))
        fields.number("non-display-drive", Field(0x07, 12, 11))
        fields.flag("eight-colors", bit(0x07, 3))
        fields.choice("gate-non-overlap", Field(0x0b, 15, 14), (0, 4, 6, 8))
        fields.number("source-delay", Field(0x0b, 13, 12), 1)
        fields.number("equalize", Field(0x0b, 11, 10))

        fields.choice("source-current", Field(0x03, 13, 11), (None, 1, 2, 3, 4, 5))
        fields.number("step-up-mode", Field(0x03, 10, 8))
        fields.number("step-up-clock", DC)
        fields.choice("amplifier-current", AP, (None, *range(1, 8)))
        fields.flag("cadd", bit(0x04, 15))
        fields.number("vci-adjust", VC)
        fields.number("vreg1-gain", Field(0x0d, 3, 0))
        fields.number("vreg2-gain", Field(0x0d, 11, 8))
        fields.number("vcom-high", Field(0x0e, 4, 0))
        fields.number("vcom-amplitude", Field(0x0e, 12, 8))
        fields.flag("negative-vcom", bit(0x0e, 13))
        fields.ignore(bit(0x0d, 4), Field(0x07, 5, 4))      # PON; GON and DTE

        fields.array("gamma-positive", pairs(0x30, 4, 2))
        fields.array("gamma-negative", pairs(0x34, 4, 2))
        fields.array("gamma-amplitude", pairs(0x04, 1, 4))
        fields.number("gamma-reference", Field(0x3f, 1, 0))
        self.describe_screens(fields, min(max(8 * fields.get(NL) + 8, 16), self.height))

    def voltages(self, own: Mapping[str, Any], vci: float) -> Voltages:
        """Its power supply IC makes them. The datasheet has only the ends of each range."""
        yield "VREG1", f"about {1.45 + 1.4 * own['vreg1-gain'] / 15:.2f} times REGP"
        high, swing = own["vcom-high"], own["vcom-amplitude"]
        yield "VcomH", (f"about {0.4 + 0.02 * (high - (high > 15)):.2f} times VREG1"
                        if high % 16 != 15 else "not set by the chip")
        if own.get("negative-vcom"):
            yield "VcomH - VcomL", f"about {0.6 + 0.03 * (swing - (swing > 15)):.2f} times VREG1"


PALETTE = (0, 3, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 19, 22, 25)
RATIOS = ("2.0 2.3 2.7 3.0 3.3 3.7 4.0 4.3 4.7 5.0 5.3 5.7 6.0 6.3 6.7 7.0 "
          "2.5 3.0 3.5 4.0 4.5 5.0 5.5 6.0 6.5 7.0 7.5 8.0 8.5 9.0 9.5 10.0").split()
# Above the registers: the EEPROM's address for each register that is loaded from it
EEPROM = 0x100


class Hd66768(Hd667xx):
    name = "hd66768"
    properties = Hd667xx.properties + """duty common-scan-form quadruple-height bias boost
        boost-divider amplifier-current vci1-ratio regulator-ratio reference-microvolt thermistor
        contrast external-lcd-power palette eeprom-registers""".split()
    lacks = ("e-gpios",)
    width, height = 104, 84
    codes = (0x0768, 0x0766)
    registers = table(
        {0x01: 0x073f, 0x02: 0x073f, 0x03: 0x3bff, 0x04: 0x3fff, 0x05: 0xc23f, 0x07: 0x070f,
         0x0b: 0x030f, 0x0c: 0x0007, **SCREENS, **dict.fromkeys(range(0x30, 0x38), 0x1f1f)},
        {**OTHERS, 0x40: 0x133f, 0x41: 0xffff, 0x42: 0x01ff},
        {**RESETS, 0x01: 10, **{0x30 + i: PALETTE[2 * i + 1] << 8 | PALETTE[2 * i]
                                for i in range(8)}})

    def is_on(self, display_control: int) -> bool:
        return display_control & 3 == 3

    def written(self, state: State, index: int, value: int, write: Write) -> None:
        target = state.held.get(0x42)
        if index == 0x40 and value >> 8 == 0x12 and target and (target.value or 0) & 0x100:
            state.store(EEPROM | (target.value or 0), value & 0x3f, write)

    def describe(self, fields: Fields) -> None:
        self.describe_common(fields, 25)
        fields.flag("common-scan-form", bit(0x01, 10))
        fields.flag("quadruple-height", bit(0x01, 5))
        fields.choice("duty", NL, (*range(8, self.height, 8), self.height))
        fields.fixed("B/W", bit(0x07, 3), 0)
        fields.ignore(bit(0x02, 10))    # RST
        if fields.get(Field(0x05, 15, 14)) in (1, 2):
            fields.common("format", "r4g4b4" if fields.get(bit(0x05, 14)) else "r3g3b2",
                          bit(0x05, 14))

        if fields.state.complete and not fields.get(AP):
            fields.put("external-lcd-power", True, AP)
            fields.ignore(Field(0x03, 15, 0), Field(0x04, 15, 0), VC)
        else:
            self._describe_supply(fields)
        fields.array("palette", pairs(0x30, 8, 4))
        loads = [cell for key, held in fields.state.held.items() if key & EEPROM
                 for cell in (held.value or 0, key & 0xff)]
        if loads:
            fields.put("eeprom-registers", tuple(loads),
                       *(bit(key, 0) for key in fields.state.held if key & EEPROM))

        scale = 4 if fields.get(bit(0x01, 5)) else 1
        self.describe_screens(fields, min(8 * fields.get(NL) + 8, self.height // scale), scale)

    def voltages(self, own: Mapping[str, Any], vci: float) -> Voltages:
        """Table 41, with the internal reference of 3.0 V"""
        if "external-lcd-power" in own:
            return
        if own["vci1-ratio"] != "external":
            yield "Vci1", vci * float(own["vci1-ratio"])
            yield "VLPS", vci * float(own["vci1-ratio"]) * own["boost"]
        top, ladder = 3 * float(own["regulator-ratio"]), 20 * int(own["bias"][2:])
        yield "VREFH", top
        yield "V1", top * ladder / (ladder + 127 - own["contrast"])

    def _describe_supply(self, fields: Fields) -> None:
        fields.choice("bias", Field(0x03, 13, 11), [f"1/{n}" for n in range(11, 3, -1)])
        fields.choice("boost", Field(0x03, 9, 8), (6, 4, 5, 3))
        fields.choice("boost-divider", DC, range(32, 0, -4))
        fields.choice("amplifier-current", AP, (None, *range(1, 8)))
        fields.choice("vci1-ratio", VC, "1.00 0.965 0.917 0.873 0.833 0.797 0.764 external".split())
        fields.choice("regulator-ratio", Field(0x04, 12, 8), RATIOS)
        fields.number("contrast", Field(0x04, 6, 0))

        vron, vrcnt = bit(0x04, 7), bit(0x04, 13)
        fields.put("thermistor", bool(fields.get(vron) and not fields.get(vrcnt)), vron)
        if fields.has(vron) and not fields.get(vron):
            fields.ignore(vrcnt)
            fields.lose(vron, "VRON = 0 takes the reference from VREFLCD; add "
                        "hit,reference-microvolt with the voltage there")
