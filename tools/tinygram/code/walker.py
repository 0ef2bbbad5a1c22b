# SPDX-License-Identifier: GPL-2.0
"""Follow statements, and list the calls that may reach the bus."""

from __future__ import annotations

import re
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Iterator, NamedTuple

from ..options import Options
from ..report import BY_HAND, Failure, Fork, Remark, Report
from . import names
from .evaluator import Evaluator
from .functions import Functions, rs_parameter
from .names import Role
from .syntax import Function, Node, Program
from .values import Number, Table, Value, narrow, unknown

MAX_STEPS = 300_000
MAX_DEPTH = 16
# For a loop that only waits, counts or sends pixels
IDLE_STEPS = 5_000

STATUS = re.compile(r"(?i)_*(r|rc|ret\w*|res\w*|err\w*|status|ok)?")


class Call(NamedTuple):
    name: str
    role: Role | None
    arguments: list[Value]
    line: int
    doubt: Remark | None
    # The level of RS, if the code around the call sets it
    rs: bool | None = None
    # The name as it is written, if it is all that gives the role
    guess: str = ""
    site: Node | None = None


class Jump(NamedTuple):
    """Why a statement did not come to its end; "end" is a loop that never does."""

    kind: str
    value: Value | None = None


@lru_cache(maxsize=4096)
def _has_jump(node: Node) -> bool:
    return any(part.kind == "jump" for part in node.walk())


class Walker(Evaluator):
    def __init__(self, program: Program, functions: Functions, options: Options,
                 identities: dict[str, tuple[int, ...]], loop_steps: int) -> None:
        super().__init__(options)
        # The variables that hold the device code, and the time to spend on a loop
        self.identities, self.loop_steps = identities, loop_steps
        self.structures = program.structures
        self.functions = functions
        self.report = Report()
        self.calls: list[Call] = []
        self.entered: set[Function] = set()
        # The calls that were come to, and whether the code outside any function was
        self.reached: set[Node] = set()
        self.outside = False
        self.stack: list[Function] = []
        self.identified = False
        self.rs: bool | None = None
        self.deadline: int | None = None
        self.pixels_matter = False
        # Exits that may be taken, with the number of calls before each
        self.exits: dict[Remark, int] = {}
        # The doubt about an earlier return of the present function, if that sent or gave anything
        self.returned: Remark | None = None
        # Conditions under which the code may go on elsewhere, to a start of its own
        self.ways_out: dict[Remark, None] = {}
        # The loops that were cut short, with their calls
        self.cut: dict[int, list[Call]] = {}
        self.handlers.update(each=self._comprehension, bad=self._bad)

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

        outer = self.locals, self.returned, self.exits
        self.locals, self.returned, self.exits = scope, None, {}
        self.entered.add(function)
        self.stack.append(function)
        jump = self.run(function.body)
        self.stack.pop()
        self.finish()
        value = jump.value if jump and jump.value else unknown(function.line)
        if self.returned and self.returned not in self.guards:
            value = value._replace(doubt=self.returned)
        self.locals, self.returned, self.exits = outer
        return value

    def finish(self) -> None:
        for doubt, count in self.exits.items():
            if any(call.role is not Role.DATA for call in self.calls[count:count + 64]):
                self.report.note(doubt.line, "the code is taken not to leave here; else "
                                 + doubt.text.partition("; ")[2])

    def to_call(self, node: Node, function: Function | None,
                arguments: list[Value]) -> Call | None:
        """Return a call that is not followed, unless it is known to send nothing."""
        role = self.functions.role(node.text, function)
        given = node.callee in self.functions.given or node.text in self.functions.given
        if role is Role.NONE or not given and (
                names.rs_level(node) is not None or node.kids and (
                    names.PORT.search(node.kids[0].text)
                    or not function and node.kids[-1].text in ("ENABLE", "DISABLE"))):
            return None
        # What follows the address of one value is its size.
        for i, kid in enumerate(node.kids[:len(arguments)]):
            kid = kid.kids[0] if kid.kind == "cast" else kid
            if kid.text == "&" and kid.kind == "unary" and isinstance(arguments[i], Number) and (
                    i == len(arguments) - 2 and not names.HANDLE.fullmatch(kid.kids[0].text)
                    and self.known(arguments[-1]) in (1, 2) and role is Role.DATA):
                arguments = arguments[:-1]
                break
        guess = node.text if role and not given else ""
        if function and not function.macro:
            sizes = [parameter.value for parameter in function.parameters]
            arguments = list(map(narrow, arguments, sizes + [0] * len(arguments)))
        flag = rs_parameter(function) if function and len(arguments) == 2 and not given else None
        if flag and (level := self.known(arguments[flag[0]])) is not None:
            role, guess = Role.DATA if bool(level) == flag[1] else Role.COMMAND, ""
            arguments = [arguments[1 - flag[0]]]
        if node.callee.startswith("UCG_C2"):    # an index in two bytes
            arguments = arguments[1:]
        # A buffer may be filled again for the next call.
        arguments = [value._replace(items=value.rest(), start=0)
                     if isinstance(value, Table) else value for value in arguments]
        doubt = self.guards[0] if self.guards else node.doubt
        return Call(node.callee, role, arguments, node.line, doubt, self.rs, guess)

    def call(self, node: Node) -> Value:
        if self.options.skips(node.line):
            return unknown(node.line)
        self.reached.add(node)
        arguments = self.items([kid for kid in node.kids if kid.kind != "named"])
        named = {kid.text: self.evaluate(kid) for kid in node.kids if kid.kind == "named"}
        function = self.functions.find(node)
        if node.callee == "items" and not function:
            return self.evaluate(Node("name", node.line, node.text.split(".")[-2:][0]))
        result = self.builtin(node.callee, arguments, node.line)
        if result:
            return result

        tables = [value for value in arguments if isinstance(value, Table)]
        role, result = self.functions.role(node.text, function), unknown(node.line)
        if function and self.functions.looks_into(node, function, bool(tables)) and not (
                role and function in self.stack):
            if function not in self.stack and len(self.stack) < MAX_DEPTH:
                function, doubt = self._one_of(self.functions.rivals(node) or [function], node)
                with self._under(node.doubt or doubt):
                    result = self.enter(function, arguments, named)
                result = result._replace(doubt=doubt or result.doubt)
            elif "." not in node.text:      # else a base class's, of the same name
                self.report.note(node.line, "this call is left out: it is recursive, or nested "
                                 f"deeper than the limit of {MAX_DEPTH}")
        elif call := self.to_call(node, function, [*arguments, *named.values()]):
            self.calls.append(call)
            self.rs = None if call.role else self.rs
            for table in tables:
                self.steps += len(table.items) // 8
                self.rows.update(number.line for number in table.flat())
            if not function and not role and names.SETS.search(node.callee):
                self.report.note(node.line, f"{node.callee} is not in this file, so what it may "
                                 "set is left out; --include reads the file that has it")
        if role not in (Role.COMMAND, Role.DATA):
            self._escape(node)
        return self._identify(node, result)

    def _one_of(self, functions: list[Function], call: Node) -> tuple[Function, Remark | None]:
        """Choose among the methods of one name that several classes have."""
        fork = Fork(f"method {call.callee}", len(functions))
        for function in functions:
            if self.options.answers.get(str(function.line)):
                return function, None
        if len(functions) == 1 or fork.key in self.options.assumed:
            return functions[self.options.assumed.get(fork.key, 0) % len(functions)], None
        return functions[0], Remark(call.line, f"several classes define {call.callee}; give " +
                                    " or ".join(f"--assume {function.line}=yes"
                                                for function in functions), fork)

    def _list(self, node: Node) -> Value:
        """A table's macro for a delay is no item, unless it is a part of another's."""
        def is_delay(kid: Node) -> bool:
            if kid.kind != "call" or not names.DELAY.search(kid.callee):
                return False
            macro = self.functions.find(kid)
            return not macro or any(part.kind == "list" for part in macro.body.walk())

        kids = [kid for kid in node.kids if not is_delay(kid)]
        return super()._list(node if len(kids) == len(node.kids) else replace(node, kids=kids))

    def _escape(self, call: Node) -> None:
        """A function may change the variable whose address it gets."""
        for kid in call.kids:
            if kid.kind == "unary" and kid.text == "&" and kid.kids[0].kind in ("name", "member"):
                if isinstance(self.evaluate(kid.kids[0]), Number):
                    self.store(kid.kids[0], unknown(call.line))

    def _name(self, node: Node) -> Value:
        return self._identify(node, super()._name(node))

    def _identify(self, node: Node, value: Value) -> Value:
        name = node.text.rpartition(".")[2]
        if name not in self.identities or isinstance(value, Table) or value.value is not None:
            return value
        if name in self.options.defines:
            return Number(self.options.defines[name], node.line, name)
        codes = self.identities[name]
        fork = Fork("device code", len(codes))
        code = codes[self.options.assumed.get(fork.key, 0) % len(codes)]
        if codes[1:] and fork.key not in self.options.assumed and not self.identified:
            self.report.put(Remark(node.line, "the file does not know this chip's code, but a "
                                   f"sibling's; give -D {name}={codes[0]:#x} for that one's "
                                   f"branch, or -D {name}={codes[1]:#x}", fork))
        elif not self.identified:
            self.report.note(node.line, f"{name} is taken to be this chip's code, {code:#06x}; "
                             f"-D {name}=VALUE gives another")
        self.identified = True
        return Number(code, node.line, name)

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
            raise Failure(f"the code is too long to follow: the limit is {MAX_STEPS} steps for a "
                          "function; name the start-up with --from, or cut it down", node.line)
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
        else:
            level = names.rs_level(node)
            self.rs = self.rs if level is None else level
            if self.rs is False and self.calls and node.kind == "assign" and not node.text and (
                    node.kids[1].kind == "number" and node.kids[1].value > 1
                    and node.kids[0].text not in self.locals):
                self.report.note(node.line, "with RS low, this may put a command on the bus, "
                                 "which is left out; if so, make it a call in a copy of the file")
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

    def _bad(self, node: Node) -> Value:
        sent = {call.name for call in self.calls[-8:]}
        if any(word in sent or word.lower() not in names.NOUNS and (
                self.functions.role(word, None) in (Role.COMMAND, Role.DATA) or any(
                    map(self.functions.reaches_bus, self.functions.by_name.get(word, ()))))
               for word in node.text.split()):
            self.report.ask(node.line, f"cannot read this; mend it, {BY_HAND}")
        elif node.value:
            self.report.note(node.line, "cannot read this, so it is left out")
            # It may have changed any variable that it names.
            for word in node.text.split() if "=" in node.text else ():
                if word in self.locals and not word.isupper():
                    self.store(Node("name", node.line, word), unknown(node.line))
        return unknown(node.line)

    def _block(self, statements: list[Node], at: int) -> Jump | None:
        while at < len(statements):
            jump = self.run(statements[at])
            at += 1
            if jump and jump.kind in ("return", "break", "continue", "end"):
                return jump
            if jump:
                self.steps += len(statements) // 16
                labels = [i for i, node in enumerate(statements)
                          if node.kind == "label" and node.text == jump.kind]
                if not labels:
                    return jump
                at = labels[0]
        return None

    def _perhaps(self, node: Node, doubt: Remark, name: str = "?") -> Jump | None:
        """Follow code that may not run. What follows it is taken to run in any case."""
        count = len(self.calls)
        with self._under(doubt):
            jump = self.run(node)
        if jump and jump.kind == "return" and jump.value and isinstance(jump.value, Table):
            return jump._replace(value=jump.value._replace(doubt=doubt))
        if jump:
            self._may_leave(jump, doubt, count, name)
        return None

    def _may_leave(self, jump: Jump, doubt: Remark, count: int, name: str = "?") -> None:
        """A bare way out is for errors. One that sends first is another way to start."""
        if jump.value:
            self.returned = self.returned or doubt
        if any(call.role is Role.COMMAND for call in self.calls[count:]) or jump.kind not in (
                "return", "break", "continue", "end") and not STATUS.fullmatch(name):
            self.ways_out[doubt] = None
        elif not STATUS.fullmatch(name):
            self.exits.setdefault(doubt, len(self.calls))

    def _unprepared(self, node: Node) -> str | None:
        """Return the variable for whose initial value the start-up would return at once."""
        branch = node.kids[1].kids[:1] if node.kids[1].kind == "block" else node.kids[1:2]
        if len(self.stack) != 1 or self.calls or [(kid.kind, kid.text) for kid in branch] != [
                ("jump", "return")]:
            return None
        return next((part.text for part in node.kids[0].walk()
                     if part.text in self.functions.changing and part.text not in self.written
                     and part.text not in self.options.defines), None)

    def _if(self, node: Node) -> Jump | None:
        truth = self.condition(node.kids[0])
        if truth.value and (name := self._unprepared(node)):
            self.report.note(node.line, "the code is taken not to leave here, as the program may "
                             f"have set {name} before; -D {name}=VALUE says otherwise")
            return self.run(node.kids[2])
        if not truth.doubt:
            return self.run(node.kids[1 if truth.value else 2])
        for branch in node.kids[1:]:
            self._perhaps(branch, truth.doubt, truth.name)
        return None

    def _case(self, node: Node, cases: dict[int, Value | None]) -> list[int] | Remark:
        """Return where the switch starts, first of the list; or the doubt about that."""
        value, statements = self.evaluate(node.kids[0]), node.kids[1].kids
        defaults = [i for i, case in cases.items() if case is None]
        open_ = [operand for operand in (value, *cases.values()) if isinstance(operand, Number)
                 and (self.known(operand) if operand is value else operand.value) is None]
        if not open_:
            return [i for i, case in cases.items()
                    if isinstance(case, Number) and case.value == self.known(value)] + defaults
        answered = [i for i in cases if self.options.answers.get(str(statements[i].line))]
        if answered:
            return answered

        # With labels that have no value, a value for the switch would settle nothing.
        ways = [*cases] + [len(statements)] * (not defaults)
        doubt = self.undecided(open_[0] if open_ == [value] else unknown(node.line), node.kids[0],
                               len(ways), "--assume LINE=yes with the line of the case")
        if doubt.fork and doubt.fork.key in self.options.assumed and doubt is not value.doubt:
            return [ways[self.options.assumed[doubt.fork.key] % len(ways)]]
        return doubt

    def _switch(self, node: Node) -> Jump | None:
        statements = node.kids[1].kids
        self.steps += len(statements) // 16
        starts = self._case(node, {i: self.evaluate(case.kids[0]) if case.kids else None
                                   for i, case in enumerate(statements) if case.kind == "case"})
        if isinstance(starts, Remark):
            count = len(self.calls)
            with self._under(starts):
                for statement in statements:
                    jump = self.run(statement)
                    if jump and jump.kind != "break":
                        self._may_leave(jump, starts, count)
            return None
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
                self.rows.add(item.line)
                self.store(node.kids[0], item._replace(doubt=item.doubt or table.doubt))
                yield None
            return

        if node.value:
            yield None
        while True:
            truth = self.condition(node.kids[0], once=False)
            if truth.value == 0:
                return
            yield truth.doubt
            self.run(node.kids[2])

    def _loop(self, node: Node) -> Jump | None:
        body = node.kids[2 if node.kind == "each" else 1]
        if node.kind == "loop" and node.kids[0].kind == "number" and node.kids[0].value and (
                not _has_jump(body)):
            return Jump("end")      # the main loop, which is past the start-up

        outer = self.deadline
        self.deadline = outer or self.steps + self.loop_steps
        first, result = len(self.calls), None
        idle = None if self.pixels_matter else self.steps + IDLE_STEPS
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
            if idle and any(call.role is not Role.DATA for call in self.calls[count:]):
                idle = None
            if self.steps > min(self.deadline, idle or self.deadline):
                self.cut[node.line] = self.calls[first:]
                self._forget(node)
                break
        self.deadline = outer
        return result

    def _forget(self, loop: Node) -> None:
        for node in loop.walk():
            self.steps += 1
            target = node.kids[0] if node.kind == "assign" else node
            while target.kind == "index" and target is not node:
                target = target.kids[0]
            if target is not node and target.kind in ("name", "member"):
                self.store(target, unknown(node.line))
