# SPDX-License-Identifier: GPL-2.0
"""Turn a file into ASCII text with the same line numbers, whatever saved it."""

from __future__ import annotations

import codecs
import os
import re
import sys
import unicodedata
from pathlib import Path
from typing import BinaryIO

from .report import Failure, printable

MAX_BYTES = 16 << 20

# UTF-32's little-endian mark starts like UTF-16's.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)


def _read(file: BinaryIO) -> bytes:
    # A pipe or a device has no size to go by.
    if os.fstat(file.fileno()).st_size <= MAX_BYTES:
        data = file.read(MAX_BYTES + 1)
        if len(data) <= MAX_BYTES:
            return data
    raise Failure("it is over 16 MiB; cut it down to the start-up")


def load(path: Path) -> bytes:
    try:
        if str(path) == "-":
            if sys.stdin is None:
                raise Failure("cannot read standard input: it is closed")
            return _read(sys.stdin.buffer)
        with path.open("rb") as file:
            return _read(file)
    except OSError as error:
        raise Failure(f"cannot read {printable(str(path))}: {error.strerror}") from error


def _unicode(data: bytes) -> str:
    for mark, encoding in MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")

    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if abs(even - odd) > len(data[:4096]) // 8:
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")

    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        # Code is ASCII in every code page, so it does not matter which this is. But in
        # GBK and Shift-JIS a character may end in 5C, which is then no backslash.
        data = re.sub(rb"(?<=[\x81-\xfe])\\", b"?", data.replace(codecs.BOM_UTF8, b""))
        data = re.sub(rb"(?<![\x80-\xff])(?:\xa0|\xa1\xa1|\x81\x40)+", b" ", data)
        return data.decode("ascii", "replace")


def _ascii(char: str) -> str:
    """Code that was copied from a web page or a PDF has their spaces and wide commas."""
    if unicodedata.category(char) == "Cf":
        return ""
    plain = " " if char in "\f\v" else unicodedata.normalize("NFKC", char)
    return plain if plain in ("\t", "\n", " ", ",", ";", "(", ")") else "?"


def decode(data: bytes) -> str:
    text = _unicode(data).rstrip("\0\x1a")
    if "\0" in text:
        raise Failure("it is not text; unpack an archive, or copy the code out of a document")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.translate({ord(char): char if " " <= char <= "~" else _ascii(char)
                           for char in set(text)})
