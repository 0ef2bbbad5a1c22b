# SPDX-License-Identifier: GPL-2.0
"""Single keys from the user's terminal. What is said goes to standard error."""

from __future__ import annotations

import os
import select
import signal
import sys
import termios
import textwrap
from contextlib import contextmanager
from typing import Iterator, Mapping, TypeVar

from ..report import Failure

ARROWS = {"A": "up", "B": "down", "C": "right", "D": "left"}
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)
STDIN = 0

Answer = TypeVar("Answer")


class Interrupted(Exception):
    def __init__(self, number: int) -> None:
        super().__init__()
        self.status = 128 + number


def _interrupt(number: int, frame: object) -> None:
    # A second signal must not cut the clearing up short.
    for other in SIGNALS:
        signal.signal(other, signal.SIG_IGN)
    raise Interrupted(number)


@contextmanager
def keys() -> Iterator[None]:
    """Within this, keys come one by one, and a signal raises Interrupted."""
    if not os.isatty(STDIN):
        raise Failure("tune asks questions, so it needs a terminal; with ssh, give -t")
    before, during = termios.tcgetattr(STDIN), termios.tcgetattr(STDIN)
    during[3] &= ~(termios.ECHO | termios.ICANON)
    # Stopped, it would keep the display.
    during[6][termios.VMIN], during[6][termios.VTIME], during[6][termios.VSUSP] = 1, 0, 0
    handlers = {number: signal.signal(number, _interrupt) for number in SIGNALS}
    try:
        termios.tcsetattr(STDIN, termios.TCSAFLUSH, during)
        yield
    finally:
        try:
            termios.tcsetattr(STDIN, termios.TCSAFLUSH, before)
        except termios.error:
            pass    # it has hung up
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _byte() -> str:
    try:
        data = os.read(STDIN, 1)
    except OSError:
        data = b""
    if not data:
        raise Interrupted(signal.SIGHUP)
    return data.decode("latin-1")


def key() -> str:
    """Return a character, "enter" or an arrow's direction. Q and Ctrl-D interrupt."""
    char = _byte()
    if char in ("q", "Q", "\x04"):
        raise Interrupted(signal.SIGINT)
    if char != "\x1b":
        return "enter" if char in "\r\n" else char.lower()
    if not select.select([STDIN], [], [], 0.2)[0] or _byte() not in "[O":
        return ""
    while (char := _byte()) < "@":
        pass
    return ARROWS.get(char, "")


def write(text: str) -> None:
    sys.stderr.write(text)
    sys.stderr.flush()


def say(text: str) -> None:
    write(f"\n{textwrap.fill(text, 78)}\n")


def status(text: str) -> None:
    write(f"\r  {text:<24}> ")


def choose(question: str, answers: Mapping[str, Answer]) -> Answer:
    say(question)
    write("".join(f"  {i}  {text}\n" for i, text in enumerate(answers, 1)) + "> ")
    texts = {str(i): text for i, text in enumerate(answers, 1)}
    while (pressed := key()) not in texts:
        pass
    write(f"{texts[pressed]}\n")
    return answers[texts[pressed]]
