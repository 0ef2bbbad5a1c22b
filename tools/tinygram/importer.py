# SPDX-License-Identifier: GPL-2.0
"""tinygram import: from a file to properties."""

from __future__ import annotations

import re
from pathlib import Path

from . import source
from .bus import Write
from .chips import CHIPS
from .chips.chip import Chip
from .chips.fields import Fields
from .chips.state import State
from .code import python_parser, reader
from .formats import fbtft, mipi_dbi, saleae, samples, sigrok, trace
from .options import Options
from .properties import Properties
from .report import Failure, Remark, Report

PYTHON = re.compile(r"^[ \t]*(?:(?:async )?def \w+\(|import \w|from [\w.]+ import |"
                    r"(?:class|for) [^;{}\n]*:[ \t]*(?:#.*)?$)", re.MULTILINE)
C = re.compile(r"^[ \t]*#[ \t]*(?:define \w|include *[<\"]|endif\b)|^[^#\n]*(?://|/\*|[;{][ \t]*$)",
               re.MULTILINE)
# Enough writes to know a chip by
START_UP = 20_000
VCD = re.compile(r"^ *\$(?:enddefinitions|timescale)\b", re.MULTILINE)
COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)


def _format(text: str, path: Path) -> str:
    if VCD.search(text, 0, 1 << 16):
        raise samples.conversion("vcd")
    if saleae.SIGN.match(text):
        return "saleae"
    if samples.SIGN.search(text, 0, 1 << 16):
        return "samples"
    for name, sign in (("trace", trace.SIGN), ("sigrok", sigrok.SIGN),
                       ("mipi-dbi", mipi_dbi.SIGN), ("fbtft", fbtft.SIGN)):
        # Source code may quote any of these in a comment; a device tree looks like C.
        if name == "fbtft" and sign.search(COMMENT.sub("", text)) or (
                sign.search(text) and not C.search(text) and not PYTHON.search(text)):
            return name
    if path.suffix.lower() == ".py" or PYTHON.search(text) and not re.search(r"\);$", text, re.M):
        return "python"
    if C.search(text) or not re.search(r"[(\[#]|\bb[\"']", text):
        return "c"
    # Calls without semicolons are the same in both; a # is a comment only in Python.
    try:
        python_parser.parse(text)
    except Failure:
        return "c"
    return "python"


def _writes(data: bytes, path: Path, chip: Chip, options: Options, report: Report) -> list[Write]:
    if data.startswith(b"PK") and b"metadata" in data and b"logic-1" in data:
        raise samples.conversion("sr")
    if data.startswith(b"<SALEAE>") or path.suffix.lower() in (".sal", ".logicdata"):
        raise Failure("open this capture in Saleae's Logic, and export the SPI or I2C analyser's "
                      "table, or the raw data, as CSV")
    text = mipi_dbi.to_text(data) if data.startswith(mipi_dbi.MAGIC) else source.decode(data)
    form = options.format or _format(text, path)
    if form == "mipi-dbi":
        return mipi_dbi.read(text, options, report)
    if form in ("c", "python"):
        directory = None if str(path) == "-" else path.parent
        return reader.read(text, form, directory, chip, options, report)
    read = {"fbtft": fbtft.read, "sigrok": sigrok.read, "saleae": saleae.read,
            "samples": samples.read, "trace": trace.read}[form]
    return read(text, chip, options, report)


def _fits_better(theirs: State, ours: State) -> bool:
    if theirs.objection() or len(theirs.settings()) < 3:
        return False
    if theirs.complete and not theirs.misfits and not ours.complete:
        return True
    return len(theirs.misfits) < len(ours.misfits) and (
        len(theirs.settings()) >= len(ours.settings()) - 1)


def _refuse_strangers(chip: Chip, state: State, writes: list[Write]) -> None:
    if state.complete and not state.misfits and not state.stranger:
        return
    objection = state.objection()
    others = {other: other.decode(writes[:START_UP]) for other in CHIPS.values()
              if other.name != chip.name}
    better = [other for other, theirs in others.items()
              if _fits_better(theirs, state)]
    if objection or better:
        reasons = sorted(state.misfits.values()) or [Remark(0, "it never switches the display on")]
        line, text = objection or reasons[0]
        hint = f"; it fits the {better[0].title}" if better else ""
        cure = f"--skip {line} or --force" if line else "--force"
        raise Failure(f"this is not code for the {chip.title}: {text}{hint}. If it is, give {cure}",
                      line)


def convert(data: bytes, path: Path, chip: Chip, options: Options,
            report: Report) -> Properties | None:
    """Return the properties, or None if the report has questions."""
    writes = _writes(data, path, chip, options, report)
    if report.questions:
        return None

    state = chip.decode(writes)
    if not options.force and (not state.unread or len(state.misfits) > len(state.unread)):
        _refuse_strangers(chip, state, writes)
    for doubt in state.doubts():
        report.ask(*doubt)
    if report.questions:
        return None
    if not state.settings():
        raise Failure(f"nothing in it sets a register of the {chip.title}; --format, --from and "
                      "--command say how to read it")

    for line, text in state.misfits.values():
        report.note(line, f"{text}, so that is left out; --skip {line} leaves the line out")
    for note in state.notes:
        report.note(*note)
    if not state.complete:
        report.note(0, "the code never switches the display on, so it may be only a part; what "
                    "it does not set keeps the driver's default")
    fields = Fields(state, chip.vendor, report)
    chip.describe(fields)
    return fields.finish()
