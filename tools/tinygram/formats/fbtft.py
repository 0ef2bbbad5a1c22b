# SPDX-License-Identifier: GPL-2.0
"""fbtft's "init" property, in a whole overlay or alone, and its old module parameter."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..bus import Write, command
from ..chips.chip import Chip
from ..code import lexer
from ..code.c_expressions import ExpressionParser, Unreadable
from ..code.evaluator import Evaluator
from ..code.headers import Files
from ..code.lexer import Token
from ..code.preprocessor import Preprocessor
from ..code.values import Number, unknown
from ..options import Options
from ..report import Failure, Report

SIGN = re.compile(r"\binit\s*=\s*<|\binit=-[12],")
PARAMETER = re.compile(r"^[^#\n]*\binit=(-[12],[-\w,]+)", re.MULTILINE)
COMMAND, DELAY = 1 << 24, 2 << 24


class Property(NamedTuple):
    # Its name, and all up to the semicolon
    tokens: list[Token]
    # The number of its node
    node: int


def _properties(tokens: list[Token]) -> dict[str, list[Property]]:
    found: dict[str, list[Property]] = {}
    nodes, start = [0], 0
    for i, token in enumerate([*tokens, Token("mark", ";", 0)]):
        if token.text == "{":
            nodes.append(i)
        elif token.text == "}" and nodes[1:]:
            nodes.pop()
        elif token.text == ";" and start < i:
            texts = [part.text for part in tokens[start + 1:min(i, start + 4)]]
            # The same name under __overrides__ starts with a phandle.
            if texts[:1] in ([], ["="]) and "&" not in texts:
                found.setdefault(tokens[start].text, []).append(
                    Property(tokens[start:i], nodes[-1]))
        if token.text in ("{", "}", ";"):
            start = i + 1
    return found


def _cells(tokens: list[Token], options: Options) -> list[Number]:
    evaluator = Evaluator(options)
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
            report.put(cell.doubt)
        value = cell.value or 0
        write = Write(False, value & 0xffff, cell.line, cell.doubt)
        if value >> 16 in (COMMAND >> 16, DELAY >> 16):
            delay = bool(value & DELAY)
            groups += [] if delay else [[write]]
        elif not delay and not value >> 16:
            groups[-1].append(write)
        elif not options.skips(cell.line):
            report.ask(cell.line, f"{value:#x} is no command, parameter or delay of fbtft's; "
                       "mend it")
    return [write for group in groups if not any(options.skips(part.line) for part in group)
            for write in command(group)]


def _afterwards(node: dict[str, list[Token]], line: int, chip: Chip, options: Options,
                report: Report) -> list[Write]:
    """Return what the driver writes after "init", whatever that has set."""
    given = {name: tokens[0].line for name, tokens in node.items()
             if not options.skips(tokens[0].line)}
    gamma = "".join(token.text for token in node["gamma"][2:]) if "gamma" in given else ""
    try:
        registers = chip.after_fbtft("bgr" in given, re.sub(r'\\n|"', " ", gamma) or None)
    except ValueError:
        report.ask(given["gamma"], "this gamma does not have the hexadecimal numbers that fbtft "
                   "takes for this chip; mend it")
        return []

    writes = []
    for name, values in registers.items():
        if name in given or "compatible" in given:
            place = given.get(name, given.get("compatible", 0))
            writes += [write for index, value in values.items() for write in command(
                [Write(False, index, place), Write(True, value, place)])]
        if name not in given and "compatible" in given:
            report.note(line, f"the node has no {name}, so fbtft puts its own default over what "
                        '"init" sets; so does this')
        elif name not in given:
            report.note(line, f'after "init", fbtft sets {name} from the node or else to its '
                        "default; import the whole node to get that")
    return writes


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    match = PARAMETER.search(text)
    if match:
        cells = _from_parameter(text, match)
        for name in chip.after_fbtft(False, None):
            report.note(text.count("\n", 0, match.end()) + 1, f"fbtft's driver for this chip sets "
                        f'{name} after "init", which is left out; flexfb does not')
        return _writes(cells, options, report)

    found = _properties(Preprocessor(Files(text, None, options.headers), options, report).run())
    inits = [init for init in found.get("init", [])
             if options.chooses(init.tokens[0].line)]
    if not inits:
        raise Failure('there is no "init" property outside comments')
    if len(inits) > 1:
        for init, _ in inits:
            report.ask(init[0].line, f'this is one of {len(inits)} "init" properties; choose it '
                       f"with --lines {init[0].line}-{init[-1].line}")
        return []

    node = {name: tokens for name, group in found.items() for tokens, number in group
            if number == inits[0].node}
    for compatible in filter(None, [node.get("compatible")]):
        other = re.search(r",(?!bcm)[a-z]+\d{4,}", compatible[-1].text)
        if other and not options.force and other[0][1:] not in (
                part.part for part in chip.variants()):
            raise Failure(f"this is not code for the {chip.title}: the compatible is another "
                          "chip's. If it is, give --force", compatible[0].line)
    if "rotate" in node:
        report.note(node["rotate"][0].line,
                    'rotate is left out; "tinygram tune" finds the rotation')
    init = inits[0].tokens
    return _writes(_cells(init[2:], options), options, report) + _afterwards(
        node, init[0].line, chip, options, report)
