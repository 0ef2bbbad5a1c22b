# SPDX-License-Identifier: GPL-2.0
"""What the command has to say beside its result."""

from __future__ import annotations

from typing import NamedTuple

MAX_REMARKS = 2000


class Failure(Exception):
    """The command cannot go on. The text names the cause and, if there is one, the cure."""

    def __init__(self, text: str, line: int = 0) -> None:
        super().__init__(text)
        self.line = line


class Remark(NamedTuple):
    """A statement about a line of the input, or about all of it if line is 0."""

    line: int
    text: str


class Report:
    """Notes go with a result; a question must be settled before there is one."""

    def __init__(self) -> None:
        self.notes: dict[Remark, None] = {}
        self.questions: dict[Remark, None] = {}

    def note(self, line: int, text: str) -> None:
        self.notes[Remark(line, text)] = None
        if len(self.notes) > MAX_REMARKS:
            raise Failure(f"it draws over {MAX_REMARKS} warnings, which is the limit; cut it down "
                          "to the start-up", line)

    def ask(self, line: int, text: str) -> None:
        if len(self.questions) < MAX_REMARKS:
            self.questions[Remark(line, text)] = None

    def extend(self, other: Report) -> None:
        self.notes.update(other.notes)
        self.questions.update(other.questions)


def printable(text: str) -> str:
    """Return text without anything that a terminal would act on."""
    return "".join(char if char.isprintable() else "?" for char in text)
