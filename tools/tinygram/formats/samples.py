# SPDX-License-Identifier: GPL-2.0
"""A logic analyser's samples as CSV: a heading that names the lines, and rows of levels."""

from __future__ import annotations

import re
from typing import Iterator

from ..bus import Write
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report
from . import capture
from .capture import Stream

SIGN = re.compile(r'^"?Time[^,;\n]{0,8}([,;])(.{1,999})\n"?-?[\d.,e+-]+"?\1 ?[01]\b', re.MULTILINE)
PINS = {"SCK": "SCK SCLK SCL CLK CLOCK", "MOSI": "MOSI SDA SDI SI SID DIN", "WR": "WR WRX WRB",
        "CS": "CS CS0 CSX CSB SS ENABLE", "RS": "RS DC DCX CD A0", "E": "E", "RW": "RW",
        **{f"D{bit}": f"D{bit} DB{bit}" for bit in range(16)}}
NAMING = "name the channels SCK, MOSI, CS and RS, or D0 and up, WR or E, CS and RS"

Levels = list[str]


def conversion(kind: str) -> Failure:
    """Return what to do with a capture of the kind "vcd" or "sr"."""
    command = ("sigrok-cli " + "-I vcd:compress=9 " * (kind == "vcd") +
               "-i FILE -O csv:time=true:dedup=true:label=channel >capture.csv")
    return Failure(f'convert this capture with "{command}", and import that; in its heading, '
                   + NAMING)


def _rows(text: str, sign: re.Match[str], options: Options) -> Iterator[tuple[int, Levels]]:
    first, count = text.count("\n", 0, sign.start()) + 1, sign[2].count(sign[1]) + 1
    for line, content in options.chosen_lines(text):
        if line > first and content and not content.startswith((";", "META")):
            levels = content.replace(" ", "").split(sign[1])[1:]
            if len(levels) != count or "".join(levels).strip("01"):
                raise Failure(f"this is no row of {count} levels", line)
            yield line, levels


def _parallel(rows: Iterator[tuple[int, Levels]], pins: dict[str, int]) -> dict[str, Stream]:
    """The lines count as they were just before the strobe ends."""
    strobe, active = (pins["WR"], "0") if "WR" in pins else (pins["E"], "1")
    bits = [pins[f"D{bit}"] for bit in reversed(range(16)) if f"D{bit}" in pins]
    lows = [pins[name] for name in ("CS", "RW") if name in pins]
    data, rs = Stream(), Stream()
    before = None
    for line, levels in rows:
        if before and before[strobe] == active != levels[strobe] and all(
                before[pin] == "0" for pin in lows):
            data.add(line, int("".join(before[pin] for pin in bits), 2))
            rs.add(line, int(before[pins["RS"]]))
        before = levels
    return {"parallel data": data, "parallel RS": rs}


def _serial(rows: Iterator[tuple[int, Levels]], pins: dict[str, int],
            report: Report) -> dict[str, Stream]:
    data, rs = Stream(), Stream()
    clock, bits = "1", ""
    for line, levels in rows:
        if "CS" in pins and levels[pins["CS"]] == "1":
            if bits:
                report.note(line, "a transfer ends within a byte, whose bits are left out")
            data.open()
            bits = ""
        elif clock == "0" != levels[pins["SCK"]]:
            bits += levels[pins["MOSI"]]
            if len(bits) == 8:
                data.add(line, int(bits, 2))
                rs.add(line, int(levels[pins["RS"]]) if "RS" in pins else 0)
                bits = ""
        clock = levels[pins["SCK"]]
    return {"SPI": data, "RS": rs} if "RS" in pins else {"SPI": data}


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    sign = SIGN.search(text)
    if not sign:
        raise Failure('it lacks a heading such as "Time,SCK,MOSI,CS,RS"')
    names = [re.sub(r"[\W_]", "", name).upper().removeprefix("N")
             for name in sign[2].split(sign[1])]
    pins = {pin: names.index(name) for pin, others in PINS.items() for name in others.split()
            if name in names}
    bits = [bit for bit in range(16) if f"D{bit}" in pins]
    rows = _rows(text, sign, options)
    if "SCK" in pins and "MOSI" in pins and not ("SDA" in names and "CS" not in pins):
        streams = _serial(rows, pins, report)
    elif "RS" in pins and ("WR" in pins or "E" in pins) and (
            len(bits) in (4, 8, 16) and bits[-1] - bits[0] == len(bits) - 1):
        streams = _parallel(rows, pins)
    else:
        raise Failure(f"in this heading, {NAMING}; for I2C, import what its decoder prints",
                      text.count("\n", 0, sign.start()) + 1)
    if "CS" not in pins:
        report.note(0, "there is no CS, so all of the traffic is taken for the panel's")
    return capture.from_decoders(streams, chip, options, report)
