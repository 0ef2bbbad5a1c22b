# SPDX-License-Identifier: GPL-2.0
"""Follow statements, and list the calls that may reach the bus."""

from __future__ import annotations

import re
from contextlib import contextmanager
from typing import Iterator, NamedTuple

from ..options import Options
from ..report import Failure, Remark, Report
from . import names
from .evaluator import Evaluator
from .functions import Functions
from .names import Role
from .syntax import Function, Node, Program
from .values import Number, Table, Value, narrow, unknown

MAX_STEPS = 300_000
MAX_DEPTH = 16

STATUS = re.compile(r"(?i)_*(r|rc|ret\w*|res\w*|err\w*|status|ok)?")


class Call(NamedTuple):
    name: str
    role: Role | None
    arguments: list[Value]
    line: int
    doubt: Remark | None
    # The level of RS, if the code around the call sets it
    rs: bool | None = None


class Jump(NamedTuple):
    """Why a statement did not come to its end; "end" is a loop that never does."""

    kind: str
    value: Value | None = None


class Walker(Evaluator):
    def __init__(self, program: Program, functions: Functions, options: Options,
                 identities: dict[str, int], loop_steps: int) -> None:
        super().__init__(options.values())
        # The variables that hold the device code, and the time to spend on a loop
        self.identities, self.loop_steps = identities, loop_steps
        self.structures = program.structures
        self.functions, self.options = functions, options
        self.report = Report()
        self.calls: list[Call] = []
        self.entered: set[Function] = set()
        self.stack: list[Function] = []
        self.identified = False
        self.rs: bool | None = None
        self.deadline: int | None = None
        # Exits that may be taken, with the number of calls before each
        self.exits: dict[Remark, int] = {}
        self.handlers["each"] = self._comprehension

    def enter(self, function: Function, arguments: list[Value], named: dict[str, Value]) -> Value:
        scope: dict[str, Value] = dict(self.locals) if function.macro and self.stack else {}
        for i, parameter in enumerate(function.parameters):
            if function.variadic and parameter is function.parameters[-1]:
                value: Value = Table(arguments[i:], function.line)
            elif i < len(arguments):
                value = narrow(arguments[i], parameter.value)
            elif parameter.text in named:
                value = named[parameter.text]
            elif parameter.kids:
                value = self.evaluate(parameter.kids[0])
            else:
                value = unknown(parameter.line, parameter.text)
            scope[parameter.text] = value

        outer, self.locals = self.locals, scope
        self.entered.add(function)
        self.stack.append(function)
        jump = self.run(function.body)
        self.stack.pop()
        self.locals = outer
        return jump.value if jump and jump.value else unknown(function.line)

    def finish(self) -> None:
        for doubt, count in self.exits.items():
            if any(call.role is Role.COMMAND for call in self.calls[count:]):
                self.report.note(doubt.line, "the code is taken not to leave here; "
                                 + doubt.text.partition("; ")[2])

    def call(self, node: Node) -> Value:
        if self.options.skips(node.line):
            return unknown(node.line)
        arguments = self.items([kid for kid in node.kids if kid.kind != "named"])
        named = {kid.text: self.evaluate(kid) for kid in node.kids if kid.kind == "named"}
        function = self.functions.find(node)
        if node.callee == "items" and not function:
            return self.evaluate(Node("name", node.line, node.text.split(".")[-2:][0]))
        result = self.builtin(node.callee, arguments, node.line)
        if result:
            return result

        has_table = any(isinstance(value, Table) for value in arguments)
        if function and self.functions.looks_into(node, function, has_table):
            if function not in self.stack and len(self.stack) < MAX_DEPTH:
                with self._under(node.doubt):
                    return self.enter(function, arguments, named)
            if "." not in node.text:        # else a base class's, of the same name
                self.report.note(node.line, "this call is nested too deeply, and is left out")
            return unknown(node.line)

        role = self.functions.role(node.text, function)
        if role is not Role.NONE and names.rs_level(node) is None and not (
                node.kids and names.PORT.search(node.kids[0].text)):
            arguments += named.values()
            if function and not function.macro:
                sizes = [parameter.value for parameter in function.parameters]
                arguments = list(map(narrow, arguments, sizes + [0] * len(arguments)))
            # A buffer may be filled again for the next call.
            arguments = [value._replace(items=value.rest(), start=0)
                         if isinstance(value, Table) else value for value in arguments]
            doubt = self.guards[0] if self.guards else node.doubt
            self.calls.append(Call(node.callee, role, arguments, node.line, doubt, self.rs))
            self.rs = None if role else self.rs
        return unknown(node.line)

    def _name(self, node: Node) -> Value:
        value = super()._name(node)
        code = self.identities.get(node.text)
        if code is None or isinstance(value, Table) or value.value is not None:
            return value
        if not self.identified:
            self.report.note(node.line, f"{node.text} is taken to be this chip's code, "
                             f"{code:#06x}; -D {node.text}=VALUE gives another")
        self.identified = True
        return Number(code, node.line, node.text)

    @contextmanager
    def _under(self, doubt: Remark | None) -> Iterator[None]:
        depth = len(self.guards)
        if doubt:
            self.guards.append(doubt)
        yield
        del self.guards[depth:]

    def run(self, node: Node) -> Jump | None:
        self.steps += 1
        if self.steps > MAX_STEPS:
            raise Failure("the code is too long to follow; choose the start-up with --from or "
                          "--lines", node.line)
        if node.doubt and node.doubt not in self.guards:
            return self._perhaps(node, node.doubt)

        if node.kind == "block":
            return self._block(node.kids, 0)
        if node.kind in ("case", "label") or self.options.skips(node.line) and node.kind in (
                "bad", "assign", "loop", "each", "jump"):
            return None
        if node.kind == "if":
            return self._if(node)
        if node.kind in ("loop", "each"):
            return self._loop(node)
        if node.kind == "switch":
            return self._switch(node)
        if node.kind == "jump":
            return Jump(node.text, self.evaluate(node.kids[0]) if node.kids else None)

        if node.kind == "declare":
            self._declare(node)
        elif node.kind == "bad":
            self._bad(node)
        else:
            level = names.rs_level(node)
            self.rs = self.rs if level is None else level
            self.evaluate(node)
        return None

    def _declare(self, node: Node) -> None:
        if node.kids:
            self.store(node, narrow(self.evaluate(node.kids[0]), node.value))
        elif node.text not in self.locals:
            self.store(node, unknown(node.line, node.text))

    def _store_item(self, target: Node, value: Value) -> None:
        """An array without an initialiser comes into being with its first item."""
        array = target.kids[0]
        if array.kind in ("name", "member") and isinstance(self.evaluate(array), Number):
            self.store(array, Table([], target.line))
        super()._store_item(target, value)

    def _bad(self, node: Node) -> None:
        text = f"cannot read this; mend it, or give --skip {node.line}"
        sent = {call.name for call in self.calls[-8:]}
        if any(word in sent or names.role(word) in (Role.COMMAND, Role.DATA)
               and word.lower() not in ("data", "value", "register", "command", "control")
               for word in node.text.split()):
            self.report.ask(node.line, text)
        elif node.value:
            self.report.note(node.line, text)

    def _block(self, statements: list[Node], at: int) -> Jump | None:
        while at < len(statements):
            jump = self.run(statements[at])
            at += 1
            if jump:
                labels = [i for i, node in enumerate(statements)
                          if node.kind == "label" and node.text == jump.kind]
                if not labels:
                    return jump
                at = labels[0]
        return None

    def _perhaps(self, node: Node, doubt: Remark, name: str = "?") -> Jump | None:
        """Follow code that may not run. What follows it is taken to run in any case."""
        with self._under(doubt):
            jump = self.run(node)
        if jump and jump.kind == "return" and jump.value and isinstance(jump.value, Table):
            return jump._replace(value=jump.value._replace(doubt=doubt))
        if jump and not STATUS.fullmatch(name):
            self.exits.setdefault(doubt, len(self.calls))
        return None

    def _if(self, node: Node) -> Jump | None:
        truth = self.condition(node.kids[0])
        if not truth.doubt:
            return self.run(node.kids[1 if truth.value else 2])
        for branch in node.kids[1:]:
            self._perhaps(branch, truth.doubt, truth.name)
        return None

    def _switch(self, node: Node) -> Jump | None:
        value, statements = self.evaluate(node.kids[0]), node.kids[1].kids
        cases = {i: self.evaluate(case.kids[0]) if case.kids else None
                 for i, case in enumerate(statements) if case.kind == "case"}
        for operand in (value, *cases.values()):
            if isinstance(operand, Number) and (
                    self.known(operand) if operand is value else operand.value) is None:
                with self._under(self.undecided(operand, node)):
                    for statement in statements:
                        self.run(statement)
                return None

        starts = [i for i, case in cases.items()
                  if isinstance(case, Number) and case.value == self.known(value)]
        starts += [i for i, case in cases.items() if case is None]
        jump = self._block(statements, starts[0]) if starts else None
        return None if jump and jump.kind == "break" else jump

    def _comprehension(self, node: Node) -> Value:
        self._loop(node)
        return unknown(node.line)

    def _rounds(self, node: Node) -> Iterator[Remark | None]:
        """Prepare each round of a loop. A doubt stands for any number of rounds."""
        if node.kind == "each":
            table = self.evaluate(node.kids[1])
            if isinstance(table, Number):
                self.store(node.kids[0], table)
                yield table.doubt or unknown(node.line).doubt
                return
            for item in table.rest():
                self.store(node.kids[0], item._replace(doubt=item.doubt or table.doubt))
                yield None
            return

        if node.value:
            yield None
        while True:
            truth = self.condition(node.kids[0])
            if truth.value == 0:
                return
            yield truth.doubt
            self.run(node.kids[2])

    def _loop(self, node: Node) -> Jump | None:
        body = node.kids[2 if node.kind == "each" else 1]
        if node.kind == "loop" and node.kids[0].kind == "number" and node.kids[0].value and (
                not any(part.kind == "jump" for part in body.walk())):
            return Jump("end")      # the main loop, which is past the start-up

        outer = self.deadline
        self.deadline = outer or self.steps + self.loop_steps
        first, result = len(self.calls), None
        for doubt in self._rounds(node):
            if doubt:
                with self._under(doubt):
                    self.run(body)
                self._forget(node)
                break
            count, self.overrun = len(self.calls), False
            jump = self.run(body)
            if self.overrun and any(call.role is not Role.DATA for call in self.calls[count:]):
                # As when sizeof is divided for a compiler whose int has 16 bits
                self.report.note(node.line, "this loop is read up to the end of its table")
                del self.calls[count:]
                break
            if jump and jump.kind != "continue":
                result = None if jump.kind == "break" else jump
                break
            if self.steps > self.deadline:
                if not outer and any(call.role is Role.COMMAND for call in self.calls[first:]):
                    self.report.note(node.line, "only the first rounds of this loop are read; "
                                     f"if it only draws, give --skip {node.line}")
                self._forget(node)
                break
        self.deadline = outer
        return result

    def _forget(self, loop: Node) -> None:
        for node in loop.walk():
            if node.kind == "assign" and node.kids[0].kind in ("name", "member"):
                self.store(node.kids[0], unknown(node.line))
