# SPDX-License-Identifier: GPL-2.0
"""Ask only what changes the result, and all of it at once.

The file is read again with each answer to a question. If all give the same, the question
is dropped; if not, it is asked together with those that its answers bring up.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Callable, Hashable, NamedTuple

from .chips.fields import Fields
from .limits import MAX_STEPS
from .options import Options
from .report import Fork, Remark, Report

MAX_ATTEMPTS = 40
MAX_NAMES = 12


class Attempt(NamedTuple):
    # What the writes come to, even with questions open; None if they set nothing
    fields: Fields | None
    report: Report


class Found(NamedTuple):
    # All that the file may come to
    outcomes: set[Hashable]
    questions: dict[Remark, None]
    # Whatever is answered, something is left that no option settles.
    hopeless: bool


class Search:
    def __init__(self, attempt: Callable[[Options], Attempt]) -> None:
        self.attempt = attempt
        self.count = 0
        self.dropped: dict[Remark, None] = {}
        # What was assumed before any answer
        self.notes: dict[Remark, None] = {}
        self.result: Attempt | None = None

    def explore(self, options: Options) -> Found:
        self.count += 1
        attempt = self.attempt(options)
        asked = attempt.report.questions
        if self.count == 1:
            self.notes = attempt.report.notes
        fork = next((question.fork for question in asked
                     if question.fork and question.fork.key not in options.assumed), None)
        if fork and self.count + fork.ways <= MAX_ATTEMPTS and options.work.steps < MAX_STEPS // 3:
            return self._branch(options, fork, [question for question in asked
                                                if question.fork == fork])

        if not self.result or attempt.fields and not self.result.fields:
            self.result = attempt
        if not attempt.fields and not asked:
            return Found(set(), {}, False)
        properties = attempt.fields.properties if attempt.fields else {}
        return Found({(frozenset(properties.items()), frozenset(asked))}, asked,
                     any(not question.fork and not question.names for question in asked))

    def _branch(self, options: Options, fork: Fork, own: list[Remark]) -> Found:
        ways = [self.explore(replace(options, assumed={**options.assumed, fork.key: way}))
                for way in range(fork.ways)]
        # A way on which no start-up runs is not the one that the user wants.
        ways = [way for way in ways if way.outcomes]
        hopeful = [way for way in ways if not way.hopeless]
        questions = {question: None for way in hopeful or ways for question in way.questions}
        matters = any(way.outcomes != ways[0].outcomes for way in ways)
        (questions if matters else self.dropped).update(dict.fromkeys(own))
        return Found({outcome for way in ways for outcome in way.outcomes}, questions,
                     bool(ways) and not hopeful)


def _merged(questions: list[Remark], missing: list[str]) -> list[Remark]:
    """Make one question of all the names that lack a value."""
    lacking = sorted((question for question in questions if question.names),
                     key=lambda question: question.line)
    names = list(dict.fromkeys(name for question in lacking for name in question.names))
    rest = [question for question in questions if not question.names]
    if not names:
        return rest

    text = f"{', '.join(names)} {'have' if names[1:] else 'has'} no value"
    cure = f"-D {'NAME' if names[1:] else names[0]}=VALUE{' for each' * (len(names) > 1)}"
    if missing and names[MAX_NAMES:]:
        text = f"{', '.join(names[:MAX_NAMES])} and {len(names) - MAX_NAMES} more have no value"
    if missing:
        text += f", and {', '.join(missing[:MAX_NAMES])} cannot be found"
    return [*rest, Remark(lacking[0].line, f"{text}; give --include with the header or its "
                          f"folder, or {cure}")]


def settle(attempt: Callable[[Options], Attempt], options: Options,
           report: Report) -> Fields | None:
    """Return the result, or None if there is none or the report has questions."""
    search = Search(attempt)
    questions = search.explore(options).questions
    assert search.result
    if questions:
        for question in _merged(list(questions), list(search.result.report.missing)):
            report.put(question)
        report.notes.update(search.notes)
        return None

    report.extend(search.result.report)
    for question in search.dropped:
        report.note(question.line, "the file leaves this open, but the result is the same "
                    "whichever way a start-up goes")
    return search.result.fields
