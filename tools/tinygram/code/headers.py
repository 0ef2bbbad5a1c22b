# SPDX-License-Identifier: GPL-2.0
"""Find and cut up the files of one program, each once.

A file can name only headers in its own folder and below, in an include folder beside that,
and where --include points.
"""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Callable, Sequence

from .. import source
from ..report import Failure, HeaderLine, Report
from . import lexer
from .lexer import Token

SUFFIX = re.compile(r"(?i).+\.(h|hh|hpp|hxx|inc|inl|c|cc|cpp)")
BESIDE = ("../inc", "../include", "inc", "include")
MAX_PARENTS = 6


class Files:
    def __init__(self, text: str, folder: Path | None, given: Sequence[Path]) -> None:
        self.folder = folder and Path(os.path.realpath(folder))
        self.given = [path for path in given if not os.path.isdir(path)]
        self.listings: dict[Path, dict[str, str]] = {}
        own = [self.folder] if self.folder else []
        self.folders = [
            *own, *(Path(os.path.realpath(path.parent if path in self.given else path))
                    for path in given),
            *filter(None, (self._below(place, name) for place in own for name in BESIDE))]
        self.report = Report()
        self.bytes, self.lexer = len(text), lexer.Lexer()
        self.main = self.lexer.lines(text, self.report)
        self.headers: dict[Path, list[list[Token]]] = {}

    def _below(self, place: Path, name: str) -> Path | None:
        """Follow a path as Windows does, in any letter case. Links lead nowhere."""
        for part in re.split(r"[/\\]+", name):
            if part in ("..", "."):
                place = place.parent if part == ".." else place
                continue
            if place not in self.listings:
                try:
                    entries = os.listdir(place)
                except OSError:
                    entries = []
                self.listings[place] = {**{entry.lower(): entry for entry in entries},
                                        **{entry: entry for entry in entries}}
            entry = self.listings[place].get(part) or self.listings[place].get(part.lower())
            if not entry or os.path.islink(place / entry):
                return None
            place /= entry
        return place

    def find(self, name: str, includer: Path | None) -> Path | None:
        if not SUFFIX.fullmatch(name) or len(name) > 200:
            return None
        last = re.split(r"[/\\]", name)[-1]
        for path in self.given:
            if path.name.lower() == last.lower():
                return path
        # A name with folders may start at the top of the project.
        tops = list(self.folder.parents)[:MAX_PARENTS] if self.folder and last != name else []
        for place in ([includer.parent] if includer else []) + self.folders + tops:
            found = self._below(place, name)
            if found and os.path.isfile(found) and any(
                    folder in found.parents for folder in self.folders):
                return found
        return None

    def _numbering(self, path: Path, anchor: int) -> Callable[[int], int]:
        base = (len(self.headers) + 1) * HeaderLine.SPACING

        def place(number: int) -> int:
            line = HeaderLine(base + number)
            line.file, line.anchor = path.name, getattr(anchor, "anchor", anchor)
            return line
        return place

    def header(self, path: Path, line: int) -> list[list[Token]]:
        if path not in self.headers:
            try:
                data = source.load(path)
                self.bytes += len(data)
                if self.bytes > source.MAX_BYTES:
                    raise Failure("with its headers the file is over 16 MiB, which is the limit")
                self.headers[path] = self.lexer.lines(source.decode(data), self.report,
                                                      self._numbering(path, line))
            except Failure as failure:
                raise Failure(f"in the header {path.name}: {failure}",
                              failure.line or line) from failure
        return self.headers[path]
