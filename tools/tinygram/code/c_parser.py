# SPDX-License-Identifier: GPL-2.0
"""Parse C, C++ and Arduino sketches, whole or in scraps.

There are no headers to say what is a type, so declarations are known by their
shape. A statement that does not parse becomes a "bad" node, and the rest goes on.
"""

from __future__ import annotations

import re
from typing import Callable

from ..report import Failure
from . import scopes
from .c_expressions import ExpressionParser, Unreadable, type_size
from .lexer import Token
from .preprocessor import Macro
from .syntax import Function, Node, Program, Scope

# Where a compiler keeps a thing, which says nothing of its value
PLACES = re.compile(r"PROGMEM|\w*_PROGMEM|\w*_ATTR|__(flash|code|far|near|xdata)|inline")
# The 8051's compilers declare ports and pins with these.
PORT_TYPES = {"sbit", "sfr", "__sbit", "__sfr"}
OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")


class Parser(ExpressionParser):
    def __init__(self, tokens: list[Token], program: Program) -> None:
        super().__init__([token for token in tokens if not PLACES.fullmatch(token.text)])
        self.program = program
        # Tokens that had to be read again
        self.wasted = 0
        self.scope: Scope = ()
        self.in_function = False
        self.keywords: dict[str, Callable[[Token], Node]] = {
            "{": self._block, ";": self._nothing, "if": self._if, "for": self._for,
            "while": self._while, "do": self._do, "switch": self._switch, "case": self._case,
            "default": self._case, "break": self._jump, "continue": self._jump,
            "return": self._jump, "goto": self._jump,
        }

    def statements(self) -> Node:
        """Parse everything. A scrap may close brackets that it never opened."""
        block = Node("block", self.peek().line)
        while self.peek() is not self.end:
            if not self.accept("}", "else"):
                block.kids.append(self._statement())
        return block

    def _statement(self) -> Node:
        start, first = self.at, self.peek()
        scope, in_function = self.scope, self.in_function
        try:
            while self.accept("template") and self.template_arguments():
                first = self.peek()
            if first.text in self.keywords:
                node = self.keywords[first.text](self.take())
            elif first.kind == "name" and self.peek(1).text == ":":
                self.at += 2
                node = Node("label", first.line, first.text)
            else:
                node = self._compound() or self._declaration() or self._simple()
        except Unreadable:
            self.wasted += self.at - start
            if self.wasted > 50_000 + 2 * len(self.tokens):
                raise Failure("this is not C; --format says what it is", first.line) from None
            self.at = start
            node = self._bad()
        self.scope, self.in_function = scope, in_function
        node.doubt = node.doubt or first.doubt
        return node

    def _bad(self) -> Node:
        """Pass over the rest of the line, or of a statement that opens a brace on it."""
        start, line, depth = self.at, self.peek().line, 0
        while (token := self.peek()) is not self.end and (depth or token.line == line):
            if token.text == "}" and not depth and self.at > start:
                break
            self.at += 1
            depth = max(0, depth + (token.text == "{") - (token.text == "}"))
            if token.text == ";" and not depth:
                break
        tokens = self.tokens[start:self.at]
        words = " ".join(token.text for token in tokens
                         if token.kind == "name" or token.text.endswith("="))
        return Node("bad", line, words, value=any(token.kind == "number" for token in tokens))

    def _end_statement(self) -> None:
        """A semicolon may be missing at the end of a line."""
        if not self.accept(";") and self.peek() is not self.end and self.peek().text != "}":
            if self.peek().line == self.peek(-1).line:
                raise Unreadable

    def _skip_brackets(self) -> list[Token]:
        start, depth = self.at, 0
        while True:
            text = self.take().text
            depth += (text in OPENERS) - (text in CLOSERS)
            if depth <= 0:
                return self.tokens[start + 1:self.at - 1]

    def _simple(self) -> Node:
        node = self.expression()
        self._end_statement()
        return node

    def _nothing(self, first: Token) -> Node:
        return Node("block", first.line)

    def _block(self, first: Token) -> Node:
        if self.peek().kind == "number" or (self.peek().text == "{" and
                                            self.peek(1).kind == "number"):
            self.at -= 1
            return self._simple()       # a table without its declaration
        block = Node("block", first.line)
        while self.peek() is not self.end and not self.accept("}"):
            block.kids.append(self._statement())
        return block

    def _condition(self) -> Node:
        self.expect("(")
        node = self.expression()
        self.expect(")")
        return node

    def _if(self, first: Token) -> Node:
        kids = [self._condition(), self._statement()]
        kids.append(self._statement() if self.accept("else") else self._nothing(first))
        return Node("if", first.line, kids=kids)

    def _while(self, first: Token) -> Node:
        return Node("loop", first.line,
                    kids=[self._condition(), self._statement(), self._nothing(first)])

    def _do(self, first: Token) -> Node:
        body = self._statement()
        self.expect("while")
        node = Node("loop", first.line, "", [self._condition(), body, self._nothing(first)], 1)
        self._end_statement()
        return node

    def _for(self, first: Token) -> Node:
        self.expect("(")
        words = self._words()
        if words and self.peek(len(words)).text == ":":
            self.at += len(words) + 1
            kids = [Node("name", first.line, words[-1]), self.expression()]
            self.expect(")")
            return Node("each", first.line, kids=[*kids, self._statement()])

        start = self._statement()
        test = Node("number", first.line, value=1) if self.peek().text == ";" else self.expression()
        self.expect(";")
        step = self._nothing(first) if self.peek().text == ")" else self.expression()
        self.expect(")")
        loop = Node("loop", first.line, kids=[test, self._statement(), step])
        return Node("block", first.line, kids=[start, loop])

    def _switch(self, first: Token) -> Node:
        return Node("switch", first.line, kids=[self._condition(), self._statement()])

    def _case(self, first: Token) -> Node:
        kids = [self.assignment()] if first.text == "case" else []
        self.expect(":")
        return Node("case", first.line, kids=kids)

    def _jump(self, first: Token) -> Node:
        node = Node("jump", first.line, self.take().text if first.text == "goto" else first.text)
        if first.text == "return" and self.peek().text != ";":
            node.kids.append(self.expression())
        self._end_statement()
        return node

    def _words(self) -> list[str]:
        """Look at the names and stars that open a declaration."""
        words: list[str] = []
        while (token := self.peek(len(words))).kind == "name" or (
                words and token.text in ("*", "&", "::")):
            if token.text in self.keywords or token.text == "__attribute__" or len(words) > 16:
                break
            words.append(token.text)
        return words

    def _compound(self) -> Node | None:
        """Parse an enum, a structure, a class or a namespace."""
        first, words = self.peek(), self._words()
        if words == ["extern"] and self.peek(1).kind == "string":
            self.at += 2
            return self._statement()
        kinds = {"enum", "struct", "union", "class", "namespace"}.intersection(words)
        if not kinds or self.peek(len(words)).text not in ("{", ":", "<"):
            return None
        start = self.at
        self.at += len(words)
        # Which of a template's specialisations is meant is not worked out.
        special = "".join(self.template_arguments())
        if self.peek().text not in ("{", ":"):
            self.at = start
            return None
        while self.peek().text != "{":
            self.take()

        outer = self.scope
        if words[-1] not in kinds:
            self.scope += (words[-1] + special + scopes.OPEN * (kinds == {"enum"}),)
        body = self._enum(self.take()) if "enum" in kinds else self._block(self.take())
        self.scope = outer
        if "struct" in kinds:
            self.program.structures.append(
                [node.text for node in body.walk() if node.kind == "declare"])
        if "namespace" not in kinds and self.peek().kind == "name":
            body.kids.append(self._declarators(first, 0))
        return body

    def _enum(self, first: Token) -> Node:
        block = Node("block", first.line)
        value = Node("number", first.line)
        while not self.accept("}"):
            name = self.take()
            if self.accept("="):
                value = self.assignment()
            block.kids.append(Node("declare", name.line, name.text, [value], doubt=name.doubt))
            self._declared(block.kids[-1])
            value = Node("binary", name.line, "+", [Node("name", name.line, name.text),
                                                    Node("number", name.line, value=1)])
            self.accept(",")
        return block

    def _declared(self, node: Node) -> None:
        if not self.in_function:
            self.program.declared.append((node, self.scope))

    def _declaration(self) -> Node | None:
        first, words, start = self.peek(), self._words(), self.at
        if not words:
            return None
        # Of "void Panel<Bus>::init()", what follows the template's arguments will do.
        if self.peek(len(words)).text == "<" and not self.in_function:
            self.at += len(words)
            if self.template_arguments() and (self.accept("::") or self.peek().kind == "name"):
                self.scope += tuple(words[-1:]) * (self.peek(-1).text == "::")
                words = ["void", *self._words()]
                self.at -= 1
                if self.peek(len(words)).text == "(" and (node := self._function(words)):
                    return node
            self.at = start
            return None
        if self.peek(len(words)).text == "(":
            return self._function(words)
        qualifiers = _qualifiers(words)
        if (len(words) < 2 + 2 * len(qualifiers) or not words[-1].isidentifier()
                or self.peek(len(words) - 1).line != first.line):
            return None
        self.at += len(words) - 1
        self.scope += qualifiers
        block = self._declarators(first, type_size(words[:-1]), "*" in words)
        return self._nothing(first) if PORT_TYPES.intersection(words) else block

    def _declarators(self, first: Token, size: int, pointer: bool = False) -> Node:
        block = Node("block", first.line)
        while True:
            while self.accept("*"):
                pointer = True
            name = self.take()
            if name.kind != "name":
                raise Unreadable
            node = Node("declare", name.line, name.text, value=0 if pointer else size)
            while self.peek().text == "[" or self.accept("__attribute__"):
                self._skip_brackets()
            if self.accept("=", ":") or self.peek().text == "{":
                node.kids.append(self.assignment())
                self._declared(node)
            block.kids.append(node)
            pointer = False
            if not self.accept(","):
                self._end_statement()
                return block

    def _function(self, words: list[str]) -> Node | None:
        """Parse a definition or a prototype; return None for a call."""
        start, first, name = self.at, self.peek(), self.peek(len(words) - 1)
        self.at += len(words)
        inside = self._skip_brackets()
        parameters = _parameters(inside)

        # Such as "const", "interrupt 0" and a constructor's ": member(value)"
        if len(words) > 1:
            line, initialisers = self.peek(-1).line, self.peek().text == ":"
            while self.peek().text not in ("{", ";", "") and (initialisers or
                                                              self.peek().line == line):
                self.take()
        numbers = bool(inside) and inside[0].kind == "number"
        if self.peek().text == "{" and not numbers:
            self.in_function = True
            self.program.functions.append(Function(
                name.text, name.line, parameters, self._block(self.take()),
                scope=self.scope + _qualifiers(words)))
            return self._nothing(first)

        typed = len(words) > 1 and words[-2] != "::"
        if typed and name.line == first.line and not numbers:
            self._end_statement()
            return self._nothing(first)
        self.at = start
        if typed and name.line != first.line:
            return Node("name", first.line, self.take().text)   # a macro without a semicolon
        return None


def _qualifiers(words: list[str]) -> Scope:
    """Return those of the last of words."""
    names: list[str] = []
    while words[-2 * len(names) - 2:][:1] == ["::"]:
        names.insert(0, words[-2 * len(names) - 3])
    return tuple(names)


def _parameters(tokens: list[Token]) -> list[Node]:
    groups: list[list[Token]] = [[]]
    for token in tokens:
        if token.text == ",":
            groups.append([])
        else:
            groups[-1].append(token)

    nodes = []
    for group in groups:
        texts = [token.text for token in group]
        end = min([texts.index(mark) for mark in ("=", "[") if mark in texts] + [len(texts)])
        if end and texts != ["void"]:
            size = 0 if "*" in texts or "[" in texts else type_size(texts[:end - 1])
            nodes.append(Node("declare", group[0].line, texts[end - 1], value=size))
    return nodes


def parse(tokens: list[Token]) -> Program:
    program = Program(Node("block", 0))
    program.body = Parser(tokens, program).statements()
    scopes.resolve(program)
    return program


def add_macro(program: Program, macro: Macro, body: list[Token]) -> None:
    """Make a function of a macro with parameters; body is its text, expanded."""
    name = macro.name
    parser = Parser(body, program)
    parser.in_function = True
    try:
        node = Node("jump", name.line, "return", [parser.expression()])
        if parser.peek() is not parser.end:
            raise Unreadable
    except Unreadable:
        parser.at = 0
        node = parser.statements()
    program.functions.append(
        Function(name.text, name.line, _parameters(macro.parameters or []), node, macro=True))
