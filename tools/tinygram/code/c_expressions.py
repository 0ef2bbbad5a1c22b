# SPDX-License-Identifier: GPL-2.0
"""Parse C's expressions."""

from __future__ import annotations

import re

from . import lexer
from .lexer import Token
from .syntax import Node
from .values import MAX_ITEMS

LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
PRECEDENCE = {mark: level for level, marks in enumerate(LEVELS) for mark in marks.split()}
ASSIGNMENTS = "= += -= *= /= %= &= |= ^= <<= >>=".split()

TYPE = re.compile(r"(?i)const|volatile|struct|void|(un)?signed|u?(char|short|int|long)|float|"
                  r"double|bool|byte|word|\w+_t|v?[us](int)?(8|16|32)|int(8|16|32)[us]?")
ESCAPE = re.compile(r"\\x([0-9a-fA-F]{1,2})|\\([0-7]{1,3})|\\?(.)")


class Unreadable(Exception):
    """The tokens are not what the grammar allows here."""


def type_size(words: list[str]) -> int:
    """Return the bytes in a value of this type, or 0 if they are not known."""
    text = " ".join(words).lower()
    for pattern, size in ((r"char|\bbyte\b|[ut]8(_t|u)?\b", 1),
                          (r"short|\bword\b|[ut]16(_t|u)?\b", 2),
                          (r"long|int\b|unsigned|[ut]32(_t|u)?\b", 4)):
        if re.search(pattern, text):
            return size
    return 0


class ExpressionParser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.at = 0
        self.end = Token("end", "", tokens[-1].line if tokens else 0)

    def peek(self, ahead: int = 0) -> Token:
        at = self.at + ahead
        return self.tokens[at] if at < len(self.tokens) else self.end

    def take(self) -> Token:
        token = self.peek()
        if token is self.end:
            raise Unreadable
        self.at += 1
        return token

    def accept(self, *texts: str) -> bool:
        found = self.peek().text in texts
        self.at += found
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise Unreadable

    def template_arguments(self) -> list[str]:
        """Take "<...>" if that is what comes, and return its words."""
        depth = 0
        for ahead in range(64):
            text = self.peek(ahead).text
            depth += {"<": 1, ">": -1, ">>": -2}.get(text, 0)
            if text in (";", "{", ")", "") or not ahead and not depth:
                break
            if depth <= 0:
                self.at += ahead + 1
                return [token.text for token in self.tokens[self.at - ahead - 1:self.at]]
        return []

    def expression(self) -> Node:
        items = [self.assignment()]
        while self.accept(",") and self.peek() is not self.end:
            items.append(self.assignment())
        return Node("comma", items[0].line, kids=items) if len(items) > 1 else items[0]

    def assignment(self) -> Node:
        left = self._binary(0)
        if self.accept("?"):
            first = self.expression()
            self.expect(":")
            return Node("choice", left.line, kids=[left, first, self.assignment()])
        if self.peek().text in ASSIGNMENTS:
            return Node("assign", left.line, self.take().text[:-1], [left, self.assignment()])
        return left

    def _binary(self, level: int) -> Node:
        left = self._unary()
        while PRECEDENCE.get(self.peek().text, -1) >= level:
            mark = self.take().text
            left = Node("binary", left.line, mark, [left, self._binary(PRECEDENCE[mark] + 1)])
        return left

    def _type_in_brackets(self) -> list[str] | None:
        """Take "(TYPE)" if that is what comes."""
        if self.peek().text != "(" or self.peek(1).kind != "name":
            return None
        words: list[str] = []
        while (token := self.peek(len(words) + 1)).kind == "name" or token.text in ("*", "[", "]"):
            words.append(token.text)
        after = self.peek(len(words) + 2)
        operand = len(words) == 1 and after.kind in ("name", "number") and after.line == token.line
        if token.text != ")" or not (TYPE.fullmatch(words[0]) or words[-1] == "*" or operand):
            return None
        self.at += len(words) + 2
        return words

    def _unary(self) -> Node:
        token = self.peek()
        if self.accept("++", "--"):
            return self._step(self._unary(), token.text, 0)
        if self.accept("-", "+", "~", "!", "*", "&"):
            return Node("unary", token.line, token.text, [self._unary()])
        if self.accept("sizeof"):
            words = self._type_in_brackets()
            if words:
                return Node("number", token.line, value=type_size(words) or 1)
            return Node("unary", token.line, "sizeof", [self._unary()])
        words = self._type_in_brackets()
        if words:
            size = 0 if "*" in words or "[" in words else type_size(words)
            return Node("cast", token.line, kids=[self._unary()], value=size)
        return self._postfix(self._primary())

    @staticmethod
    def _step(target: Node, mark: str, after: int) -> Node:
        one = Node("number", target.line, value=1)
        return Node("assign", target.line, mark[0], [target, one], after)

    def _postfix(self, node: Node) -> Node:
        while True:
            token = self.peek()
            if token.text == "(" and node.kind != "number":
                self.take()
                name = ".".join(part.text for part in reversed(list(node.walk()))
                                if part.kind in ("name", "member"))
                node = Node("call", node.line, name, self._items(")"), doubt=node.doubt)
            elif self.accept("["):
                node = Node("index", node.line, kids=[node, self.expression()])
                self.expect("]")
            elif self.peek(1).kind == "name" and self.accept(".", "->", "::"):
                node = Node("member", node.line, self.take().text, [node],
                            int(token.text == "::"), node.doubt)
            elif self.accept("++", "--"):
                node = self._step(node, token.text, 1)
            else:
                return node

    def _items(self, closer: str) -> list[Node]:
        items = []
        while not self.accept(closer):
            first = self.peek()
            if first.text == "." and self.peek(2).text == "=":
                name = self.peek(1).text
                self.at += 3
                items.append(Node("named", first.line, name, [self.assignment()]))
            else:
                items.append(self.assignment())
            items[-1].doubt = items[-1].doubt or first.doubt
            if self.peek().text != closer:
                self.expect(",")
        return items

    def _primary(self) -> Node:
        token = self.take()
        if token.text.endswith("_cast") and self.peek().text == "<":
            size = type_size(words) if "*" not in (words := self.template_arguments()) else 0
            return Node("cast", token.line, kids=[self._primary()], value=size)
        if token.kind == "name" and self.peek().text == "<":
            start = self.at
            if not self.template_arguments() or self.peek().text != "::":
                self.at = start
        if token.kind == "name":
            return Node("name", token.line, token.text, doubt=token.doubt)
        if token.kind == "number":
            value = lexer.number(token.text)
            kind = "opaque" if value is None else "number"
            return Node(kind, token.line, token.macro, value=value or 0, doubt=token.doubt)
        if token.kind == "picture":
            return Node("opaque", token.line, value=1)
        if token.kind == "string":
            return self._string(token)
        if token.text == "{":
            return Node("list", token.line, kids=self._items("}"))
        if token.text != "(":
            raise Unreadable
        node = self.expression()
        self.expect(")")
        return node

    def _string(self, token: Token) -> Node:
        """A string with escapes in hex is bytes for the bus; any other is a message."""
        text = token.text[1:-1]
        while self.peek().kind == "string":
            text += self.take().text[1:-1]
        if "\\x" not in text or len(text) > 4 * MAX_ITEMS:
            return Node("opaque", token.line, value=len(text) > 4 * MAX_ITEMS)
        values = [int(hexadecimal, 16) if hexadecimal else int(octal, 8) if octal else ord(char)
                  for hexadecimal, octal, char in ESCAPE.findall(text)]
        return Node("list", token.line, value=1,
                    kids=[Node("number", token.line, value=value) for value in values])
