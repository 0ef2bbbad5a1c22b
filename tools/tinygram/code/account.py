# SPDX-License-Identifier: GPL-2.0
"""Name each write in the file that the start-up does not make, with the reason.

This goes by the file's text, not by what the walker has followed: whatever that leaves
out, for whatever cause, shows here.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Iterable, Iterator, Mapping, NamedTuple

from ..bus import Write, command
from ..chips.chip import Chip
from ..chips.state import State
from ..options import Options
from ..report import BY_HAND, Report, spans
from . import calls, lexer, names, tables
from .evaluator import Evaluator
from .functions import calls_in
from .lexer import Token
from .names import Role
from .syntax import Function, Node, Program
from .values import MAX_ITEMS, Number, Table, Value
from .walker import Call, Walker

MAX_DEPTH = 4
MAX_REGISTERS = 8
MAX_TABLE_ITEMS = 50_000
UNKNOWN = "a register that cannot be worked out"


@lru_cache(maxsize=4096)
def registers_of(chip: Chip, opcode: int | None) -> tuple[str, ...]:
    """Return the settings that a command or an index writes."""
    if opcode is None:
        return (UNKNOWN,)
    values = [opcode] + [0x10] * (chip.operands(opcode) != (0,))
    state = chip.decode(command([Write(False, value, 0) for value in values]))
    found = tuple(state.name(key) for key in state.settings())
    if chip.settings_in_ram and not found:
        return ("the RAM",)
    return found or ("a register that this chip lacks",) * (bool(state.misfits) and not state.held)


class Sketch(Evaluator):
    """Takes what is unknown within an expression for 0: 0xb0 | page selects a page."""

    def __init__(self, walker: Walker) -> None:
        super().__init__(walker.options)
        self.functions, self.globals = walker.functions, walker.globals
        self.rough, self.depth = False, 0

    def call(self, node: Node) -> Value:
        """Follow a function that is one expression."""
        function = self.functions.find(node)
        body = function and (function.body.kids[0] if len(function.body.kids) == 1
                             and not function.macro else function.body)
        if not function or not body or body.text != "return" or not body.kids or (
                self.depth == MAX_DEPTH):
            return super().call(node)
        outer, self.locals = self.locals, dict(zip(
            (parameter.text for parameter in function.parameters), self.items(node.kids)))
        self.depth += 1
        value = self.evaluate(body.kids[0])
        self.depth -= 1
        self.locals = outer
        return value

    def _name(self, node: Node) -> Value:
        value = super()._name(node)
        return Number(0, node.line) if self.rough and isinstance(value, Number) and (
            value.value is None) else value

    def argument(self, node: Node) -> Value:
        self.rough = node.kind in ("binary", "choice", "cast", "list")
        return self.evaluate(node)


class Unsent(NamedTuple):
    line: int
    registers: tuple[str, ...]


class Account:
    def __init__(self, program: Program, walker: Walker, state: State, chip: Chip,
                 report: Report) -> None:
        self.program, self.walker, self.chip, self.report = program, walker, chip, report
        self.options: Options = walker.options
        self.writers = {call.name for call in calls.classify(walker.calls, chip, self.options,
                                                             Report())}
        self.state = state
        self.unset = {state.name(key) for key in state.registers.keys() - state.held.keys()}

    def _is_writer(self, name: str) -> bool:
        return name in self.writers or name.lower() not in names.NOUNS and (
            self.walker.functions.role(name, None) is Role.COMMAND)

    def _calls(self, node: Node, scope: Mapping[str, Value], depth: int = 0) -> Iterator[Call]:
        """Yield what a call would send. Of a helper, that is what its arguments decide."""
        functions, sketch = self.walker.functions, Sketch(self.walker)
        sketch.locals = dict(scope)
        arguments = [sketch.argument(kid) for kid in node.kids]
        self.options.work.spend(10 + sketch.steps)
        function = functions.find(node)
        if function and functions.looks_into(node, function, False):
            known = {name.text: value for name, value in zip(function.parameters, arguments)
                     if isinstance(value, Table) or value.value is not None}
            for inner in calls_in(function) if known and depth < MAX_DEPTH else ():
                if any(part.kind == "name" and part.text in known for part in inner.walk()):
                    yield from self._calls(inner, known, depth + 1)
        elif not names.OTHER_BUS.search(node.text) or node.callee in self.writers:
            call = self.walker.to_call(node, function, arguments)
            if call and (call.role or call.name in self.writers):
                yield call

    def _unsent(self, body: Node, parameters: set[str]) -> Iterator[Unsent]:
        """Yield the settings in a body that were not sent. Data go with the command before."""
        nodes = [node for node in body.walk() if node.kind == "call"]
        if all(node in self.walker.reached for node in nodes):
            return
        ghosts = [call._replace(site=node) for node in nodes for call in self._calls(node, {})]
        if not ghosts:
            return
        # Which argument is a flag shows only among many calls.
        sample = [call._replace(site=None) for call in self.walker.calls[:200]
                  if not ghosts[0].role or ghosts[1:]]
        ghosts = calls.classify(sample + ghosts, self.chip, self.options, Report())
        ghosts = [call for call in ghosts if call.site and call.arguments]
        registers: tuple[str, ...] = ()
        operand = False
        for call, following in zip(ghosts, [*ghosts[1:], None]):
            assert call.site
            numbers = calls.numbers(call)
            if numbers[2:] and numbers[0].value is None and numbers[0].name in parameters:
                del numbers[0]      # a handle
            if not numbers or call.role is Role.DATA and not self.chip.indexed:
                continue
            if call.role is Role.COMMAND and not operand:
                first = numbers[calls.is_split_index(numbers, following, self.chip)]
                # What only passes its argument on has no write of its own.
                passes = first.value is None and first.name in parameters
                registers = () if passes else registers_of(self.chip, first.value)
                operand = not self.chip.indexed and not numbers[1:] and bool(
                    first.value and self.chip.operands(first.value) != (0,))
            else:
                operand = False
            if registers and call.site not in self.walker.reached:
                yield Unsent(call.site.line, registers)

    def _tell(self, unsent: list[Unsent], reason: str) -> None:
        names_ = list(dict.fromkeys(name for write in unsent for name in write.registers))
        if names_[MAX_REGISTERS:]:
            names_[MAX_REGISTERS - 1:] = [f"{len(names_) - MAX_REGISTERS + 1} more"]
        if unsent:
            lines = [write.line for write in unsent]
            self.report.note(min(lines), f"the writes to {', '.join(names_)} in {spans(lines)} "
                             f"are left out: {reason}")

    def _reason(self, function: Function | None, unsent: list[Unsent]) -> str:
        if function is None and not self.walker.outside:
            return "they are outside the start-up"
        if function is None or function in self.walker.entered:
            return "the start-up does not come there"
        if function.name in self.options.ignore:
            return f"--ignore {function.name} says so"
        # What only overwrites the start-up's settings is for going to sleep, or for drawing.
        if not names.SETS.search(function.name) or names.ENDS.search(function.name):
            if not any(self.unset.intersection(write.registers) for write in unsent):
                return f"the start-up does not call {function.name}"
        arguments = ",".join(parameter.text for parameter in function.parameters
                             if not parameter.kids)
        call = f"'{function.name}({arguments})'" if arguments else function.name
        return (f"the start-up does not call {function.name}; if the program does, give "
                f"--then {call}")

    def code(self) -> None:
        for function in (None, *self.program.functions):
            if function and function.macro:
                continue
            body = function.body if function else self.program.body
            unsent = list(self._unsent(body, {parameter.text for parameter
                                              in (function.parameters if function else ())}))
            chosen = [write for write in unsent if self.options.reads(write.line)]
            self._tell(chosen, self._reason(function, chosen))
            self._tell([write for write in unsent if not self.options.reads(write.line)],
                       "--lines or --skip says so")
            for node in body.walk():
                if node.kind == "bad" and (node.value or function) and any(
                        map(self._is_writer, node.text.split())):
                    self.report.note(node.line, "this cannot be read, and is left out though it "
                                     f"may write to the chip; if the start-up needs it, {BY_HAND}")

    def loops(self, limit: int) -> None:
        for line, sent in self.walker.cut.items():
            if any(self.chip.settings_in_ram if call.role is Role.DATA
                   else call.name in self.writers and any(
                       registers_of(self.chip, number.value) for number in calls.numbers(call)[:1])
                   for call in sent):
                self.report.note(line, "only the first rounds of this loop are read: the limit is "
                                 f"{limit} steps")

    def conditionals(self, dropped: Iterable[list[Token]], writes: list[Write]) -> None:
        """Among the lines that #if leaves out, find calls and the rows of the start-up's table."""
        first, last = (end((write.line for write in writes), default=0) for end in (min, max))
        lines = [tokens[0].line for tokens in dropped if tokens[0].text != "#" and (
            any(self._is_writer(name.text) and after.text == "(" and self._may_set(argument)
                for name, after, argument in zip(tokens, tokens[1:], tokens[2:])
                if name.kind == "name")
            or first <= tokens[0].line <= last and tokens[-1].text in (",", "}")
            and any(token.kind == "number" for token in tokens)
            or any(token.macro in self.program.ports or token.text in self.program.ports
                   for token in tokens[:3]))]
        if lines:
            self.report.note(lines[0], f"the writes in {spans(lines)} are left out: they are in a "
                             "branch of an #if that is not taken")

    def _may_set(self, argument: Token) -> bool:
        value = lexer.number(argument.text) if argument.kind == "number" else None
        return not value or value == 1 or bool(registers_of(self.chip, value))

    def tables(self, found: Iterable[tuple[str, Node]], writes: list[Write]) -> None:
        setting = {held.line for key, held in self.state.history if key in self.state.settings()}
        read = self.walker.rows | {write.line for write in writes}
        room = MAX_TABLE_ITEMS
        for name, node in found:
            # A row may be a macro for a delay or a pin.
            lines = {part.line for part in node.walk() if part.kind in ("number", "name")} - {
                part.line for part in node.walk() if part.kind == "call" and (
                    names.role(part.text) is Role.NONE or part.text.startswith("U8G_ESC_"))}
            if lines & setting:
                if lines - read:
                    self.report.note(min(lines - read), f"the rows in {spans(lines - read)} are "
                                     "left out: the start-up does not read them")
                continue
            if lines & read or not 1 < len(node.kids) <= MAX_ITEMS:
                continue
            room -= sum(1 for _ in node.walk())
            if room < 0:
                self.report.note(node.line, "from here on, unused tables are not searched for "
                                 f"settings: the limit is {MAX_TABLE_ITEMS} items")
                return
            table = self.walker.evaluate(node)
            assert isinstance(table, Table)
            other = self.chip.decode(tables.read(table, self.chip, self.options, Report()))
            if len(other.settings()) >= 2 and not other.objection():
                cure = f"; if the program sends it too, give --then {name}" * bool(
                    name and not other.misfits and other.held.keys().isdisjoint(self.state.held))
                self.report.note(node.line, "the settings in this table are left out: the "
                                 f"start-up does not use it{cure}")
