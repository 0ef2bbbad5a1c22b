# SPDX-License-Identifier: GPL-2.0
"""Decide for each function whether it is a way to the bus, or is to be looked into."""

from __future__ import annotations

from functools import lru_cache

from ..options import Options
from . import names
from .names import Role
from .syntax import Function, Node, Program


def calls_in(function: Function) -> list[Node]:
    return [node for node in function.body.walk() if node.kind == "call"]


@lru_cache(maxsize=None)
def role_by_pin(function: Function) -> Role | None:
    """Return the role that a function's handling of RS gives it."""
    if not function.parameters:
        return None
    levels = []
    for node in function.body.walk():
        if node.kind in ("if", "choice", "switch") and any(
                names.rs_level(part) is not None for part in node.walk()):
            return None
        if node.kind in ("block", "jump"):
            levels += [level for level in map(names.rs_level, node.kids) if level is not None]
    # One that sends constants of its own is more than a way to the bus.
    if not levels or any(names.role(call.text) is not Role.NONE and len(call.kids) == 1 and
                         call.kids[0].kind == "number" and call.kids[0].value > 1
                         for call in calls_in(function)):
        return None
    if all(levels):
        return Role.DATA
    return Role.COMMAND if not levels[0] else None


class Functions:
    def __init__(self, program: Program, options: Options) -> None:
        self.by_name: dict[str, list[Function]] = {}
        for function in program.functions:
            self.by_name.setdefault(function.name, []).append(function)
        self.given: dict[str, Role | None] = dict.fromkeys(options.ignore, Role.NONE)
        for patterns, role in ((options.commands, Role.COMMAND), (options.data, Role.DATA)):
            self.given.update({pattern.name: None if pattern.arguments else role
                               for pattern in patterns})
        self.reach: dict[Function, bool] = {}
        self.roles: dict[tuple[str, Function | None], Role | None] = {}

    def find(self, call: Node) -> Function | None:
        found = self.by_name.get(call.callee, [])
        # spi.write() is not the write() that this file defines.
        owner = names.words(call.text)[:-1] if "." in call.text else []
        if {"spi", "i2c", "wire", "serial"}.intersection(owner[:2]):
            return None
        return next((function for function in found
                     if len(function.parameters) == len(call.kids)), found[0] if found else None)

    def role(self, name: str, function: Function | None) -> Role | None:
        if (name, function) not in self.roles:
            self.roles[name, function] = self._role(name, function)
        return self.roles[name, function]

    def _role(self, name: str, function: Function | None) -> Role | None:
        last = name.rpartition(".")[2]
        if last in self.given:
            return self.given[last]
        by_name = names.role(name)
        if not function or names.DELAY.search(last):
            return by_name
        if by_name is Role.NONE:
            reads = "read" in last.lower()
            return None if not reads and self.reaches_bus(function) else by_name
        if not function.parameters:
            return None

        by_pin = role_by_pin(function)
        if by_name and by_pin and by_name is not by_pin:
            return None     # the user has to say
        if by_pin and not by_name:
            # Such as fill(colour) and begin(id), which set RS among much else
            plain = len(function.parameters) <= 3 and not any(
                self.role(call.text, None) is Role.COMMAND for call in calls_in(function))
            return by_pin if plain else None
        return by_name

    def reaches_bus(self, function: Function) -> bool:
        """Whether it calls, through any others, one that is known to send commands."""
        if function not in self.reach:
            self.reach[function] = False    # for recursion
            self.reach[function] = any(self._sends(call) for call in calls_in(function))
        return self.reach[function]

    def _sends(self, call: Node) -> bool:
        inner = self.find(call)
        if self.given.get(call.callee, Role.NONE) is not Role.NONE:
            return True
        role = self.role(call.text, inner)
        if role:
            return role is Role.COMMAND
        return inner is not None and self.reaches_bus(inner)

    def looks_into(self, call: Node, function: Function, has_table: bool) -> bool:
        """Whether to follow a call, or else to list it as one that may send its arguments."""
        role = self.role(call.text, function)
        if call.callee in self.given or role is Role.NONE:
            return False
        if role:
            return role is Role.COMMAND and has_table and self.reaches_bus(function)
        if has_table or not function.parameters or self.reaches_bus(function):
            return True

        # Two that only pass their arguments on may differ in nothing but a pin.
        calls = [inner for inner in calls_in(function)
                 if self.role(inner.text, self.find(inner)) is not Role.NONE]
        if any(inner.kids and all(kid.kind == "number" for kid in inner.kids) for inner in calls):
            return True
        nodes = list(function.body.walk())
        if function.macro:
            return function.body.kind == "jump" and not any(node.kind == "assign" for node in nodes)
        return not calls and any(node.kind == "jump" and node.kids for node in nodes)
