# SPDX-License-Identifier: GPL-2.0
"""Give a name of its own to each constant that C++ tells apart only by its scope."""

from __future__ import annotations

from .syntax import Function, Node, Program, Scope

# Ends the name of an enum whose members also belong to the scope around it
OPEN = "+"


def _closed(scope: Scope) -> Scope:
    return tuple(name for name in scope if not name.endswith(OPEN))


def _shared(a: Scope, b: Scope) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b)) if x != y), min(len(a), len(b)))


def _pick(homes: list[Scope], qualifiers: Scope, context: Scope) -> Scope | None:
    """Return the one of homes that a name means, with these qualifiers and at this place."""
    if qualifiers:
        homes = [home for home in homes if qualifiers in (
            _closed(home)[-len(qualifiers):],
            tuple(name.rstrip(OPEN) for name in home)[-len(qualifiers):])]
    else:
        # A method may be defined outside its class's namespace.
        homes = [home for home in homes if set(_closed(home)[-1:]) <= set(_closed(context))]
    ranks = [(_shared(home, context), not qualifiers and bool(_closed(home))) for home in homes]
    return homes[ranks.index(max(ranks))] if homes and ranks.count(max(ranks)) == 1 else None


def _qualifiers(node: Node) -> Scope:
    names = []
    while node.kind == "member":
        node = node.kids[0]
        names.append(node.text)
    return tuple(name for name in reversed(names) if name != "this")


class Resolver:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.homes: dict[str, dict[Scope, None]] = {}
        for node, scope in program.declared:
            self.homes.setdefault(node.text, {})[scope] = None
        self.scopes = {name.rstrip(OPEN) for _, scope in program.declared for name in scope}
        self.functions: dict[str, list[Function]] = {}
        for function in program.functions:
            self.functions.setdefault(function.name, []).append(function)

    def name(self, name: str, qualifiers: Scope, context: Scope) -> str:
        homes = list(self.homes.get(name, ()))[:64]
        if len(homes) == 1 and (not qualifiers or not homes[0] or qualifiers[-1] in self.scopes):
            return name
        home = _pick(homes, qualifiers, context)
        return "::".join((*(qualifiers if home is None else home), name))

    def rewrite(self, body: Node, context: Scope, hidden: set[str]) -> None:
        for node in body.walk():
            if node.kind == "member" and (node.value or node.kids[0].text == "this"
                                          and len(self.homes.get(node.text, ())) > 1):
                node.text = self.name(node.text, _qualifiers(node), context)
                node.kind, node.kids = "name", []
            elif node.kind == "name" and node.text not in hidden and node.text in self.homes:
                node.text = self.name(node.text, (), context)
            elif node.kind == "call" and 1 < len(self.functions.get(node.callee, ())) < 64:
                found = [function for function in self.functions[node.callee]
                         if len(function.parameters) == len(node.kids)]
                home = _pick([function.scope for function in found], tuple(
                    name for name in node.text.split(".")[:-1] if name not in ("this", "self")),
                    context)
                self.program.targets.update({node: function for function in found
                                             if function.scope == home})


def resolve(program: Program) -> None:
    resolver = Resolver(program)
    for function in program.functions:
        own = {node.text for node in (*function.parameters, *function.body.walk())
               if node.kind == "declare"}
        resolver.rewrite(function.body, function.scope, own)
    for node, scope in program.declared:
        resolver.rewrite(node, scope, set())
        if len(resolver.homes[node.text]) > 1:
            node.text = "::".join((*scope, node.text))
    resolver.rewrite(program.body, (), set(resolver.homes))
