# SPDX-License-Identifier: GPL-2.0
"""Find the start-up sequence among all that a source file holds."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any, Callable, NamedTuple, Sequence

from ..bus import Write
from ..chips.chip import Chip
from ..chips.state import State
from ..options import Options, Pattern
from ..report import Failure, Fork, Remark, Report
from . import c_parser, calls, lexer, ports, preprocessor, python_parser, tables
from .account import Account
from .functions import Functions
from .headers import Files
from .lexer import Token
from .preprocessor import Preprocessor
from .syntax import Function, Node, Program
from .values import Number, Table, Value, unknown
from .walker import Walker

# A function with this share of the most settings that any has may be the start-up.
SHARE = 0.7
MAX_STARTS = 100
# For a loop: enough to know a start-up table by, and enough to fill an HD66108's RAM
SURVEY_STEPS, FULL_STEPS = 2_000, 100_000
OUTER = re.compile(r"(?i)^$|init|begin|setup|start|^main$")


class Start(NamedTuple):
    """A function, a table, or with neither the code outside any function"""

    name: str = ""
    line: int = 0
    function: Function | None = None
    table: Node | None = None


class Reading(NamedTuple):
    """What a start sends."""

    start: Start
    writes: list[Write]
    state: State
    walker: Walker

    @property
    def name(self) -> str:
        return self.start.name

    def enters(self, other: Reading) -> bool:
        return other is not self and other.start.function in self.walker.entered

    def outcome(self) -> dict[int, int | None]:
        return {key: held.value for key, held in self.state.settings().items()}

    def is_clear(self) -> bool:
        return not self.walker.report.questions and not self.state.doubts()


class Parsed(NamedTuple):
    whole: Program
    # What --lines has chosen
    part: Program
    dropped: list[list[Token]]
    report: Report


class Globals(dict[str, Value]):
    """One walk's view of the variables. It may change a table, but not for the next walk."""

    def __init__(self, initial: dict[str, Value]) -> None:
        super().__init__()
        self.initial = initial

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or name in self.initial

    def get(self, name: str, default: Any = None) -> Any:
        if not super().__contains__(name) and name in self.initial:
            value = self.initial[name]
            self[name] = value._replace(items=value.items[:]) if isinstance(value, Table) else value
        return super().get(name, default)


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


def _parse_c(files: Files, options: Options) -> Parsed:
    report = Report()
    source = Preprocessor(files, options, report)
    tokens = source.run()

    def parse(part: list[Token], macros: list[preprocessor.Macro]) -> Program:
        options.work.spend(3 * len(part))
        table = _bare_table(part)
        program = Program(Node("block", 0, kids=[table])) if table else c_parser.parse(part)
        for macro in macros:
            if macro.parameters is not None:
                hidden = frozenset(token.text for token in macro.parameters)
                c_parser.add_macro(program, macro, source.expand(macro.body, hidden))
        ports.rewrite(program, options, report)
        return program

    part = whole = parse(tokens, list(source.macros.values()))
    if options.lines is not None:
        part = parse([token for token in tokens if options.chooses(token.line)], [])
    return Parsed(whole, part, source.dropped, report)


def _parse_python(text: str, options: Options) -> Parsed:
    def only(wanted: Callable[[int], bool]) -> Program:
        return python_parser.parse("\n".join(line if wanted(number) else "" for number, line
                                             in enumerate(text.split("\n"), 1)))

    try:
        whole = python_parser.parse(text)
    except Failure:
        if not options.skip:
            raise
        whole = only(lambda number: not options.skips(number))
    return Parsed(whole, whole if options.lines is None else only(options.reads), [], Report())


class Reader:
    """Reads one parse of the file, as often as there are answers to try."""

    def __init__(self, parsed: Parsed, chip: Chip, options: Options) -> None:
        self.parsed, self.chip = parsed, chip
        self.functions = Functions(parsed.whole, options)
        self.globals: dict[str, Value] = {}
        self.identities: dict[str, tuple[int, ...]] = {}
        self.candidates: list[Start] = []

        walker = self._walker(options, SURVEY_STEPS)
        for node in parsed.whole.body.kids:
            if not any(inner.kind in ("loop", "each", "if") for inner in node.walk()):
                walker.run(node)
                options.work.spend(walker.steps)
                walker.steps = 0
        self.identities = _identities(parsed.whole, chip, walker.globals)
        # What the device code is before the chip has been asked does not count.
        self.globals = {name: unknown(value.line, name) if name in self.identities
                        and isinstance(value, Number) and not name.isupper() else value
                        for name, value in walker.globals.items()}

    def _walker(self, options: Options, loop_steps: int) -> Walker:
        walker = Walker(self.parsed.whole, self.functions, options, self.identities, loop_steps)
        walker.locals = walker.globals = Globals(self.globals)
        walker.pixels_matter = self.chip.settings_in_ram
        return walker

    def _run_outside(self, walker: Walker) -> None:
        walker.outside = True
        for node in self.parsed.part.body.kids:
            count = len(walker.calls)
            if walker.run(node):
                break
            if node.kind in ("block", "declare") and _tables_in(node) and all(
                    kid.kind == "declare" for kid in node.kids):
                del walker.calls[count:]
        walker.finish()

    def _send(self, walker: Walker, start: Start, arguments: list[Value]) -> list[Write]:
        """Walk on, and return what that sends."""
        count, table = len(walker.calls), None
        if start.function:
            walker.enter(start.function, arguments, {})
        elif start.table:
            table = walker.evaluate(start.table)
        else:
            self._run_outside(walker)
        walker.options.work.spend(20 + walker.steps)
        walker.steps = 0
        # A table may be made of calls, as u8g2's are.
        if isinstance(table, Table) and not any(call.role for call in walker.calls[count:]):
            del walker.calls[count:]
            walker.rows.update(number.line for number in table.flat())
            return tables.read(table, self.chip, walker.options, walker.report)
        return []

    def _reading(self, start: Start, options: Options, loop_steps: int,
                 then: Sequence[Pattern] = ()) -> Reading:
        walker = self._walker(options, loop_steps)
        writes: list[Write] = []
        done = 0
        parts: list[tuple[Start, list[Value]]] = [(start, [])]
        for part, arguments in parts + [self._later(call, walker) for call in then]:
            table = self._send(walker, part, arguments)
            if table:
                writes += calls.to_writes(walker.calls[done:], self.chip, options, walker.report)
                writes, done = writes + table, len(walker.calls)
        writes += calls.to_writes(walker.calls[done:], self.chip, options, walker.report)
        for doubt in walker.ways_out:
            walker.report.put(doubt)
        return Reading(start, writes, self.chip.decode(writes), walker)

    def _later(self, call: Pattern, walker: Walker) -> tuple[Start, list[Value]]:
        start = self._named(call.name, "--then", self.parsed.whole)[0]
        return start, [Number(value, start.line) if isinstance(value, int) else
                       walker.evaluate(Node("name", start.line, value or "_"))
                       for value in call.arguments or ()]

    def _starts(self, program: Program) -> list[Start]:
        body = program.body
        # Rows that were copied out of their table parse as a statement each.
        rows = [node for node in body.kids if node.kind in ("list", "comma", "number")]
        if len(rows) > 1:
            rows = [Node("list", rows[0].line, kids=rows)]
        found = [("", node) for node in rows]
        for scope in (body, *(function.body for function in program.functions)):
            found += _tables_in(scope)
        return [*(Start(function.name, function.line, function) for function in program.functions),
                *(Start(name, node.line, table=node) for name, node in found)]

    def _named(self, name: str, option: str, program: Program) -> list[Start]:
        starts = [start for start in self._starts(program) if name in (start.name, str(start.line))]
        if not starts:
            raise Failure(f"there is no function or table with the name that {option} gives")
        return starts

    def _survey(self, options: Options) -> list[Start]:
        """Return the start-up, or all that may be it. Tables count if no code sets anything."""
        def read(starts: list[Start]) -> list[Reading]:
            readings = (self._reading(start, options, SURVEY_STEPS) for start in starts)
            return [reading for reading in readings if reading.writes or not reading.name
                    or reading.walker.report.questions]

        if options.start:
            starts = self._named(options.start, "--from", self.parsed.part)
            return _choose(read(starts)) or starts[:1] if starts[1:] else starts
        starts = self._starts(self.parsed.part)
        readings = read([Start(), *(
            start for start in starts if start.function and not start.function.macro
            and not self.functions.role(start.name, start.function)
            and not _only_draws(start.function))])
        if all(reading.state.weight() < calls.OFTEN or not reading.state.settings()
               for reading in readings):
            readings += read([start for start in starts if start.table])
        return _choose(readings)

    def read(self, options: Options, report: Report) -> list[Write]:
        report.extend(self.parsed.report)
        starts = self.candidates = self.candidates or self._survey(options)
        fork = Fork("start", len(starts))
        if starts[1:] and fork.key not in options.assumed:
            for start in starts:
                unique = start.name and sum(other.name == start.name for other in starts) == 1
                cure = f"--from {start.name if unique else start.line}" if start.line else "--lines"
                report.put(Remark(start.line, f"this is one of {len(starts)} start-up sequences; "
                                  f"choose it with {cure}", fork))
            return []

        reading = self._reading(starts[options.assumed.get(fork.key, 0) % len(starts)], options,
                                FULL_STEPS, options.then)
        report.extend(reading.walker.report)
        if reading.is_clear() and (options.force or not reading.state.objection()):
            self._account(reading, report)
        return reading.writes

    def _account(self, reading: Reading, report: Report) -> None:
        walker, program = reading.walker, self.parsed.whole
        if self.parsed.part is not program:
            # The chosen lines were parsed apart from the rest.
            lines = {node.line for node in walker.reached}
            for body in (program.body, *(function.body for function in program.functions)):
                walker.reached.update(node for node in body.walk() if node.line in lines)
        account = Account(program, walker, reading.state, self.chip, report)
        account.code()
        account.loops(FULL_STEPS)
        account.conditionals(self.parsed.dropped, reading.writes)
        account.tables([(start.name, start.table) for start in self._starts(program)
                        if start.table], reading.writes)


def _identities(program: Program, chip: Chip,
                constants: dict[str, Value]) -> dict[str, tuple[int, ...]]:
    """Return the variables that a library for several chips compares with this one's code."""
    def code(node: Node) -> int | None:
        value = constants.get(node.text) if node.kind == "name" and node.text.isupper() else None
        number = node.value if node.kind == "number" else getattr(value, "value", None)
        return number if number in chip.codes else None

    found: dict[str, set[int]] = {}
    for scope in (program.body, *(function.body for function in program.functions)):
        for node in scope.walk():
            if node.kind == "switch":
                sides = [node.kids[0], *(case.kids[0] for case in node.kids[1].kids
                                         if case.kind == "case" and case.kids)]
            elif node.kind == "binary" and node.text in ("==", "!=", "in"):
                sides = [node.kids[0], *(node.kids[1].kids if node.text == "in" else node.kids[1:])]
                sides = sides[::-1] if code(sides[0]) else sides
            else:
                continue
            codes = set(filter(None, map(code, sides[1:])))
            subject = sides[0]
            while subject.kind in ("assign", "cast") or subject.text == "&" and subject.kids:
                subject = subject.kids[-(subject.kind == "assign")]
            if codes and subject.kind in ("name", "member", "call"):
                found.setdefault(subject.callee, set()).update(codes)
    # Where it knows only a sibling, that one's branch may be meant, or the other.
    return {name: chip.codes[:1] if chip.codes[0] in codes else (min(codes), chip.codes[0])
            for name, codes in found.items()}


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


def _choose(readings: list[Reading]) -> list[Start]:
    """Return the fullest sequence for this chip, or an outer start-up that adds to it."""
    most = max((reading.state.weight() for reading in readings), default=0)
    if not most:
        return [reading.start for reading in sorted(
            readings, key=lambda reading: -len(reading.walker.report.questions))[:1]]
    # A stray helper that fits must not pass for the start-up of a file for another chip.
    ours = [reading for reading in readings
            if reading.state.weight() >= calls.OFTEN and not reading.state.objection()
            and (reading.state.complete or reading.state.weight() >= SHARE * most)]
    pool = ours or readings
    most = max(reading.state.weight() for reading in pool)
    # A shorter one that switches the display on is a start-up all the same.
    full = [reading for reading in pool if reading.state.weight() >= SHARE * most
            or reading.state.complete and OUTER.search(reading.name)
            and 2 * reading.state.weight() >= most]
    if len(full) > MAX_STARTS:
        raise Failure(f"it has over {MAX_STARTS} start-up sequences; name one with --from")
    cores = [reading for reading in full if not any(map(reading.enters, full))] or full

    outers = [reading for reading in full if OUTER.search(reading.name) and reading.is_clear()
              and any(map(reading.enters, cores))]
    if outers and all(outer.outcome() == outers[0].outcome() for outer in outers):
        return [min(outers, key=lambda outer: len(outer.walker.entered)).start]
    if ours and any(core.outcome() != cores[0].outcome() for core in cores):
        return [core.start for core in cores]
    return [cores[0].start]


class Code:
    """A source file. It is parsed again only for another answer to an #if."""

    def __init__(self, text: str, language: str, folder: Path | None, chip: Chip,
                 options: Options) -> None:
        self.text, self.chip = text, chip
        self.files = Files(text, folder, options.headers) if language == "c" else None
        self.last: tuple[dict[str, int], Reader] | None = None

    def read(self, options: Options, report: Report) -> list[Write]:
        assumed = {key: way for key, way in options.assumed.items()
                   if key.startswith(preprocessor.FORK)}
        if not self.last or self.last[0] != assumed:
            self.last = None
            parsed = (_parse_c(self.files, options) if self.files
                      else _parse_python(self.text, options))
            self.last = assumed, Reader(parsed, self.chip, options)
        return self.last[1].read(options, report)
