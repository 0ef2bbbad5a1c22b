# SPDX-License-Identifier: GPL-2.0
"""Work out expressions as far as constants go."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Callable

from ..options import Options
from ..report import BY_HAND, Fork, Remark
from .syntax import Node
from .values import MAX_ITEMS, Number, Table, Value, combine, narrow, too_large, unknown

CONSTANTS = {"true": 1, "false": 0, "TRUE": 1, "FALSE": 0, "HIGH": 1, "LOW": 0, "NULL": 0}


@lru_cache(maxsize=4096)
def _signature(node: Node) -> str:
    return " ".join(f"{part.text}:{part.value}" for part in node.walk())


class Evaluator:
    def __init__(self, options: Options, forks: str = "") -> None:
        # With forks before its key, a condition is the same wherever it stands.
        self.options, self.forks = options, forks
        self.globals: dict[str, Value] = {}
        self.locals = self.globals
        self.structures: list[list[str]] = []
        # The undecided conditions that the present code stands under
        self.guards: list[Remark] = []
        self.steps = 0
        # The lines of the tables' items that were read
        self.rows: set[int] = set()
        self.written: set[str] = set()
        # An index was past the end of its table.
        self.overrun = False
        self.handlers: dict[str, Callable[[Node], Value]] = {
            "number": self._number, "name": self._name, "unary": self._unary,
            "binary": self._binary, "choice": self._choice, "assign": self._assign,
            "index": self._index, "slice": self._slice, "member": self._member,
            "list": self._list, "comma": self._list, "cast": self._cast, "named": self._cast,
            "call": self.call,
        }

    def evaluate(self, node: Node) -> Value:
        self.steps += 1
        handler = self.handlers.get(node.kind)
        value = handler(node) if handler else (
            too_large(node.line) if node.value else unknown(node.line))
        if isinstance(value, Table):
            self.steps += len(value.items) // 64
        return value._replace(doubt=node.doubt) if node.doubt and not value.doubt else value

    def known(self, value: Value) -> int | None:
        """What was set under a condition is certain as long as that holds."""
        if isinstance(value, Table) or (value.doubt and value.doubt not in self.guards):
            return None
        return value.value

    def condition(self, node: Node, once: bool = True) -> Number:
        """Return 1, 0, or the doubt, with the option that would settle it."""
        value = self.evaluate(node)
        if isinstance(value, Table):
            return Number(int(bool(value.rest())), node.line)
        if self.known(value) is not None:
            return Number(int(bool(value.value)), node.line)
        if once and str(node.line) in self.options.answers:
            return Number(int(self.options.answers[str(node.line)]), node.line)

        doubt = self.undecided(value, node, 2 * once, f"--assume {node.line}=yes or =no" * once)
        if doubt.fork and doubt.fork.key in self.options.assumed and doubt is not value.doubt:
            return Number(self.options.assumed[doubt.fork.key], node.line)
        return Number(None, node.line, value.name, doubt)

    def undecided(self, value: Number, node: Node, ways: int, option: str) -> Remark:
        """Return the question on a condition. option settles it where no name does."""
        if value.doubt and (value.value is not None or value.doubt.fork):
            return value.doubt
        fork = Fork(f"{self.forks or node.line} {_signature(node)}", ways) if ways else None
        names = value.doubt.names if value.doubt else ()
        if names:
            return Remark(node.line, f"settings depend on {' and '.join(names)}; give "
                          + " ".join(f"-D {name}=VALUE" for name in names), fork)
        return Remark(node.line, "settings depend on this condition; "
                      + (f"give {option}" if option else BY_HAND), fork)

    def store(self, target: Node, value: Value) -> None:
        if self.guards and not value.doubt:
            value = value._replace(doubt=self.guards[-1])
        if target.kind in ("name", "declare", "member"):
            if isinstance(value, Number) and value.value is None and not value.name and not (
                    value.doubt and (value.doubt.fork or "limit" in value.doubt.text)):
                value = unknown(target.line, target.text)
            shared = target.kind == "member" or (
                target.kind == "name" and target.text in self.globals
                and target.text not in self.locals)
            (self.globals if shared else self.locals)[target.text] = value
            self.written.add(target.text)
            if target.kind == "member":
                self.globals[f"{target.kids[0].text}.{target.text}"] = value
        elif target.kind == "list":
            items = value.rest() if isinstance(value, Table) else []
            for i, part in enumerate(target.kids):
                if part.text == "spread":
                    self.store(part.kids[0], Table(items[i:], value.line, doubt=value.doubt))
                else:
                    self.store(part, self._item(value, i, target.line))
        elif target.kind == "index":
            self._store_item(target, value)

    def _store_item(self, target: Node, value: Value) -> None:
        table, index = self.evaluate(target.kids[0]), self.known(self.evaluate(target.kids[1]))
        if not isinstance(table, Table) or isinstance(value, Table):
            return
        if index is None or not 0 <= table.start + index < MAX_ITEMS:
            self.steps += len(table.items) // 64
            table.items[:] = [unknown(target.line)] * len(table.items)
            return
        table.items.extend([unknown(target.line)] * (table.start + index + 1 - len(table.items)))
        table.items[table.start + index] = narrow(value, table.item_bytes)

    def items(self, nodes: list[Node]) -> list[Value]:
        """Evaluate arguments or a table's items, of which a macro may give several."""
        values: list[Value] = []
        for node in nodes:
            value = self.evaluate(node)
            if isinstance(value, Table) and (node.text == "spread" or value.members == (",",)):
                values += [item._replace(doubt=item.doubt or value.doubt) for item in value.rest()]
            else:
                values.append(value)
        return values

    def call(self, node: Node) -> Value:
        return self.builtin(node.callee, self.items(node.kids), node.line) or unknown(node.line)

    def builtin(self, name: str, arguments: list[Value], line: int) -> Value | None:
        """Return what a well-known function without effects gives, or None for any other."""
        if name.startswith("U8G_ESC_"):     # in u8glib's tables, of which only RS matters
            marks = arguments[:1] if name == "U8G_ESC_ADR" else []
            return Table([mark._replace(name=name) for mark in marks if isinstance(mark, Number)],
                         line, members=(",",))
        first = arguments[0] if arguments else None
        numbers = [self.known(argument) for argument in arguments]
        if first is None:
            return None
        if name in ("const", "int", "bytes", "bytearray", "list", "tuple", "memoryview"):
            return first if name in ("const", "int") or isinstance(first, Table) else unknown(line)
        if name in ("BIT", "_BV", "bit"):
            return combine("<<", Number(1, line), first, line)
        if name in ("highByte", "lowByte"):
            return narrow(combine(">>", first, Number(8 * (name == "highByte"), line), line), 1)
        if re.fullmatch(r"pgm_read_\w+", name):
            return self._item(first, 0, line)
        if re.fullmatch(r"(?i)len|_*(array_?(size|len|length)|countof|nelems)", name):
            return Number(len(first.rest()), line) if isinstance(first, Table) else unknown(line)
        if name == "enumerate" and isinstance(first, Table):
            self.steps += len(first.items)
            return first._replace(start=0, items=[Table([Number(i, line), item], line)
                                                  for i, item in enumerate(first.rest())])
        if name == "range":
            limits = [number for number in numbers if number is not None]
            if len(limits) != len(numbers) or len(limits) > 3 or limits[2:] == [0]:
                return unknown(line)
            values = range(*limits)[:MAX_ITEMS]
            self.steps += len(values) // 8
            rest: list[Value] = [too_large(line)] * bool(range(*limits)[MAX_ITEMS:])
            return Table([*(Number(i, line) for i in values), *rest], line)
        return None

    def _number(self, node: Node) -> Value:
        return Number(node.value, node.line, node.text)

    def _name(self, node: Node) -> Value:
        name = node.text
        if name in self.options.defines:
            return Number(self.options.defines[name] or 0, node.line, name)
        if node.kind == "name" and self.locals is not self.globals and name in self.locals:
            return self.locals[name]
        value = self.globals.get(name)
        if node.kind == "member" and node.kids[0].text not in ("self", "this"):
            value = self.globals.get(f"{node.kids[0].text}.{name}") or value
        if value is None:
            if name in CONSTANTS:
                return Number(CONSTANTS[name], node.line, name)
            return unknown(node.line, name)
        if isinstance(value, Number) and value.value is None and value.name == name and (
                not value.doubt or value.doubt.names == (name,)):
            return unknown(node.line, name)
        if isinstance(value, Number) and name.isupper():
            return value._replace(line=node.line, name=name)
        return value

    def _item(self, table: Value, index: int | None, line: int) -> Value:
        if isinstance(table, Number):
            return table if table.value is None else unknown(line)
        if index is None or not -len(table.items) <= table.start + index < len(table.items):
            self.overrun = index is not None
            return unknown(line)
        item = table.items[table.start + index]
        if isinstance(item, Table):
            item = narrow(item, table.item_bytes)
        self.rows.add(item.line)
        return item._replace(doubt=table.doubt) if table.doubt else item

    def _index(self, node: Node) -> Value:
        table, index = map(self.evaluate, node.kids)
        if isinstance(index, Number) and index.doubt and self.known(index) is None:
            return index._replace(value=None)
        return self._item(table, self.known(index), node.line)

    def _slice(self, node: Node) -> Value:
        table, *ends = map(self.evaluate, node.kids)
        start, end = map(self.known, ends)
        if isinstance(table, Number) or start is None or end is None:
            return unknown(node.line)
        return table._replace(items=table.rest()[start:end], start=0)

    def _member(self, node: Node) -> Value:
        owner = self.evaluate(node.kids[0])
        if isinstance(owner, Number):
            return self._name(node)
        row = self._item(owner, 0, node.line)
        row = row if isinstance(row, Table) else owner      # through a pointer, or not
        layouts = [list(row.members)] if any(row.members) else self.structures
        places = {members.index(node.text) for members in layouts if node.text in members}
        if len(places) != 1:
            return Number(0, node.line) if any(row.members) else unknown(node.line)
        place = places.pop()
        return self._item(row, place, node.line) if place < len(row.items) else Number(0, node.line)

    def _list(self, node: Node) -> Value:
        members = tuple(kid.text if kid.kind == "named" else "" for kid in node.kids)
        return Table(self.items(node.kids), node.line, node.value,
                     members=(",",) if node.kind == "comma" else members)

    def _cast(self, node: Node) -> Value:
        return narrow(self.evaluate(node.kids[0]), node.value)

    def _unary(self, node: Node) -> Value:
        operand, line = node.kids[0], node.line
        if node.text == "&" and operand.kind == "index":
            table, index = map(self.evaluate, operand.kids)
            return combine("+", table, index, line)
        value = self.evaluate(operand)
        if node.text == "*":
            return self._item(value, 0, line)
        if node.text == "sizeof":
            return self._sizeof(operand, value)
        if node.text == "!":
            truth = Number(len(value.rest()), line) if isinstance(value, Table) else value
            return combine("==", truth, Number(0, line), line)
        if node.text in ("-", "~"):
            return combine("-", Number(-(node.text == "~"), line), value, line)
        return value

    def _sizeof(self, operand: Node, value: Value) -> Value:
        self.steps += len(value.items) // 8 if isinstance(value, Table) else 0
        if operand.kind in ("index", "unary"):
            table = self.evaluate(operand.kids[0])
            if isinstance(table, Table) and table.items:
                return Number(table.size() // len(table.items), operand.line)
        if isinstance(value, Table):
            return Number(value.size(), operand.line)
        return value if value.value is None else unknown(operand.line)

    def _binary(self, node: Node) -> Value:
        left = self.evaluate(node.kids[0])
        if node.text not in ("&&", "||"):
            return combine(node.text, left, self.evaluate(node.kids[1]), node.line)

        # One side may decide it alone, whatever the other is.
        decisive = node.text == "||"
        first = len(left.rest()) if isinstance(left, Table) else self.known(left)
        if first is not None and bool(first) == decisive:
            return Number(int(decisive), node.line)
        if first is None:
            self.guards.append(left.doubt or Remark(node.line, ""))
        right = self.evaluate(node.kids[1])
        if first is None:
            self.guards.pop()
        second = len(right.rest()) if isinstance(right, Table) else self.known(right)
        if second is not None and (first is not None or bool(second) == decisive):
            return Number(int(bool(second)), node.line)
        if first is None and second is None and isinstance(left, Number) and left.value is None:
            return combine("|", left, right, node.line)
        return left if first is None else right

    def _choice(self, node: Node) -> Value:
        truth = self.condition(node.kids[0])
        if not truth.doubt:
            return self.evaluate(node.kids[1 if truth.value else 2])
        self.guards.append(truth.doubt)
        self.items(node.kids[1:])
        self.guards.pop()
        return truth

    def _assign(self, node: Node) -> Value:
        target, value = node.kids[0], self.evaluate(node.kids[1])
        old = value
        if node.text:
            old = self.evaluate(target)
            value = combine(node.text, old, value, node.line)
        self.store(target, value)
        return old if node.value else value
