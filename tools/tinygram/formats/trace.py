# SPDX-License-Identifier: GPL-2.0
"""The simulator's trace; see Documentation/simulator.rst."""

from __future__ import annotations

import re

from ..bus import Write, from_nibbles, from_start_byte
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report

SIGN = re.compile(r"^# chip (\w+) (spi3|spi4|i80|m68) (\d+) *$", re.MULTILINE)
CYCLE = re.compile(r"\d+ (write|read) cs=([0-9a-f]+) rs=([01]) data=([0-9a-f]{1,4})\b.*")
SERIAL = re.compile(r"\d+ serial cs=[0-9a-f]+\b(.*)")


def _transfer(text: str, line: int) -> list[Write]:
    rs = False
    transfer = []
    for word in text.split():
        if word.startswith("rs="):
            rs = word == "rs=1"
        elif re.fullmatch(r"[0-9a-f]{2}(/..)?", word):
            transfer.append(Write(rs, int(word[:2], 16), line))
    return transfer


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    heading = SIGN.search(text)
    if not heading:
        raise Failure('a trace starts with "# chip"')
    if heading[1] != chip.name and not options.force:
        raise Failure(f"this is a trace of another chip than the {chip.title}; --force reads it "
                      "all the same", text.count("\n", 0, heading.start()) + 1)

    writes = []
    for line, content in options.chosen_lines(text):
        cycle, serial = CYCLE.fullmatch(content), SERIAL.fullmatch(content)
        if cycle and not int(cycle[2], 16) & 1:
            report.note(0, "only the chip on the first chip select is read")
        elif cycle and cycle[1] == "write":
            writes.append(Write(cycle[3] == "1", int(cycle[4], 16), line))
        elif serial:
            transfer = _transfer(serial[1], line)
            if heading[2] == "spi4":
                writes += transfer
            elif transfer and chip.start_byte:
                writes += from_start_byte(transfer)
            else:
                writes += [byte._replace(rs=False) for byte in transfer]
        elif not cycle and content and not content.startswith("#"):
            report.ask(line, f"this is no line of a trace; mend it, or give --skip {line}")
    return from_nibbles(writes) if heading[3] == "4" else writes
