# SPDX-License-Identifier: GPL-2.0
"""Guess what was meant by a name that nothing reads."""

from __future__ import annotations

import re
from typing import Iterable, Mapping

# A shorter word within another says nothing.
LEAST_PART = 5
# They make any two lines or supplies look alike.
ENDINGS = ("-gpios", "-supply")


def _plain(name: str) -> str:
    """Return the name without its vendor prefix, in the usual case and punctuation."""
    return re.sub(r"-gpio$", "-gpios", name.split(",", 1)[-1].lower().replace("_", "-"))


def _edits(a: str, b: str) -> int:
    """Count the letters to add, drop, change or exchange with their neighbour."""
    before: list[int] = []
    last = list(range(len(b) + 1))
    for i, letter in enumerate(a):
        row = [i + 1]
        for j, other in enumerate(b):
            row.append(min(last[j + 1] + 1, row[j] + 1, last[j] + (letter != other)))
            if i and j and (letter, a[i - 1]) == (b[j - 1], other):
                row[-1] = min(row[-1], before[j - 1] + 1)
        before, last = last, row
    return last[-1]


def _distance(written: str, right: str, others: str) -> int | None:
    for ending in ENDINGS:
        if written.endswith(ending) and right.endswith(ending):
            written, right = written.removesuffix(ending), right.removesuffix(ending)
    if written == right:
        return 0
    # A line stands only for a line, and a supply for a supply.
    if written in others.split() and not right.endswith(ENDINGS):
        return 1
    if len(written) > 2 * len(right):
        return None
    edits = _edits(written, right)
    alike = 3 * edits <= max(len(written), len(right))
    return 1 + edits if alike or len(written) >= LEAST_PART and written in right else None


def nearest(written: str, names: Iterable[str], synonyms: Mapping[str, str]) -> str | None:
    """Return the likeliest of names, the first of equals; or None if none is a good guess.

    synonyms has, by a name without its vendor, the words that others have for it.
    """
    distances = {name: distance for name in names if (distance := _distance(
        _plain(written), _plain(name), synonyms.get(_plain(name), ""))) is not None}
    return min(distances, key=lambda name: distances[name]) if distances else None
