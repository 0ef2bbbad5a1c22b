# SPDX-License-Identifier: GPL-2.0
"""Cut C into tokens."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..report import Failure, Remark, Report

MAX_TOKENS = 1_000_000
MAX_NAME = 80

TOKEN = re.compile(r"""
    (?P<space>   [ \t]+ | \\[ \t]*\n )
  | (?P<end>     \n+ )
  | (?P<comment> //(?:[^\n\\]+|\\[ \t]*\n|\\)* | /\*.*?\*/ )
  | (?P<open>    /\* )
  | (?P<picture> \{[\s,0-9a-fA-FxX]{20000,}\} )
  | (?P<number>  \d(?:\w|'(?=\w)|\.)* | B[01]{1,8}\b | '(?:[^'\\\n]|\\\w{1,3}|\\.)' )
  | (?P<name>    [A-Za-z_]\w* )
  | (?P<string>  "(?:[^"\\\n]|\\.)*"? )
  | (?P<mark>    <<=|>>=|\.\.\.|->|::|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|. )
""", re.VERBOSE | re.DOTALL)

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


def lines(text: str, report: Report) -> list[list[Token]]:
    """Return the tokens of each logical line that has any."""
    result: list[list[Token]] = [[]]
    line, count = 1, 0
    for match in TOKEN.finditer(text):
        kind, word = match.lastgroup or "", match[0]
        if count > MAX_TOKENS:
            raise Failure("the code is too long to follow; cut it down to the start-up", line)
        if kind == "open":
            raise Failure("this comment never ends; close it with */", line)

        if kind == "end":
            if result[-1]:
                result.append([])
        elif kind == "comment":
            if word.startswith("//") and "\n" in word.rstrip():
                report.note(line + 1, "this is a comment, as the one above ends in a backslash; "
                            "remove that if it is code")
        elif kind != "space":
            count += 1
            # Only "#define NAME(" without a space has parameters.
            if kind == "name" and len(result[-1]) == 2 and result[-1][0].text == "#":
                kind = "macro" if text.startswith("(", match.end()) else kind
            result[-1].append(Token(kind, word[:MAX_NAME] if kind == "name" else word, line))
        line += word.count("\n")
    return [tokens for tokens in result if tokens]
