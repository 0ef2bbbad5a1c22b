# SPDX-License-Identifier: GPL-2.0
"""#define, #include and #if.

A condition on a name that neither the file nor the user defines is not taken for
false: all its branches are kept, and their tokens carry the doubt.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from .. import source
from ..options import Options
from ..report import Failure, Remark, Report
from . import lexer, names
from .c_expressions import ExpressionParser, Unreadable
from .evaluator import Evaluator
from .lexer import Token
from .values import Number

MAX_HEADERS = 32


class Macro(NamedTuple):
    name: Token
    parameters: list[Token] | None
    body: list[Token]


@dataclass
class Branch:
    """Where the text is in one #if."""

    line: int
    start: int
    active: bool = False
    done: bool = False
    doubt: Remark | None = None


class Preprocessor:
    def __init__(self, options: Options, directory: Path | None, report: Report) -> None:
        self.options, self.directory, self.report = options, directory, report
        self.tokens: list[Token] = []
        self.macros: dict[str, Macro] = {}
        self.undefined = {name for name, value in options.defines.items() if value is None}
        self.branches: list[Branch] = []
        self.included: set[Path] = set()
        self.budget = 0

    def run(self, text: str) -> list[Token]:
        self.budget = 50_000 + 4 * len(text)
        for header in self.options.headers:
            self._header(header, 0)
        self._lines(lexer.lines(text, self.report))
        if self.branches:
            raise Failure("this #if has no #endif", self.branches[-1].line)
        return self.tokens

    def expand(self, tokens: list[Token], hidden: frozenset[str] = frozenset()) -> list[Token]:
        """Replace the macros without parameters; the others are read as functions."""
        result = []
        for i, token in enumerate(tokens):
            self.budget -= 1
            if self.budget < 0:
                raise Failure("the macros grow without end", token.line)
            macro = self.macros.get(token.text) if token.kind == "name" else None
            called = i + 1 < len(tokens) and tokens[i + 1].text == "("
            if (not macro or macro.parameters is not None or token.text in hidden
                    or names.tells_enough(token.text, called)):
                result.append(token)
                continue
            body = [Token(part.kind, part.text, token.line, token.macro or token.text,
                          token.doubt or macro.name.doubt) for part in macro.body]
            result += self.expand(body, hidden | {token.text})
        return result

    def _doubt(self) -> Remark | None:
        chosen = self.options.lines
        return next((branch.doubt for branch in self.branches if branch.doubt
                     and not (chosen and branch.line < chosen.start)), None)

    def _lines(self, lines: list[list[Token]]) -> None:
        for i, tokens in enumerate(lines):
            doubt = self._doubt()
            if doubt:
                tokens = [token._replace(doubt=doubt) for token in tokens]
            word = tokens[1].text if tokens[0].text == "#" and len(tokens) > 1 else None

            if word in ("if", "ifdef", "ifndef", "elif", "else", "endif"):
                following = [token.text for token in lines[i + 1][:3]] if lines[i + 1:i + 2] else []
                self._conditional(word, tokens, following)
            elif not all(branch.active for branch in self.branches):
                continue
            elif word is None:
                # Beside bare numbers, a # can only be a comment.
                self.tokens += self.expand(list(takewhile(lambda token: token.text != "#", tokens)))
            elif len(tokens) > 2 and not self.options.skips(tokens[0].line):
                self._directive(word, tokens[2], tokens[3:])

    def _directive(self, word: str, name: Token, rest: list[Token]) -> None:
        if word == "include":
            self._include(name)
        elif name.text in self.options.defines:
            return
        elif word == "undef" and name.doubt and name.text in self.macros:
            self.macros[name.text] = self.macros[name.text]._replace(name=name)
        elif word == "undef" and not name.doubt:
            self.macros.pop(name.text, None)
            self.undefined.add(name.text)
        elif word == "define" and name.kind == "macro":
            end = next((i for i, token in enumerate(rest) if token.text == ")"), len(rest))
            self.macros[name.text] = Macro(name, rest[1:end], rest[end + 1:])
        elif word == "define":
            self.macros[name.text] = Macro(name, None, rest)

    def _include(self, name: Token) -> None:
        """The file can name only a header beside it."""
        match = re.fullmatch(r'["]([\w-][\w.-]*\.(?:h|hpp|inc))["]', name.text, re.IGNORECASE)
        if match and self.directory and len(self.included) < MAX_HEADERS:
            path = self.directory / match[1]
            if path.is_file() and not path.is_symlink():
                self._header(path, name.line)

    def _header(self, path: Path, line: int) -> None:
        """All of a header counts as the line that includes it."""
        if path in self.included:
            return
        self.included.add(path)
        try:
            lines = lexer.lines(source.decode(source.load(path)), Report())
        except Failure as failure:
            raise Failure(f"in a header: {failure}", line) from failure
        self.budget += 8 * sum(map(len, lines))
        self._lines([[token._replace(line=line) for token in tokens] for tokens in lines])

    def _conditional(self, word: str, tokens: list[Token], following: list[str]) -> None:
        line = tokens[0].line
        if word.startswith("if"):
            outer = all(branch.active for branch in self.branches)
            self.branches.append(Branch(line, len(self.tokens), done=not outer))
        elif not self.branches:
            raise Failure(f"this #{word} has no #if", line)
        branch = self.branches[-1]
        if word == "endif":
            self.branches.pop()
            return

        # Two branches that each open a bracket cannot both be kept.
        texts = [token.text for token in self.tokens[branch.start:]] if branch.doubt else []
        if branch.done or texts.count("{") != texts.count("}"):
            branch.active, branch.done = False, True
            return

        if word == "else":
            truth = Number(1, line)
        elif word in ("ifdef", "ifndef") and len(tokens) > 2:
            truth = self._defined(tokens[2])
            if word == "ifndef" and truth.value is not None:
                truth = truth._replace(value=int(not truth.value))
            elif word == "ifndef" and following == ["#", "define", tokens[2].text]:
                truth = Number(1, line)     # an include guard, or a default
        else:
            truth = self._condition(tokens[2:], line)
        branch.doubt = branch.doubt or truth.doubt
        branch.active = bool(truth.doubt or truth.value)
        branch.done = branch.active and not truth.doubt

    def _defined(self, name: Token) -> Number:
        macro = self.macros.get(name.text)
        if macro:
            doubt = macro.name.doubt
            return Number(1, name.line, doubt=None if doubt == self._doubt() else doubt)
        if name.text in self.undefined or name.text in self.options.defines:
            return Number(int(name.text not in self.undefined), name.line)
        return Number(None, name.line, doubt=Remark(
            name.line, f"settings depend on whether {name.text} is defined; "
            f"give -D {name.text} or -U {name.text}"))

    def _condition(self, tokens: list[Token], line: int) -> Number:
        plain: list[Token] = []
        asked = False
        for token in tokens:
            if token.text == "defined":
                asked = True
            elif asked and token.kind == "name":
                truth, asked = self._defined(token), False
                plain.append(Token("number", str(truth.value or 0), line, doubt=truth.doubt))
            else:
                plain.append(token._replace(doubt=None))

        try:
            node = ExpressionParser(self.expand(plain)).expression()
        except Unreadable:
            return Number(None, line, doubt=Remark(
                line, "cannot read this condition; choose a branch with --lines"))
        evaluator = Evaluator({**dict.fromkeys(self.undefined, 0), **self.options.values()})
        evaluator.guards += filter(None, [self._doubt()])
        return evaluator.condition(node)
