# SPDX-License-Identifier: GPL-2.0
"""Make calls of the assignments that write to a chip in the processor's memory map."""

from __future__ import annotations

import re
from collections import Counter
from typing import Iterator, NamedTuple

from ..options import Options
from ..report import Report
from . import names
from .evaluator import Evaluator
from .names import Role
from .syntax import Node, Program

# Beside a bus on GPIO ports, these are the port with its strobes.
CONTROL = re.compile(r"(?i)ctrl|control|gpio|port|ddr|pin|dir|tris")


class Port(NamedTuple):
    name: str
    role: Role | None
    address: int | None


def _port(target: Node, variables: set[str], local: set[str], options: Options) -> Port | None:
    texts = [node.text for node in target.walk()
             if node.kind in ("name", "member", "number") and node.text]
    if local.intersection(texts[-1:]) or target.kind == "name" and target.text in variables:
        return None
    name, address = "".join(texts[:1]), None
    if target.kind == "unary" and target.text == "*":
        evaluator = Evaluator(options)
        address = evaluator.known(evaluator.evaluate(target.kids[0]))
    elif target.kind not in ("name", "member"):
        return None
    elif not (names.DISPLAY.search(" ".join(texts)) or target.kind == "name" and name.isupper()):
        return None

    role = None if CONTROL.search(name) else names.role(name)
    if role in (Role.COMMAND, Role.DATA):
        return Port(name, role, address)
    return None if address is None else Port(f"at_{address:x}", None, address)


def _stores(program: Program, options: Options) -> Iterator[tuple[Node, Port]]:
    variables = program.variables()
    for function in (None, *program.functions):
        nodes = list((function or program).body.walk())
        local = {node.text for node in (function.parameters + nodes if function else ())
                 if node.kind == "declare"}
        for node in nodes:
            if node.kind == "assign" and not node.text:
                port = _port(node.kids[0], variables, local, options)
                if port:
                    yield node, port


def rewrite(program: Program, options: Options, report: Report) -> None:
    stores = list(_stores(program, options))
    # What gets only 0 and 1 is a pin.
    wide = {port for node, port in stores
            if node.kids[1].kind != "number" or node.kids[1].value > 1}
    roles = {port: port.role for port in wide if port.role}

    # RS is on an address line, so the chip is at two addresses of which the lower selects.
    counts = Counter(port for _, port in stores if port in wide and port.address is not None)
    pair = sorted((port for port, _ in counts.most_common(2)), key=lambda port: port.address or 0)
    if len(pair) == 2 and not all(port.role for port in pair):
        distance = (pair[1].address or 0) - (pair[0].address or 0)
        order = [Role.COMMAND, Role.DATA]
        if pair[0].role is Role.DATA or pair[1].role is Role.COMMAND:
            order.reverse()
        if distance and not distance & distance - 1:
            roles.update(zip(pair, order))
            report.note(next(node.line for node, port in stores if port in pair),
                        f"{pair[0].name} is taken to send {order[0].value}, and {pair[1].name} "
                        f"{order[1].value}; --command, --data and --ignore say otherwise")
    if Role.COMMAND not in roles.values():
        roles = {}
    given = {pattern.name for pattern in (*options.commands, *options.data)}

    for node, port in stores:
        if port in roles or port.name in given or counts[port] >= 5 and not roles:
            node.kind, node.text, node.kids = "call", port.name, node.kids[1:]
    program.ports.update({port.name: role is Role.DATA for port, role in roles.items()})
