# SPDX-License-Identifier: GPL-2.0
"""What an expression can be worth, and arithmetic on it."""

from __future__ import annotations

import operator
from typing import Callable, NamedTuple, Union

from ..report import BY_HAND, Remark

MAX_ITEMS = 4096


class Number(NamedTuple):
    """An integer; without a value, doubt says why it is not known."""

    value: int | None
    line: int
    name: str = ""
    doubt: Remark | None = None


class Table(NamedTuple):
    """An array, a structure, a tuple, or a pointer to the item at start."""

    items: list[Value]
    line: int
    item_bytes: int = 0
    start: int = 0
    # The name of each item, where the initialiser gives them
    members: tuple[str, ...] = ()
    doubt: Remark | None = None

    def rest(self) -> list[Value]:
        return self.items[self.start:]

    def flat(self) -> list[Number]:
        numbers: list[Number] = []
        stack: list[Value] = [self]
        for _ in range(2 * MAX_ITEMS):
            item = stack.pop()
            if isinstance(item, Number):
                numbers.append(item)
            elif item.doubt:
                stack += [part._replace(doubt=item.doubt) for part in reversed(item.rest())]
            else:
                stack += reversed(item.rest())
            if not stack:
                return numbers
            if len(stack) > MAX_ITEMS:
                break
        return [too_large(self.line)]

    def size(self) -> int:
        """As sizeof has it; a structure counts as one byte, as does its type."""
        return (self.item_bytes * len(self.flat())) or len(self.rest())


Value = Union[Number, Table]

OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.floordiv,
    "%": operator.mod, "<<": operator.lshift, ">>": operator.rshift, "&": operator.and_,
    "|": operator.or_, "^": operator.xor, "==": operator.eq, "!=": operator.ne,
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "is": operator.eq, "is not": operator.ne,
}


def unknown(line: int, name: str = "") -> Number:
    if name:
        return Number(None, line, name, Remark(line, f"{name} has no value", names=(name,)))
    return Number(None, line, "", Remark(line, f"cannot work out this value; {BY_HAND}"))


def too_large(line: int) -> Number:
    return Number(None, line, "", Remark(
        line, f"this table is needed, but is past the limit of {MAX_ITEMS} items for one, or of "
        "what all of a file's may hold; cut the file down to the start-up"))


def narrow(value: Value, size: int) -> Value:
    """Store a value in an unsigned variable of size bytes; end markers stay negative."""
    if isinstance(value, Table):
        return value._replace(item_bytes=value.item_bytes or size)
    if value.value is None or size not in (1, 2) or -4 < value.value < 0:
        return value
    return value._replace(value=value.value & ((1 << 8 * size) - 1))


def _on_table(mark: str, left: Table, right: Value, line: int) -> Value:
    if isinstance(right, Table):
        if left.items is right.items and mark != "+":
            return combine(mark, Number(left.start, line), Number(right.start, line), line)
        if mark == "+" and len(left.items) + len(right.items) <= MAX_ITEMS:
            return Table(left.rest() + right.rest(), line, doubt=left.doubt or right.doubt)
    elif right.value is not None:
        doubt = left.doubt or right.doubt
        if mark in ("+", "-"):
            return left._replace(start=OPERATORS[mark](left.start, right.value), doubt=doubt)
        if mark == "*" and 0 <= right.value <= MAX_ITEMS // max(1, len(left.items)):
            return Table(left.rest() * right.value, line, doubt=doubt)
        if mark in ("==", "!=", "is", "is not"):
            return Number(int(mark in ("!=", "is not")), line)
    return unknown(line)


def combine(mark: str, left: Value, right: Value, line: int) -> Value:
    if isinstance(left, Table):
        return _on_table(mark, left, right, line)
    if left.value is None:
        # All that is missing is asked for at once.
        first, second = left.doubt, right.doubt
        if first and second and first.names and second.names and len(first.names) < 16:
            return left._replace(doubt=first._replace(
                names=tuple(dict.fromkeys(first.names + second.names))))
        return left
    if isinstance(right, Table):
        if mark != "in":
            return unknown(line)
        items = right.flat()
        return Number(int(any(item.value == left.value for item in items)), line, "",
                      next((item.doubt for item in [left, *items] if item.doubt), None))
    if right.value is None:
        return right

    if mark.startswith("is") and (left.name == "None") != (right.name == "None"):
        return Number(int(mark == "is not"), line)
    if (mark not in OPERATORS or (mark in ("/", "%") and not right.value)
            or (mark in ("<<", ">>") and not 0 <= right.value < 64)):
        return unknown(line)
    value = int(OPERATORS[mark](left.value, right.value))
    if value.bit_length() > 64:
        return unknown(line)
    # An operand from elsewhere is an argument or a table's item: the line to look at.
    return Number(value, left.line if right.line == line else right.line, "",
                  left.doubt or right.doubt)
