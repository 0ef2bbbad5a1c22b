# SPDX-License-Identifier: GPL-2.0
"""Find the start-up sequence among all that a source file holds."""

from __future__ import annotations

import copy
import re
from pathlib import Path
from typing import NamedTuple

from ..bus import Write
from ..chips.chip import Chip
from ..chips.state import State
from ..options import Options
from ..report import Failure, Report
from . import c_parser, calls, lexer, python_parser, tables
from .functions import Functions
from .lexer import Token
from .preprocessor import Preprocessor
from .syntax import Function, Node, Program
from .values import Table, Value
from .walker import Walker

# A function with this share of the most settings that any has may be the start-up.
SHARE = 0.7
TOTAL_STEPS = 3_000_000
# For a loop: enough to know a start-up table by, and enough to fill an HD66108's RAM
SURVEY_STEPS, FULL_STEPS = 2_000, 100_000
OUTER = re.compile(r"(?i)^$|init|begin|setup|start|^main$")


class Reading(NamedTuple):
    """What one function, one table, or the code outside any function sends."""

    name: str
    line: int
    writes: list[Write]
    state: State
    report: Report
    entered: frozenset[str] = frozenset()

    def outcome(self) -> dict[int, int | None]:
        return {key: held.value for key, held in self.state.settings().items()}

    def is_clear(self) -> bool:
        return not self.report.questions and not self.state.doubts()


def _bare_table(tokens: list[Token]) -> Node | None:
    """Return the table in a scrap of numbers that has no commas to parse it by."""
    if not tokens or any(token.kind != "number" and token.text not in ",;" for token in tokens):
        return None
    rows: dict[int, Node] = {}
    for token in tokens:
        if token.kind == "number":
            value = lexer.number(token.text)
            rows.setdefault(token.line, Node("list", token.line)).kids.append(
                Node("opaque" if value is None else "number", token.line, token.macro,
                     value=value or 0, doubt=token.doubt))
    return Node("list", tokens[0].line, kids=list(rows.values()))


def _parse_c(text: str, directory: Path | None, options: Options,
             report: Report) -> tuple[Program, Program | None]:
    preprocessor = Preprocessor(options, directory, report)
    tokens = preprocessor.run(text)

    def parse(part: list[Token]) -> Program:
        table = _bare_table(part)
        return Program(Node("block", 0, kids=[table])) if table else c_parser.parse(part)

    program = parse(tokens)
    for macro in list(preprocessor.macros.values()):
        if macro.parameters is not None:
            hidden = frozenset(token.text for token in macro.parameters)
            c_parser.add_macro(program, macro, preprocessor.expand(macro.body, hidden))
    if options.lines is None:
        return program, None
    return program, parse([token for token in tokens if token.line in options.lines])


def _parse_python(text: str, options: Options) -> tuple[Program, Program | None]:
    lines = list(enumerate(text.split("\n"), 1))
    try:
        program = python_parser.parse(text)
    except Failure:
        lines = [(number, "" if options.skips(number) else line) for number, line in lines]
        program = python_parser.parse("\n".join(line for _, line in lines))
    if options.lines is None:
        return program, None
    return program, python_parser.parse(
        "\n".join(line if number in options.lines else "" for number, line in lines))


class Reader:
    def __init__(self, whole: Program, part: Program | None, chip: Chip, options: Options) -> None:
        self.whole, self.part, self.chip, self.options = whole, part or whole, chip, options
        self.functions = Functions(whole, options)
        self.identities = _identities(whole, chip)
        self.steps, self.loop_steps = 0, SURVEY_STEPS
        self.globals: dict[str, Value] = {}
        walker = self._walker()
        for node in whole.body.kids:
            if not any(inner.kind in ("loop", "each", "if") for inner in node.walk()):
                walker.run(node)
        self.globals = walker.globals

    def _walker(self) -> Walker:
        walker = Walker(self.whole, self.functions, self.options, self.identities, self.loop_steps)
        # Each walk may change the tables, but not for the next.
        walker.globals.update({
            name: value._replace(items=copy.copy(value.items)) if isinstance(value, Table)
            else value for name, value in self.globals.items()})
        return walker

    def _reading(self, name: str, line: int, walker: Walker, table: Value | None = None) -> Reading:
        walker.finish()
        self.steps += walker.steps
        if self.steps > TOTAL_STEPS:
            raise Failure("the code is too long to follow; choose the start-up with --from")
        # A table may be made of calls, as u8g2's are.
        if isinstance(table, Table) and not any(call.role for call in walker.calls):
            writes = tables.read(table, self.chip, self.options, walker.report)
        else:
            writes = calls.to_writes(walker.calls, self.chip, self.options, walker.report)
        return Reading(name, line, writes, self.chip.decode(writes), walker.report,
                       frozenset(function.name for function in walker.entered) - {name})

    def _function(self, function: Function) -> Reading:
        walker = self._walker()
        walker.enter(function, [], {})
        return self._reading(function.name, function.line, walker)

    def _outside(self) -> Reading:
        walker = self._walker()
        for node in self.part.body.kids:
            if not _tables_in(node) or node.kind not in ("block", "declare"):
                if walker.run(node):
                    break
            else:
                count = len(walker.calls)
                walker.run(node)
                if all(kid.kind == "declare" for kid in node.kids):
                    del walker.calls[count:]
        return self._reading("", 0, walker)

    def _table(self, name: str, node: Node) -> Reading:
        walker = self._walker()
        return self._reading(name, node.line, walker, walker.evaluate(node))

    def _all_tables(self) -> list[tuple[str, Node]]:
        body = self.part.body
        # Rows that were copied out of their table parse as a statement each.
        rows = [node for node in body.kids if node.kind in ("list", "comma", "number")]
        if len(rows) > 1:
            rows = [Node("list", rows[0].line, kids=rows)]
        found = [("", node) for node in rows]
        for scope in (body, *(function.body for function in self.part.functions)):
            found += _tables_in(scope)
        return found

    def named(self, name: str) -> Reading:
        """Read one function or table, or with no name what is outside, to its end."""
        self.loop_steps = FULL_STEPS
        readings = [self._function(function) for function in self.part.functions
                    if function.name == name] if name else [self._outside()]
        readings += [self._table(name, node) for found, node in self._all_tables() if found == name]
        if not readings:
            raise Failure("there is no function or table with the name that --from gives")
        return max(readings, key=lambda reading: reading.state.weight())

    def all(self) -> list[Reading]:
        """Return every reading that sets anything; tables count if no code does."""
        readings = [self._outside()]
        readings += [self._function(function) for function in self.part.functions
                     if not function.macro and not self.functions.role(function.name, function)
                     and not _only_draws(function)]
        if all(reading.state.weight() < calls.OFTEN for reading in readings):
            readings += [self._table(name, node) for name, node in self._all_tables()]
        return readings


def _identities(program: Program, chip: Chip) -> dict[str, int]:
    """Return the variables that a library for several chips compares with this one's code."""
    found: dict[str, int] = {}
    for scope in (program.body, *(function.body for function in program.functions)):
        for node in scope.walk():
            if node.kind == "switch":
                others = [case.kids[0] for case in node.kids[1].kids
                          if case.kind == "case" and case.kids]
            else:
                others = node.kids[1:] if node.kind == "binary" and node.text == "==" else []
            codes = [code for code in chip.codes for other in others
                     if other.kind == "number" and other.value == code]
            for part in node.kids[0].walk() if codes else ():
                if part.kind in ("name", "member"):
                    found[part.text] = min(found.get(part.text, codes[0]), codes[0],
                                           key=chip.codes.index)
    return found


def _only_draws(function: Function) -> bool:
    """Whether it takes a place or a colour, and has few constants of its own"""
    constant = sum(node.kind == "list" or node.kind == "call" and bool(node.kids)
                   and node.kids[-1].kind == "number" for node in function.body.walk())
    return any(not parameter.kids for parameter in function.parameters) and (
        constant < calls.OFTEN and not OUTER.search(function.name))


def _tables_in(scope: Node) -> list[tuple[str, Node]]:
    found = []
    for node in scope.walk():
        if node.kind in ("declare", "assign") and node.kids:
            value = node.kids[-1]
            if value.kind == "call" and value.callee in ("bytes", "bytearray") and value.kids:
                value = value.kids[0]
            if value.kind == "list":
                found.append((node.text if node.kind == "declare" else node.kids[0].text, value))
    return found


def _choose(readings: list[Reading], report: Report) -> str | None:
    """Name the fullest sequence for this chip, with what an outer start-up adds to it."""
    ours = [reading for reading in readings
            if reading.state.weight() >= calls.OFTEN and not reading.state.objection()]
    most = max(reading.state.weight() for reading in readings)
    if not most:
        return max(readings, key=lambda reading: len(reading.report.questions)).name
    # A stray helper that fits must not pass for the start-up of a file for another chip.
    ours = [reading for reading in ours if reading.state.complete or
            reading.state.weight() >= SHARE * most]
    pool = ours or readings
    most = max(reading.state.weight() for reading in pool)
    full = [reading for reading in pool if reading.state.weight() >= SHARE * most]
    cores = [reading for reading in full
             if not any(other.name in reading.entered for other in full)] or full

    chosen = cores[0]
    outers = [reading for reading in full if OUTER.search(reading.name) and reading.is_clear()
              and reading.entered & {core.name for core in cores}]
    if outers and all(outer.outcome() == outers[0].outcome() for outer in outers):
        chosen = min(outers, key=lambda outer: len(outer.entered))
    elif ours and any(core.outcome() != chosen.outcome() for core in cores):
        for core in cores:
            cure = f"--from {core.name}" if core.name else "--lines"
            report.ask(core.line, f"this is one of {len(cores)} start-up sequences; "
                       f"choose it with {cure}")
        return None

    for other in readings:
        if other is chosen or other.name in chosen.entered or not other.name or not ours:
            continue
        more = {key for key, value in other.outcome().items() if value is not None
                and chosen.outcome().get(key) != value}
        if more and other in full or more - chosen.outcome().keys() and (
                OUTER.search(other.name) or len(more) >= calls.OFTEN):
            report.note(other.line, f"{other.name} has other settings, which are left out; "
                        f"--from {other.name} reads those")
    return chosen.name


def read(text: str, language: str, directory: Path | None, chip: Chip, options: Options,
         report: Report) -> list[Write]:
    if language == "python":
        whole, part = _parse_python(text, options)
    else:
        whole, part = _parse_c(text, directory, options, report)
    reader = Reader(whole, part, chip, options)
    start = options.start or _choose(reader.all(), report)
    if start is None:
        return []
    reading = reader.named(start)
    report.extend(reading.report)
    return reading.writes
