# SPDX-License-Identifier: GPL-2.0
"""fbtft's "init" property, in a whole overlay or alone, and its old module parameter."""

from __future__ import annotations

import re

from ..bus import Write, command
from ..chips.chip import Chip
from ..code import lexer
from ..code.c_expressions import ExpressionParser, Unreadable
from ..code.evaluator import Evaluator
from ..code.lexer import Token
from ..code.preprocessor import Preprocessor
from ..code.values import Number, unknown
from ..options import Options
from ..report import Failure, Report

SIGN = re.compile(r"\binit\s*=\s*<|\binit=-[12],")
PARAMETER = re.compile(r"^[^#\n]*\binit=(-[12],[-\w,]+)", re.MULTILINE)
COMMAND, DELAY = 1 << 24, 2 << 24


def _properties(tokens: list[Token], name: str) -> list[list[Token]]:
    """Return each property of this name: its name, and all up to the semicolon."""
    found = []
    for i, token in enumerate(tokens):
        if token.text == name and (not i or tokens[i - 1].text in ";{}"):
            end = next((j for j in range(i, len(tokens)) if tokens[j].text == ";"), len(tokens))
            if end == i + 1 or tokens[i + 1].text == "=" and tokens[end - 1].text != "{":
                found.append(tokens[i:end])
    # The same name under __overrides__ starts with a phandle.
    return [tokens for tokens in found if "&" not in [token.text for token in tokens[2:4]]]


def _cells(tokens: list[Token], options: Options) -> list[Number]:
    evaluator = Evaluator(options.values())
    cells = []
    depth = start = 0
    for i, token in enumerate(tokens):
        if not depth:
            start = i
        depth += (token.text == "(") - (token.text == ")")
        if depth or token.text in "<>,":
            continue
        try:
            value = evaluator.evaluate(ExpressionParser(tokens[start:i + 1]).expression())
        except Unreadable:
            value = unknown(token.line)
        cells.append(value if isinstance(value, Number) else unknown(token.line))
    return cells


def _from_parameter(text: str, match: re.Match[str]) -> list[Number]:
    line = text.count("\n", 0, match.end()) + 1
    cells, flag = [], 0
    for word in match[1].split(","):
        value = lexer.number(word)
        if word in ("-1", "-2", "-3"):
            flag = COMMAND if word == "-1" else DELAY
        else:
            cells.append(unknown(line) if value is None else Number(flag | value, line))
            flag = 0
    return cells


def _writes(cells: list[Number], options: Options, report: Report) -> list[Write]:
    groups: list[list[Write]] = []
    delay = True
    for cell in cells:
        if cell.value is None and cell.doubt and not options.skips(cell.line):
            report.ask(*cell.doubt)
        value = cell.value or 0
        write = Write(False, value & 0xffff, cell.line, cell.doubt)
        if value >> 16 in (COMMAND >> 16, DELAY >> 16):
            delay = bool(value & DELAY)
            groups += [] if delay else [[write]]
        elif not delay and not value >> 16:
            groups[-1].append(write)
        elif not options.skips(cell.line):
            report.ask(cell.line, f"{value:#x} is no command, parameter or delay of fbtft's; "
                       f"mend it, or give --skip {cell.line}")
    return [write for group in groups if not any(options.skips(part.line) for part in group)
            for write in command(group)]


def _gamma(tokens: list[Token], report: Report) -> list[Write]:
    """fb_ili9325 loads this after "init": two curves of VR0 VR1 R0 R1 K0 to K5, in hex."""
    line = tokens[0].line
    words = re.split(r"(?:\\n|[\s,;])+", "".join(token.text for token in tokens[2:]).strip('" '))
    if len(words) != 20 or not all(re.fullmatch(r"(0x)?[0-9a-fA-F]{1,4}", word) for word in words):
        report.ask(line, f"gamma needs two curves of 10 numbers; mend it, or give --skip {line}")
        return []
    values = [int(word, 16) & (0x1f if i % 10 < 2 else 7) for i, word in enumerate(words)]
    writes = []
    for i, index in enumerate((0x36, 0x35, 0x30, 0x31, 0x32, 0x3d, 0x3c, 0x37, 0x38, 0x39)):
        writes += command([Write(False, index, line),
                           Write(True, values[2 * i + 1] << 8 | values[2 * i], line)])
    return writes


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    match = PARAMETER.search(text)
    if match:
        return _writes(_from_parameter(text, match), options, report)

    tokens = [token for token in Preprocessor(options, None, report).run(text)
              if options.lines is None or token.line in options.lines]
    inits = _properties(tokens, "init")
    if not inits:
        raise Failure('there is no "init" property outside comments')
    if len(inits) > 1:
        for init in inits:
            report.ask(init[0].line, f'this is one of {len(inits)} "init" properties; choose it '
                       f"with --lines {init[0].line}-{init[-1].line}")
        return []
    # The node's own compatible is the last before it.
    for name in [found for found in _properties(tokens, "compatible")
                 if found[0].line <= inits[0][0].line][-1:]:
        other = re.search(r",(?!bcm)[a-z]+\d{4,}", name[-1].text)
        if other and not options.force and other[0][1:] not in (
                part.part for part in chip.variants()):
            raise Failure(f"this is not code for the {chip.title}: the compatible is another "
                          "chip's. If it is, give --force", name[0].line)
    writes = _writes(_cells(inits[0][2:], options), options, report)

    for rotate in _properties(tokens, "rotate"):
        report.note(rotate[0].line, 'rotate is left out; "tinygram tune" finds the rotation')
    if chip.name == "ili9325":
        for gamma in _properties(tokens, "gamma"):
            if not options.skips(gamma[0].line):
                writes += _gamma(gamma, report)
    return writes
