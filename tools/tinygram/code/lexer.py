# SPDX-License-Identifier: GPL-2.0
"""Cut C into tokens."""

from __future__ import annotations

import re
from typing import Callable, NamedTuple

from ..report import Failure, Remark, Report

MAX_TOKENS = 500_000
# A table with more commas is a font or a picture; so is any after this many in all.
MAX_COMMAS, MAX_ALL_COMMAS = 8192, 60_000
MAX_NAME = 80

TOKEN = re.compile(r"""
    (?P<space>   [ \t]+ | \\[ \t]*\n )
  | (?P<end>     \n[ \t\n]* )
  | (?P<comment> //(?:[^\n]*\\[ \t]*\n){0,9999}[^\n]* | /\*.*?\*/ )
  | (?P<open>    /\* )
  | (?P<number>  \d[\w.]*(?:'\w+){0,16} | B[01]{1,8}\b | '(?:[^'\\\n]|\\\w{1,3}|\\.)' )
  | (?P<name>    [A-Za-z_]\w* )
  | (?P<string>  "[^"\\\n]*(?:\\.[^"\\\n]*){0,99999}"? )
  | (?P<mark>    <<=|>>=|\.\.\.|->|::|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|. )
""", re.VERBOSE | re.DOTALL)
STRING = re.compile(r'(?:\\.[^"\\\n]*){0,99999}"?', re.DOTALL)
# What bears on where a table ends
TABLE = re.compile(r"""[{};]|//[^\n]*|/\*.*?(?:\*/|\Z)|'\\?.'|"[^"\n]*\"""", re.DOTALL)
START_UP = re.compile(r"(?i)init|seq|reg|cmd|command|gamma")

NUMBERS = (
    (r"0x([0-9a-f]+)[ul]*", 16), (r"0?b([01]+)[ul]*", 2), (r"(0[0-7]*)[ul]*", 8),
    (r"([1-9]\d*)[ul]*", 10), (r"(\d[0-9a-f]*)h", 16),
)


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    # The macro that it came out of
    macro: str = ""
    doubt: Remark | None = None


def number(text: str) -> int | None:
    """Return the value of a C, Arduino or assembler literal."""
    if text.startswith("'"):
        return ord(text[1]) if len(text) == 3 else None
    for pattern, base in NUMBERS:
        match = re.fullmatch(pattern, text.lower().replace("'", ""))
        if match and len(text) <= MAX_NAME:
            return int(match[1], base)
    return None


def _table_end(text: str, start: int) -> tuple[int, bool]:
    """Return where the search ends, and whether that is at the brace that closes the table."""
    depth = 0
    for match in TABLE.finditer(text, start):
        depth += (match[0] == "{") - (match[0] == "}")
        if not depth or match[0] == ";":
            return match.end(), not depth
    return len(text), False


class Lexer:
    """Its limits are for all of a program's files together."""

    def __init__(self) -> None:
        self.tokens = self.commas = 0

    def _is_picture(self, commas: int, before: list[Token]) -> bool:
        self.commas += commas if commas <= MAX_COMMAS else 0
        return commas > MAX_COMMAS or self.commas > MAX_ALL_COMMAS and not any(
            START_UP.search(token.text) for token in before[-8:])

    def lines(self, text: str, report: Report,
              place: Callable[[int], int] = int) -> list[list[Token]]:
        """Return the tokens of each logical line that has any."""
        result: list[list[Token]] = [[]]
        count, line, at, searched, last = 1, place(1), 0, 0, ""
        while match := TOKEN.match(text, at):
            kind, word, at = match.lastgroup or "", match[0], match.end()
            # In one match, a string with millions of escapes would take too much memory.
            while kind == "string" and word[-1] != '"' and text.startswith("\\", at) and (
                    more := STRING.match(text, at)) and more.end() > at:
                word, at = word + more[0], more.end()
            if word == "{" and last == "=" and at > searched:
                searched, closed = _table_end(text, at - 1)
                commas = text.count(",", at, searched)
                if closed and self._is_picture(commas, result[-1] or result[-2]):
                    kind, word, at = "picture", text[at:searched], searched
                    if commas <= MAX_COMMAS:
                        report.note(0, f"the file's tables have over {MAX_ALL_COMMAS} items, which "
                                    "is the limit; later ones are not searched for settings")
            if kind == "open":
                raise Failure("this comment never ends; close it with */", line)

            if kind == "end":
                if result[-1]:
                    result.append([])
            elif kind == "comment":
                if word.startswith("//") and "\n" in word.rstrip():
                    report.note(place(count + 1), "this is a comment, as the one above ends in a "
                                "backslash; remove that if it is code")
            elif kind != "space":
                self.tokens += 1
                if self.tokens > MAX_TOKENS:
                    raise Failure(f"the code is too long to follow: the limit is {MAX_TOKENS} "
                                  "words and signs; cut it down to the start-up", line)
                # Only "#define NAME(" without a space has parameters.
                if kind == "name" and len(result[-1]) == 2 and result[-1][0].text == "#":
                    kind = "macro" if text.startswith("(", at) else kind
                last = "{...}" if kind == "picture" else word
                result[-1].append(Token(kind, last[:MAX_NAME] if kind == "name" else last, line))
            if "\n" in word:
                count += word.count("\n")
                line = place(count)
        return [tokens for tokens in result if tokens]
