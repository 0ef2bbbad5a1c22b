# SPDX-License-Identifier: GPL-2.0
"""What Saleae's Logic exports of its SPI and I2C analysers: alone, or as the data table."""

from __future__ import annotations

import csv
import re
from collections import defaultdict
from typing import Iterator

from ..bus import Write
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report
from . import capture
from .capture import Stream

SIGN = re.compile(r"^(?=.*(?:Packet ID|start_time))(?=.*(?:Time ?\[s\]|duration))"
                  r'(?:[\w" \[\]/]*([,;\t])){2}[\w" \[\]/,;\t]*$', re.MULTILINE | re.IGNORECASE)
# The heading is within so many characters.
TOP = 2000
NUMBER = re.compile(r"0x([0-9A-Fa-f]{1,4})\)?$")

Row = dict[str, str]


def _rows(text: str, options: Options) -> Iterator[tuple[int, Row]]:
    sign = SIGN.search(text, 0, TOP)
    if not sign:
        raise Failure("it lacks the heading of a Saleae export")
    heading, mark, first = sign[0], sign[1], text.count("\n", 0, sign.start()) + 1
    names = [name.strip('" ').lower() for name in heading.split(mark, 64)]
    if not {"mosi", "address"}.intersection(names):
        raise Failure("only the SPI and I2C analysers' exports are read; for a parallel bus, "
                      "export the raw data as CSV", first)
    for line, content in options.chosen_lines(text):
        if line > first and content.strip(f"{mark} -") and content != heading.strip():
            try:
                yield line, dict(zip(names, next(csv.reader(
                    [content], delimiter=mark, skipinitialspace=True))))
            except csv.Error as error:
                raise Failure("this is no row of a table", line) from error


def _number(row: Row, column: str, line: int) -> int:
    match = NUMBER.search(row.get(column, "").strip())
    if not match:
        raise Failure(f"the {column} column has no hexadecimal number here; set the analyser "
                      "to show those, and export again", line)
    return int(match[1], 16)


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    spi: dict[str, Stream] = defaultdict(Stream)
    i2c: dict[int, Stream] = defaultdict(Stream)
    packet = target = None
    for line, row in _rows(text, options):
        name, kind = row.get("name", "SPI").replace("/", " "), row.get("type")
        opens = kind in ("enable", "address") or row.get("packet id") != packet
        packet = row.get("packet id")
        if row.get("address") or kind == "data":
            if row.get("address"):
                reads = row.get("read") == "true" or row.get("read/write") == "Read"
                target = Stream() if reads else i2c[_number(row, "address", line)]
            if target and opens:
                target.open()
            if target and row.get("data"):
                target.add(line, _number(row, "data", line))
        elif "mosi" in row:
            for stream, column in (name, "mosi"), (f"{name}/MISO", "miso"):
                if opens:
                    spi[stream].open()
                if kind in (None, "result") and (column == "mosi" or row.get(column)):
                    spi[stream].add(line, _number(row, column, line))
        if kind == "error":
            report.note(line, "the analyser could not decode this, so words may be missing")

    if any(stream.values for stream in spi.values()) and not (options.device or "")[:1].isdigit():
        for address, stream_of in i2c.items():
            for line in stream_of.lines[:1]:
                report.note(line, f"I2C is left out; if the panel is there, give --device "
                            f"{address:#04x}")
        return capture.from_decoders(spi, chip, options, report)
    return capture.from_i2c(i2c, chip, options, report)
