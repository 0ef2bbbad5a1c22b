# SPDX-License-Identifier: GPL-2.0
"""What the command has to say beside its result."""

from __future__ import annotations

from typing import Iterable, NamedTuple

MAX_REMARKS = 2000
# The way on where nothing else helps
BY_HAND = "write it with plain numbers in a copy of the file, or import a capture"


class Failure(Exception):
    """The command cannot go on. The text names the cause and, if there is one, the cure."""

    def __init__(self, text: str, line: int = 0) -> None:
        super().__init__(text)
        self.line = line


class HeaderLine(int):
    """A line of a header. As a number it is beyond the input's own, and other headers'."""

    SPACING = 1 << 25
    file: str
    # The input's line that includes it
    anchor: int

    def __str__(self) -> str:
        return f"{self.file}:{self % self.SPACING}"

    def __format__(self, _: str) -> str:
        return str(self)


class Fork(NamedTuple):
    """A question with so few answers that each can be tried; see Options.assumed."""

    key: str
    ways: int = 2


class Remark(NamedTuple):
    """A statement about a line of the input, or about all of it if line is 0."""

    line: int
    text: str
    fork: Fork | None = None
    # What lacks a value
    names: tuple[str, ...] = ()


class Report:
    """Notes go with a result; a question must be settled before there is one."""

    def __init__(self) -> None:
        self.notes: dict[Remark, None] = {}
        self.questions: dict[Remark, None] = {}
        # The program's own headers that were not found
        self.missing: dict[str, None] = {}

    def note(self, line: int, text: str) -> None:
        self.notes[Remark(line, text)] = None
        if len(self.notes) > MAX_REMARKS:
            raise Failure(f"it draws over {MAX_REMARKS} warnings, which is the limit; cut it down "
                          "to the start-up", line)

    def ask(self, line: int, text: str) -> None:
        self.put(Remark(line, text))

    def put(self, question: Remark) -> None:
        if len(self.questions) < MAX_REMARKS:
            self.questions[question] = None

    def extend(self, other: Report) -> None:
        self.notes.update(other.notes)
        self.questions.update(other.questions)
        self.missing.update(other.missing)


def spans(lines: Iterable[int]) -> str:
    """Return "line 3", or "lines 3-5, 9"."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and line == runs[-1][-1] + 1:
            runs[-1][1:] = [line]
        else:
            runs.append([line])
    text = ", ".join(f"{run[0]}" + "".join(f"-{last % HeaderLine.SPACING}" for last in run[1:])
                     for run in runs)
    return f"line {text}" if len(runs) == 1 == len(runs[0]) else f"lines {text}"


def printable(text: str) -> str:
    """Return text without anything that a terminal would act on."""
    return "".join(char if char.isprintable() else "?" for char in text)
