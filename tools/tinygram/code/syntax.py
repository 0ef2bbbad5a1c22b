# SPDX-License-Identifier: GPL-2.0
"""The tree that both parsers build."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Iterator

from ..report import Remark

# The namespaces, classes and enums around something, the outermost first
Scope = tuple[str, ...]


@dataclass(eq=False)
class Node:
    """An expression or a statement.

    kind     text               value          kids
    number   its macro's name   the number
    name     the name
    opaque                      1: too large
    unary    operator                          operand
    binary   operator                          left, right
    choice                                     condition, if true, if false
    assign   operator without =  1: yields the  target, value
                                old value
    call     dotted name                       arguments
    index                                      sequence, index
    slice                                      sequence, start, end
    member   the member         1: after ::    structure
    named    a member                          its value, in a list or a call
    list                        item's bytes   items
    comma                                      items
    cast                        bytes          operand

    block                                      statements
    declare  the name           item's bytes   value
    if                                         condition, then, else
    loop                        1: tests last  condition, body, step
    each                                       target, sequence, body
    switch                                     value, block
    case                                       value, or none for the default
    label    the label
    jump     break, continue,                  what it returns
             return or a label
    bad      the names in it    1: has numbers
    """

    kind: str
    line: int
    text: str = ""
    kids: list[Node] = field(default_factory=list)
    value: int = 0
    # The #if that it stands under, if that is not decided
    doubt: Remark | None = None

    def walk(self) -> Iterator[Node]:
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.kids)

    @property
    def callee(self) -> str:
        return self.text.rpartition(".")[2]


@dataclass(eq=False)
class Function:
    name: str
    line: int
    # Each is a "declare", whose value is the default
    parameters: list[Node]
    body: Node
    # It is a macro, or takes any number of arguments in its last parameter.
    macro: bool = False
    variadic: bool = False
    scope: Scope = ()


@dataclass
class Program:
    body: Node
    functions: list[Function] = field(default_factory=list)
    # The members of each structure, in order
    structures: list[list[str]] = field(default_factory=list)
    # What gets a value outside any function
    declared: list[tuple[Node, Scope]] = field(default_factory=list)
    # The function that a call means, among several of its name
    targets: dict[Node, Function] = field(default_factory=dict)
    # The level of RS at each of the chip's places in memory
    ports: dict[str, bool] = field(default_factory=dict)

    def variables(self) -> set[str]:
        """Return the global ones. Whatever else is assigned to may be a port or a pin."""
        return {node.text for node in self.body.walk() if node.kind == "declare"}
