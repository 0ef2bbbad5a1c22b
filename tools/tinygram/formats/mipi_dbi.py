# SPDX-License-Identifier: GPL-2.0
"""panel-mipi-dbi's command file, as text or as the firmware that is made of it."""

from __future__ import annotations

import re

from ..bus import Write, command
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report
from .capture import MAX_WRITES

MAGIC = b"MIPI DBI" + bytes(7)
SIGN = re.compile(r"^ *command[ \t]+\d", re.MULTILINE)


def to_text(data: bytes) -> str:
    """Return the firmware as text, in which line N is its Nth entry."""
    if data[len(MAGIC):len(MAGIC) + 1] != b"\1":
        raise Failure("only version 1 of panel-mipi-dbi's firmware is known")
    lines: list[str] = []
    at = len(MAGIC) + 1
    if len(data) > MAX_WRITES:
        raise Failure(f"it has over {MAX_WRITES} bytes, which is the limit")
    while at < len(data):
        end = at + 2 + sum(data[at + 1:at + 2])
        if end > len(data):
            raise Failure("the file ends within this command", len(lines) + 1)
        if data[at:at + 2] == b"\0\1":
            lines.append(f"delay {data[at + 2]}")
        else:
            lines.append(" ".join(["command", *map(str, [data[at], *data[at + 2:end]])]))
        at = end
    return "\n".join(lines)


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    writes: list[Write] = []
    for line, content in options.chosen_lines(text):
        words = content.partition("#")[0].split()
        if len(writes) + len(words) > MAX_WRITES:
            raise Failure(f"it has over {MAX_WRITES} bytes, which is the limit", line)
        if not words or words[0] == "delay":
            continue
        try:
            values = [int(word, 0) for word in words[1:]]
        except ValueError:
            values = []
        if words[0] != "command" or not values or not all(0 <= value <= 0xff for value in values):
            report.ask(line, 'expected "command" and bytes, or "delay"; mend it')
        else:
            writes += command([Write(False, value, line) for value in values])
    return writes
