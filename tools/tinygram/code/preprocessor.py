# SPDX-License-Identifier: GPL-2.0
"""#define, #include and #if.

A condition on a name that neither the file nor the user defines is not taken for
false: all its branches are kept, and their tokens carry the doubt.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import islice, takewhile
from pathlib import Path
from typing import NamedTuple

from ..options import Options
from ..report import Failure, Fork, Remark, Report
from . import names
from .c_expressions import ExpressionParser, Unreadable
from .evaluator import Evaluator
from .headers import Files
from .lexer import MAX_TOKENS, Token
from .syntax import Node
from .values import Number

MAX_DEPTH = 64
# Opens the key of each Fork that changes the tokens
FORK = "#"


class Macro(NamedTuple):
    name: Token
    parameters: list[Token] | None
    body: list[Token]


@dataclass
class Branch:
    """Where the text is in one #if."""

    line: int
    # The braces that are open before it
    braces: int
    active: bool = False
    done: bool = False
    doubt: Remark | None = None


class Preprocessor:
    def __init__(self, files: Files, options: Options, report: Report) -> None:
        self.files, self.options, self.report = files, options, report
        self.tokens: list[Token] = []
        # The lines in branches that are not taken
        self.dropped: list[list[Token]] = []
        self.macros: dict[str, Macro] = {}
        self.undefined = {name for name, value in options.defines.items() if value is None}
        self.branches: list[Branch] = []
        self.active, self.braces = True, 0
        self.doubt: Remark | None = None
        self.included: set[Path] = set()
        self.includer: Path | None = None
        # Macros that are set only if nothing else has, while a header is missing
        self.fallbacks: dict[str, str] = {}
        self.budget = 2 * MAX_TOKENS

    def run(self) -> list[Token]:
        for header in self.files.given:
            self._header(header, 0)
        self._lines(self.files.main)
        if self.branches:
            raise Failure("this #if has no #endif", self.branches[-1].line)
        self.report.extend(self.files.report)
        return self.tokens

    def expand(self, tokens: list[Token], hidden: frozenset[str] = frozenset()) -> list[Token]:
        """Replace the macros without parameters; the others are read as functions."""
        result = []
        for i, token in enumerate(tokens):
            self.budget -= 1 + len(hidden) // 8
            if self.budget < 0:
                raise Failure(f"the macros grow without end, or past the limit of {2 * MAX_TOKENS} "
                              "words and signs", token.line)
            macro = self.macros.get(token.text) if token.kind == "name" else None
            called = i + 1 < len(tokens) and tokens[i + 1].text == "("
            if (not macro or macro.parameters is not None or token.text in hidden
                    or names.tells_enough(token.text, called)):
                result.append(token)
                continue
            if token.text in self.fallbacks and macro.body:
                self.report.note(macro.name.line, f"{token.text} has this default, unless it is "
                                 f"set in {self.fallbacks.pop(token.text)}, which cannot be found; "
                                 "--include says where that is")
            body = [Token(part.kind, part.text, token.line, token.macro or token.text,
                          token.doubt or macro.name.doubt) for part in macro.body]
            result += self.expand(body, hidden | {token.text})
        return result

    def _lines(self, lines: list[list[Token]]) -> None:
        for i, tokens in enumerate(lines):
            if self.doubt:
                tokens = [token._replace(doubt=self.doubt) for token in tokens]
            word = tokens[1].text if tokens[0].text == "#" and len(tokens) > 1 else None

            if word in ("if", "ifdef", "ifndef", "elif", "else", "endif"):
                following = [token.text for token in lines[i + 1][:3]] if lines[i + 1:i + 2] else []
                self._conditional(word, tokens, following)
                chosen = self.options.lines
                self.active = all(branch.active for branch in self.branches)
                self.doubt = next((branch.doubt for branch in self.branches if branch.doubt
                                   and not (chosen and branch.line < chosen.start)), None)
            elif not self.active:
                self.dropped.append(tokens)
            elif word is None:
                # Beside bare numbers, a # can only be a comment.
                tokens = self.expand(list(takewhile(lambda token: token.text != "#", tokens)))
                self.braces += sum((token.text == "{") - (token.text == "}") for token in tokens)
                self.tokens += tokens
            elif len(tokens) > 2 and not self.options.skips(tokens[0].line):
                self._directive(word, tokens[2], tokens[3:])

    def _directive(self, word: str, name: Token, rest: list[Token]) -> None:
        if word == "include":
            self._include(name, rest)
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

    def _include(self, first: Token, rest: list[Token]) -> None:
        text = "".join(token.text for token in self.expand([first]) + rest)
        name = text[1:].partition(">" if text.startswith("<") else '"')[0]
        self.options.work.spend(10 * (1 + name.count("/")))
        path = self.files.find(name, self.includer)
        if path:
            self._header(path, first.line)
        elif text.startswith('"'):
            self.report.missing[name[-80:]] = None

    def _header(self, path: Path, line: int) -> None:
        """One with code is often a part of a function, and may be so twice."""
        lines = self.files.header(path, line)
        guarded = lines[:1] and [token.text for token in lines[0][:2]] in (
            ["#", "ifndef"], ["#", "pragma"], ["#", "if"])
        if path not in self.included or self.braces and not guarded and path != self.includer:
            self.included.add(path)
            self.options.work.spend(len(lines))
            outer, self.includer = self.includer, path
            self._lines(lines)
            self.includer = outer

    def _conditional(self, word: str, tokens: list[Token], following: list[str]) -> None:
        line = tokens[0].line
        if word.startswith("if"):
            self.branches.append(Branch(line, self.braces, done=not self.active))
            if len(self.branches) > MAX_DEPTH:
                raise Failure(f"this #if is nested deeper than the limit of {MAX_DEPTH}", line)
        elif not self.branches:
            raise Failure(f"this #{word} has no #if", line)
        branch = self.branches[-1]
        if word == "endif":
            self.branches.pop()
            return

        # Two branches that each open a bracket cannot both be kept.
        if branch.done or branch.doubt and self.braces != branch.braces:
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
                if self.report.missing:
                    self.fallbacks[tokens[2].text] = " or ".join(islice(self.report.missing, 8))
        else:
            truth = self._condition(tokens[2:], line)
        branch.doubt = branch.doubt or truth.doubt
        branch.active = bool(truth.doubt or truth.value)
        branch.done = branch.active and not truth.doubt

    def _defined(self, name: Token) -> Number:
        macro = self.macros.get(name.text)
        if macro:
            doubt = macro.name.doubt
            return Number(1, name.line, doubt=None if doubt == self.doubt else doubt)
        if name.text in self.undefined or name.text in self.options.defines:
            return Number(int(name.text not in self.undefined), name.line)
        fork = Fork(FORK + name.text)
        if fork.key in self.options.assumed:
            return Number(self.options.assumed[fork.key], name.line)
        return Number(None, name.line, doubt=Remark(
            name.line, f"settings depend on whether {name.text} is defined; "
            f"give -D {name.text} or -U {name.text}", fork))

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
            plain = self.expand(plain)
            node = ExpressionParser(plain).expression()
        except Unreadable:
            node = Node("opaque", line, str(line))
        evaluator = Evaluator(self.options, FORK)
        evaluator.globals.update(dict.fromkeys(
            self.undefined.intersection(token.text for token in plain), Number(0, line)))
        evaluator.guards += filter(None, [self.doubt])
        return evaluator.condition(node)
