# SPDX-License-Identifier: GPL-2.0
"""Decide for each function whether it is a way to the bus, or is to be looked into."""

from __future__ import annotations

from functools import lru_cache

from ..options import Options
from . import names
from .names import Role
from .syntax import Function, Node, Program


@lru_cache(maxsize=4096)
def calls_in(function: Function) -> list[Node]:
    return [node for node in function.body.walk() if node.kind == "call"]


@lru_cache(maxsize=4096)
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


@lru_cache(maxsize=4096)
def rs_parameter(function: Function) -> tuple[int, bool] | None:
    """Return which of two parameters goes to RS, and the level that a true one gives."""
    parameters = [parameter.text for parameter in function.parameters]
    for node in function.body.walk() if len(parameters) == 2 else ():
        source, level = names.rs_source(node), True
        if node.kind == "if" and node.kids[0].kind == "name":
            levels = {names.rs_level(part) for part in node.kids[1].walk()} - {None}
            source, level = node.kids[0].text if len(levels) == 1 else None, True in levels
        if source in parameters:
            return parameters.index(source), level
    return None


def _only_sets_rs(function: Function) -> bool:
    return bool(function.body.kids) and all(
        names.rs_level(node) is not None for node in function.body.kids)


def _uses(call: Node) -> set[str]:
    return {part.text for part in call.walk() if part.kind == "name"}


class Functions:
    def __init__(self, program: Program, options: Options) -> None:
        self.by_name: dict[str, list[Function]] = {}
        for function in program.functions:
            self.by_name.setdefault(function.name, []).append(function)
        self.targets, self.variables = program.targets, program.variables()
        self.given: dict[str, Role | None] = {
            **{name: Role.DATA if rs else Role.COMMAND for name, rs in program.ports.items()},
            **dict.fromkeys(options.ignore, Role.NONE)}
        # The global variables that some function sets
        self.changing = self.variables.intersection(
            node.kids[0].text for function in program.functions for node in function.body.walk()
            if node.kind == "assign")
        self.followed: dict[Function, bool] = {}
        for patterns, role in ((options.commands, Role.COMMAND), (options.data, Role.DATA)):
            self.given.update({pattern.name: None if pattern.arguments else role
                               for pattern in patterns})
        self.reach: dict[Function, bool] = {}
        self.roles: dict[tuple[str, Function | None], Role | None] = {}

    def find(self, call: Node) -> Function | None:
        if call in self.targets:
            return self.targets[call]
        found = self.by_name.get(call.callee, [])[:64]
        # spi.write() is not the write() that this file defines.
        owner = names.words(call.text)[:-1] if "." in call.text else []
        if {"spi", "i2c", "wire", "serial"}.intersection(owner[:2]):
            return None
        return next((function for function in found
                     if len(function.parameters) == len(call.kids)), found[0] if found else None)

    def rivals(self, call: Node) -> list[Function]:
        """Return the methods that a call may mean, if there are several."""
        found = {function.scope: function
                 for function in reversed(self.by_name.get(call.callee, [])[:16])
                 if len(function.parameters) == len(call.kids) and not function.macro}
        return list(found.values())[::-1] if len(found) > 1 and call not in self.targets else []

    def role(self, name: str, function: Function | None) -> Role | None:
        if (name, function) not in self.roles:
            self.roles[name, function] = self._role(name, function)
        return self.roles[name, function]

    def _role(self, name: str, function: Function | None) -> Role | None:
        last = name.rpartition(".")[2]
        if name in self.given or last in self.given:
            return self.given[name if name in self.given else last]
        by_name = names.role(name)
        if not function or names.DELAY.search(last):
            return by_name
        if by_name is Role.NONE:
            reads = "read" in last.lower()
            return None if not reads and self.reaches_bus(function) else by_name
        if not function.parameters or _only_sets_rs(function):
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
        if has_table and (not role or role is Role.COMMAND and self.reaches_bus(function)):
            return True
        if function not in self.followed:
            self.followed[function] = (self._explains_itself(function) if role
                                       else self._is_helper(function))
        return self.followed[function]

    def _explains_itself(self, function: Function, depth: int = 0) -> bool:
        """Whether a writer hands all of its arguments to others, which say more than its name."""
        # One that is defined for each platform means the same on all.
        if role_by_pin(function) or not self.reaches_bus(function) or any(
                node.doubt for node in function.body.walk()):
            return False
        parameters = {parameter.text for parameter in function.parameters
                      if not names.HANDLE.fullmatch(parameter.text)}
        passed: set[str] = set()
        for call in calls_in(function):
            inner = self.find(call)
            role = self.role(call.text, inner)
            if names.OTHER_BUS.search(call.text) and role is not Role.NONE:
                return False
            if role in (Role.COMMAND, Role.DATA) or not role and inner and depth < 4 and (
                    self._explains_itself(inner, depth + 1)):
                passed |= _uses(call)
            elif not role and _uses(call) & {parameter.text for parameter in function.parameters}:
                return False
        return parameters <= passed

    def _is_helper(self, function: Function) -> bool:
        """Two that pass their arguments on may differ in nothing but a pin; those are not."""
        if not function.parameters or self.reaches_bus(function):
            return True
        if _only_sets_rs(function):
            return True
        nodes = list(function.body.walk())
        own = {node.text for node in (*function.parameters, *nodes) if node.kind == "declare"}
        calls = [call for call in calls_in(function)
                 if self.role(call.text, self.find(call)) is not Role.NONE]
        if any(call.kids and all(kid.kind == "number" for kid in call.kids) or
               call.kids[1:] and call.kids[-1].kind == "number" and not _uses(call) & own
               and self.find(call) and call.kids[-1].value > 1 for call in calls):
            return True
        if function.macro:
            return function.body.kind == "jump" and not any(node.kind == "assign" for node in nodes)
        if not calls and any(node.kind == "jump" and node.kids for node in nodes):
            return True
        return not any(self._touches_pins(node, own) for node in nodes)

    def _touches_pins(self, node: Node, own: set[str]) -> bool:
        if node.kind == "assign":
            target = node.kids[0]
            while target.kind in ("index", "member"):
                target = target.kids[0]
            return target.kind != "name" or not any(
                target.text in group for group in (own, self.variables, ("self", "this")))
        if node.kind == "call":
            inner = self.find(node)
            return not names.DELAY.search(node.callee) and (
                not node.kids or names.rs_level(node) is not None or bool(names.rs_source(node))
                or self.role(node.text, inner) is Role.NONE or all(
                    part.kind != "name" or part.text not in own for part in node.walk())
                and not inner)
        return node.kind == "bad" or node.kind == "block" and any(
            kid.kind == "name" for kid in node.kids)
