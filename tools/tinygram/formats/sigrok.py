# SPDX-License-Identifier: GPL-2.0
"""What the spi, parallel and i2c decoders print in sigrok-cli, and export in PulseView."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import islice

from ..bus import Write
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report
from . import capture
from .capture import Stream

# The samples, the decoder, PulseView's row, and the annotation
LINE = re.compile(r"(?:\d+-\d+ +)?(?:((?:spi|parallel|i2c)-\d+)|((?:SPI|Parallel|I.C)[\w #-]{0,16})"
                  r": ([A-Za-z/ ]+)): ?(.*)")
SIGN = re.compile(r"^[ \t]*(?:(?:\d+-\d+ +)?(?:spi|parallel|i2c)-\d+:|\d+-\d+ +(?:SPI|Parallel|I.C)"
                  r"[\w #-]{0,16}: )", re.MULTILINE)
I2C = re.compile(r"(Address (?:read|write)|Data write): ([0-9A-Fa-f]{2})$")
NO_WORDS = re.compile(r"[^0-9a-fA-F ]|\w{5}")


def _i2c(text: str, options: Options) -> dict[int, Stream]:
    streams: dict[int, Stream] = defaultdict(Stream)
    address = 0
    for line, content in options.chosen_lines(text):
        match = I2C.search(content)
        if match and match[1].startswith("Address"):
            address = int(match[2], 16)
            streams[address].open()
        elif match:
            streams[address].add(line, int(match[2], 16))
    return streams


def _streams(text: str, options: Options, report: Report) -> dict[tuple[str, str], Stream]:
    """Return the words by decoder and row, as a transfer for each line."""
    streams: dict[tuple[str, str], Stream] = defaultdict(Stream)
    for line, content in options.chosen_lines(text):
        match = LINE.fullmatch(content)
        if match and match[3] and not re.search(r"data|transfer|Items", match[3]):
            continue
        if match and not NO_WORDS.search(match[4]):
            words = match[4].split()
            if match[1] and match[1][0] == "s" and 1 in map(len, words):
                raise Failure("single bits are mixed in; give sigrok-cli -A spi=mosi-transfer",
                              line)
            stream = streams[match[1] or match[2], match[3] or ""]
            stream.open()
            stream.add(line, *[int(word, 16) for word in words])
        elif content and not content.startswith(("#", "$")):
            report.ask(line, "this is no word from a decoder; mend it, or remove it if it is none")
    return streams


def _by_device(rows: dict[tuple[str, str], Stream]) -> dict[str, Stream]:
    streams = {}
    # PulseView has each word twice, and the row of transfers comes later.
    for name, row in sorted(rows):
        stream = rows[name, row]
        if stream.values:
            streams[name + "/MISO" * row.startswith("MISO")] = stream
    if len(rows) > 1 or not streams:
        return streams

    # With MISO and MOSI both shown, each word or transfer comes twice, MISO's first.
    (name, stream), = streams.items()
    miso, mosi = (stream.part(islice(stream.transfers(), i, None, 2)) for i in (0, 1))
    if len(miso.starts) > 3 and miso.is_level() and miso.starts == mosi.starts:
        return {name: mosi, f"{name}/MISO": miso}
    return streams


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    if re.search(r"\bi2c-\d+: |\d I.C[\w #-]{0,16}: ", text):
        return capture.from_i2c(_i2c(text, options), chip, options, report)
    streams = _by_device(_streams(text, options, report))
    for name, stream in list(streams.items())[:1]:
        if "parallel" in name.lower():
            report.note(stream.lines[-1], "sigrok's parallel decoder leaves out the word after "
                        'this, the last; "man tinygram" shows how to import the samples')
    return capture.from_decoders(streams, chip, options, report)
