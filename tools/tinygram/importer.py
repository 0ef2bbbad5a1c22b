# SPDX-License-Identifier: GPL-2.0
"""tinygram import: from a file to properties."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Callable

from . import source
from .bus import Write
from .chips import CHIPS
from .chips.chip import Chip
from .chips.fields import Fields
from .chips.state import State
from .code import languages, python_parser
from .code.reader import Code
from .formats import fbtft, mipi_dbi, saleae, samples, sigrok, trace
from .options import Options
from .questions import Attempt, settle
from .report import Failure, Remark, Report

PYTHON = re.compile(r"^[ \t]*(?:(?:async )?def \w+\(|import \w|from [\w.]+ import |"
                    r"(?:class|for) [^;{}\n]*:[ \t]*(?:#.*)?$)", re.MULTILINE)
C = re.compile(r"^[ \t]*#[ \t]*(?:define \w|include *[<\"]|endif\b)|^[^#\n]*(?://|/\*|[;{][ \t]*$)",
               re.MULTILINE)
# Enough writes to know a chip by
START_UP = 20_000
VCD = re.compile(r"^ *\$(?:enddefinitions|timescale)\b", re.MULTILINE)
COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)

Read = Callable[[Options, Report], list[Write]]


def _format(text: str, path: Path) -> str:
    if VCD.search(text, 0, 1 << 16):
        raise samples.conversion("vcd")
    if saleae.SIGN.search(text, 0, saleae.TOP):
        return "saleae"
    if samples.SIGN.search(text, 0, 1 << 16):
        return "samples"
    for name, sign in (("trace", trace.SIGN), ("sigrok", sigrok.SIGN),
                       ("mipi-dbi", mipi_dbi.SIGN), ("fbtft", fbtft.SIGN)):
        # Source code may quote any of these in a comment; a device tree looks like C.
        if name == "fbtft" and sign.search(COMMENT.sub("", text)) or (
                sign.search(text) and not C.search(text) and not PYTHON.search(text)):
            return name
    if path.suffix.lower() == ".py" or PYTHON.search(text) and (
            not re.search(r"\);$", text, re.M) or re.search(r"^ *def \w+\(.*\):$", text, re.M)):
        return "python"
    if C.search(text) or not re.search(r"[(\[#]|\bb[\"']", text):
        return "c"
    # Calls without semicolons are the same in both; a # is a comment only in Python.
    try:
        python_parser.parse(text)
    except Failure:
        return "c"
    return "python"


def _text(data: bytes, path: Path) -> str:
    if data.startswith(b"PK") and b"metadata" in data and b"logic-1" in data:
        raise samples.conversion("sr")
    if data.startswith(b"<SALEAE>") or path.suffix.lower() in (".sal", ".logicdata"):
        raise Failure("open this capture in Saleae's Logic, and export the SPI or I2C analyser's "
                      "table, or the raw data, as CSV")
    return mipi_dbi.to_text(data) if data.startswith(mipi_dbi.MAGIC) else source.decode(data)


def _reader(text: str, form: str, path: Path, chip: Chip, options: Options) -> Read:
    if form in ("c", "python"):
        return Code(text, form, None if str(path) == "-" else path.parent, chip, options).read
    read = {"fbtft": fbtft.read, "mipi-dbi": mipi_dbi.read, "sigrok": sigrok.read,
            "saleae": saleae.read, "samples": samples.read, "trace": trace.read}[form]

    def read_data(options: Options, report: Report) -> list[Write]:
        if options.lines or options.skip:
            report.note(0, "what --lines or --skip leaves out is not searched for settings")
        return read(text, chip, options, report)
    return read_data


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
        line, text = (objection or reasons[0])[:2]
        hint = f"; it fits the {better[0].title}" if better else ""
        raise Failure(f"this is not code for the {chip.title}: {text}{hint}. If it is, give "
                      "--force", line)


def _attempt(read: Read, chip: Chip, options: Options) -> Attempt:
    report = Report()
    writes = read(options, report)
    options.work.spend(len(writes))
    state = chip.decode(writes)
    for doubt in state.doubts():
        report.put(doubt)
    if not options.force and not any(question.fork for question in report.questions) and (
            not report.questions or len(state.misfits) > len(report.questions)):
        try:
            _refuse_strangers(chip, state, writes)
        except Failure as failure:
            report.questions = {Remark(failure.line, str(failure)): None}
    if not state.settings():
        return Attempt(None, report)

    remarks = Report() if report.questions else report
    for misfit in state.misfits.values():
        remarks.note(misfit.line, f"{misfit.text}, so that is left out")
    for note in state.notes:
        remarks.note(note.line, note.text)
    if not state.complete:
        remarks.note(0, "the code never switches the display on, so it may be only a part; what "
                     "it does not set keeps the driver's default")
    fields = Fields(state, chip.vendor, remarks)
    chip.describe(fields)
    fields.finish()
    return Attempt(fields, report)


def convert(data: bytes, path: Path, chip: Chip, options: Options,
            report: Report) -> Fields | None:
    """Return the result, or None if the report has questions."""
    text = _text(data, path)
    form = options.format or _format(text, path)
    language = None if options.format or form not in ("c", "python") else languages.other(
        text, path.suffix)
    foreign = Failure(f"this is {language}, which cannot be read; copy its start-up to a file of "
                      "its own as calls such as write_reg(0x10, 0x1690), or import a capture")
    try:
        read = _reader(text, form, path, chip, options)
        fields = settle(lambda tried: _attempt(read, chip, tried), options, report)
    except Failure as failure:
        raise (foreign if language else failure) from None
    # Much of it may pass for C, but only all of it will do.
    if language and (not fields or any(re.match("(this )?cannot (be )?read", note.text)
                                       for note in report.notes)):
        report.notes.clear()
        report.questions.clear()
        raise foreign
    if not fields and not report.questions:
        raise Failure(f"nothing in it sets a register of the {chip.title}; --format, --from and "
                      "--command say how to read it")
    return fields
