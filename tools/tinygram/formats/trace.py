# SPDX-License-Identifier: GPL-2.0
"""The simulator's trace; see Documentation/simulator.rst."""

from __future__ import annotations

import re
from typing import Iterator

from ..bus import Write, from_nibbles, is_start_byte
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report
from .capture import without_pixels

SIGN = re.compile(r"^# chip (\w+) (spi3|spi4|i80|m68) (\d+) *$", re.MULTILINE)
CYCLE = re.compile(r"\d+ (write|read) cs=([0-9a-f]+) rs=([01]) data=([0-9a-f]{1,4})\b.*")
SERIAL = re.compile(r"\d+ serial cs=[0-9a-f]+\b(.*)")
WORD = re.compile(r"(?<= )(?:rs=[01]|[0-9a-f]{2})(?![^ /])")


def _transfer(text: str) -> Iterator[tuple[int, int]]:
    rs = 0
    for word in WORD.findall(text):
        if word.startswith("rs="):
            rs = int(word[3])
        else:
            yield rs, int(word, 16)


def _words(text: str, bus: str, chip: Chip, options: Options,
           report: Report) -> Iterator[tuple[int, int, int]]:
    for line, content in options.chosen_lines(text):
        cycle, serial = CYCLE.fullmatch(content), SERIAL.fullmatch(content)
        if cycle and not int(cycle[2], 16) & 1:
            report.note(0, "only the chip on the first chip select is read")
        elif cycle and cycle[1] == "write":
            yield int(cycle[3]), int(cycle[4], 16), line
        elif serial:
            transfer = _transfer(serial[1])
            start = next(transfer, (0, 0))[1] if bus != "spi4" and chip.start_byte else 0x70
            if is_start_byte(start) and not start & 1:
                yield from ((rs if bus == "spi4" else start & 2, byte, line)
                            for rs, byte in transfer)
        elif not cycle and content and not content.startswith("#"):
            report.ask(line, "this is no line of a trace; mend it, or remove it if it is none")


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    heading = SIGN.search(text)
    if not heading:
        raise Failure('a trace starts with "# chip"')
    if heading[1] != chip.name and not options.force:
        raise Failure(f"this is a trace of another chip than the {chip.title}; --force reads it "
                      "all the same", text.count("\n", 0, heading.start()) + 1)
    writes = without_pixels(_words(text, heading[2], chip, options, report), chip)
    return from_nibbles(writes) if heading[3] == "4" else writes
