# SPDX-License-Identifier: GPL-2.0
"""What sigrok-cli's spi, parallel and i2c decoders print.

None of them knows of RS. A second decoder on that line, or RS in the place of MISO,
supplies it; so does the top bit of 9-bit words.
"""

from __future__ import annotations

import re

from ..bus import Write, from_nibbles, from_start_byte, from_start_bytes, is_start_byte
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report

LINE = r"(?:\d+-\d+ +)?((?:spi|parallel|i2c)-\d+): ?(.*)"
SIGN = re.compile(rf"^[ \t]*{LINE}", re.MULTILINE)
WITH_RS = 'decode RS as well, as "man tinygram" shows'

Transfers = list[list[Write]]


def _streams(text: str, options: Options, report: Report) -> list[Transfers]:
    """Return what each decoder has printed, a list of words for each line."""
    streams: dict[str, Transfers] = {}
    for line, content in options.chosen_lines(text):
        match = re.fullmatch(LINE, content)
        words = match[2].split() if match else []
        if match and all(re.fullmatch(r"[0-9a-fA-F]{1,4}", word) for word in words):
            if match[1].startswith("spi") and any(len(word) == 1 for word in words):
                raise Failure("single bits are mixed in; give sigrok-cli -A spi=mosi-transfer",
                              line)
            if words:
                streams.setdefault(match[1], []).append(
                    [Write(False, int(word, 16), line) for word in words])
        elif content and not content.startswith(("#", "$")):
            report.ask(line, f"this is no word from a decoder; give --skip {line}")
    return [streams[name] for name in sorted(streams)]


def _flat(transfers: Transfers) -> list[Write]:
    return [word for transfer in transfers for word in transfer]


def _is_level(transfers: Transfers) -> bool:
    values = {word.value for word in _flat(transfers)}
    return values <= {0, 1} or values <= {0, 0xff}


def _i2c(text: str, options: Options) -> list[Write]:
    """Each transfer opens with a control byte: Co in bit 7, and RS in bit 6."""
    writes = []
    control = None
    for line, content in options.chosen_lines(text):
        match = re.search(r"(Address|Data) write: ([0-9A-Fa-f]{2})$", content)
        if match and match[1] == "Address":
            control = None
        elif match and control is None:
            control = int(match[2], 16)
        elif match and control is not None:
            writes.append(Write(bool(control & 0x40), int(match[2], 16), line))
            control = None if control & 0x80 else control
    return writes


def _with_rs(data: list[Transfers], levels: Transfers, chip: Chip) -> list[Write]:
    """Decoders have 8 lines each; the first has the low byte."""
    columns = [_flat(stream) for stream in (levels, *data)]
    if max(map(len, columns)) - min(map(len, columns)) > 1 or len(data) > 2:
        raise Failure("the decoders disagree on the number of words; give them the same clock")
    writes = [Write(bool(rs.value), sum((word.value or 0) << 8 * i for i, word in enumerate(words)),
                    words[0].line) for rs, *words in zip(*columns)]
    if chip.nibbles and all((write.value or 0) < 16 for write in writes):
        return from_nibbles(writes)
    return writes


def _without_rs(transfers: Transfers, chip: Chip, options: Options) -> list[Write]:
    words = _flat(transfers)
    if chip.start_byte and is_start_byte(words[0].value):
        if any(len(transfer) > 1 for transfer in transfers):
            return [write for transfer in transfers for write in from_start_byte(transfer)]
        if chip.indexed:
            return from_start_bytes(words)
        raise Failure("the ends of the transfers are needed; give sigrok-cli the chip select, "
                      "and -A spi=mosi-transfer")

    values = [word.value or 0 for word in words]
    if 0xff < max(values) <= 0x1ff:
        return [word._replace(rs=value > 0xff, value=value & 0xff)
                for word, value in zip(words, values)]
    if chip.indexed or max(values) > 0xff:
        raise Failure(f"nothing tells an index from a value; {WITH_RS}")

    pixels = chip.first_pixel(values)
    if pixels is not None and not options.force:
        line = words[pixels].line
        raise Failure(f"pixels may follow, which look like commands; {WITH_RS}, stop with "
                      f"--lines 1-{max(1, line - 1)}, or give --force if there are none", line)
    return words


def read(text: str, chip: Chip, options: Options, report: Report) -> list[Write]:
    if re.search(r"\bi2c-\d+: ", text):
        return _i2c(text, options)
    streams = _streams(text, options, report)
    if not streams:
        return []

    # With MISO and MOSI both shown, each word or transfer comes twice, MISO's first.
    if len(streams) == 1:
        miso, mosi = streams[0][::2], streams[0][1::2]
        if len(miso) > 3 and _is_level(miso) and list(map(len, miso)) == list(map(len, mosi)):
            constant = len({word.value for word in _flat(miso)}) == 1
            streams = [mosi] if constant else [mosi, miso]
    if len(streams) == 1:
        return _without_rs(streams[0], chip, options)

    levels = [stream for stream in streams if _is_level(stream)]
    if not levels:
        raise Failure("of several decoders, one must have RS alone")
    return _with_rs([stream for stream in streams if stream is not levels[-1]], levels[-1], chip)
