# SPDX-License-Identifier: GPL-2.0
"""Bounds on what any input may cost. Passing one is a refusal, never another result."""

from __future__ import annotations

import resource
import signal
from contextlib import contextmanager
from typing import Iterator

from .report import Failure

MAX_STEPS = 4_000_000
MAX_SECONDS = 25
MAX_MEMORY = 10 ** 9
CUT = "cut it down to the start-up"


class Work:
    """The steps of all readings of one file"""

    def __init__(self) -> None:
        self.steps = 0

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > MAX_STEPS:
            raise Failure(f"the code is too long to follow: the limit is {MAX_STEPS} steps; name "
                          f"the start-up with --from, or {CUT}")


class _TimeUp(BaseException):
    """Nothing that handles a Failure may go on after this."""


def _time_up(*_: object) -> None:
    raise _TimeUp


@contextmanager
def enforced() -> Iterator[None]:
    """The readers count their own work; this ends whatever they do not foresee."""
    before = resource.getrlimit(resource.RLIMIT_DATA)
    if not 0 <= before[0] <= MAX_MEMORY:
        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, before[1]))
    handler = signal.signal(signal.SIGPROF, _time_up)
    signal.setitimer(signal.ITIMER_PROF, MAX_SECONDS)
    try:
        yield
    except _TimeUp:
        raise Failure(f"it takes over {MAX_SECONDS} s, which is the limit; {CUT}") from None
    except MemoryError:
        raise Failure(f"it takes more memory than there is, or than the limit of 1 GB; {CUT}"
                      ) from None
    except RecursionError:
        raise Failure(f"the code is nested too deeply; {CUT}") from None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, handler)
        resource.setrlimit(resource.RLIMIT_DATA, before)
