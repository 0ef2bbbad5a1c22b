# SPDX-License-Identifier: GPL-2.0
"""From the words that a logic analyser has decoded to the panel's writes.

No decoder knows of RS. A second one on that line, or RS in the place of MISO, supplies
it; so does the top bit of 9-bit words.
"""

from __future__ import annotations

from array import array
from collections import Counter
from typing import Iterable, Iterator, Mapping, Sequence

from ..bus import Write, from_nibbles, from_start_byte, from_start_bytes, is_start_byte
from ..chips.chip import Chip
from ..options import Options
from ..report import Failure, Report

WITH_RS = 'decode RS as well, as "man tinygram" shows'
MAX_WRITES = 1_000_000
# No register takes more; what follows is pixels.
MAX_OPERANDS = 64


class Stream:
    """One decoder's words. There may be millions, so they are not yet writes."""

    def __init__(self) -> None:
        self.values, self.lines = array("I"), array("I")
        # Where each transfer starts, if that is known
        self.starts = array("I")

    def open(self) -> None:
        if not self.starts or self.starts[-1] != len(self.values):
            self.starts.append(len(self.values))

    def add(self, line: int, *values: int) -> None:
        self.values.extend(values)
        self.lines.extend([line] * len(values))

    def transfers(self) -> Iterator[range]:
        edges = [0, *self.starts, len(self.values)]
        return (range(start, end) for start, end in zip(edges, edges[1:]) if start < end)

    def part(self, transfers: Iterable[range]) -> Stream:
        part = Stream()
        for transfer in transfers:
            part.open()
            part.values += self.values[transfer.start:transfer.stop]
            part.lines += self.lines[transfer.start:transfer.stop]
        return part

    def writes(self, places: Iterable[int]) -> list[Write]:
        return _limited(Write(False, self.values[at], self.lines[at]) for at in places)

    def is_level(self) -> bool:
        values = set(self.values)
        return values <= {0, 1} or values <= {0, 0xff}


def _limited(writes: Iterable[Write]) -> list[Write]:
    result = []
    for write in writes:
        result.append(write)
        if len(result) > MAX_WRITES:
            raise Failure(f"it has over {MAX_WRITES} words that may be settings, which is the "
                          "limit; cut it down to the start-up", write.line)
    return result


def without_pixels(words: Iterable[tuple[int, int, int]], chip: Chip) -> list[Write]:
    """Make writes of RS, value and line. Of pixels, the first few will do."""
    def kept() -> Iterator[Write]:
        run = 0
        for rs, value, line in words:
            run = run + 1 if rs else 0
            if run <= MAX_OPERANDS or chip.settings_in_ram:
                yield Write(bool(rs), value, line)

    return _limited(kept())


def _choose(devices: Mapping[str, int], likely: Sequence[str], options: Options,
            report: Report) -> str:
    """Return the panel among devices, each of which has its first line."""
    names = [name for name in devices if name in likely] or list(devices)
    if options.device:
        names = [name for name in devices if name.lower() == options.device.lower()]
    if len(names) != 1:
        raise Failure("say which device is the panel: " + " or ".join(
            f"--device '{name}'" for name in list(devices)[:16]))
    for name, line in devices.items():
        if name != names[0]:
            report.note(line, f"the traffic of {name} is left out, as the panel is {names[0]}")
    return names[0]


def from_i2c(streams: Mapping[int, Stream], chip: Chip, options: Options,
             report: Report) -> list[Write]:
    """Each transfer to an address opens with a control byte: Co in bit 7, and RS in bit 6."""
    def words(stream: Stream) -> Iterator[tuple[int, int, int]]:
        for transfer in stream.transfers():
            control = None
            for at in transfer:
                if control is None:
                    control = stream.values[at]
                else:
                    yield control & 0x40, stream.values[at], stream.lines[at]
                    control = None if control & 0x80 else control

    named = {f"{address:#04x}": stream for address, stream in streams.items() if stream.values}
    # Some analysers show the address with its R/W bit.
    likely = [f"{address << shift:#04x}" for address in chip.addresses for shift in (0, 1)]
    lines = {name: stream.lines[0] for name, stream in named.items()}
    return without_pixels(words(named[_choose(lines, likely, options, report)]),
                          chip) if named else []


def _with_rs(data: list[Stream], levels: Stream, chip: Chip) -> list[Write]:
    """Decoders have 8 lines each; the first has the low byte."""
    lengths = [len(stream.values) for stream in (levels, *data)]
    if max(lengths) - min(lengths) > 1 or len(data) > 2:
        raise Failure("the decoders disagree on the number of words; give them the same clock "
                      "and chip select")
    values = data[0].values if len(data) == 1 else [
        low | high << 8 for low, high in zip(data[0].values, data[1].values)]
    writes = without_pixels(zip(levels.values, values, data[0].lines), chip)
    return from_nibbles(writes) if chip.nibbles and max(values) < 16 else writes


def _by_start_byte(stream: Stream, chip: Chip, options: Options, report: Report) -> list[Write]:
    """The start byte has the chip's ID, so others may share its chip select."""
    def device(transfer: range) -> str:
        first = stream.values[transfer.start]
        return f"{first & ~3:#04x}" if is_start_byte(first) else "another device"

    devices: dict[str, int] = {}
    for transfer in stream.transfers():
        devices.setdefault(device(transfer), stream.lines[transfer.start])
    panel = _choose(devices, ("0x70", "0x74"), options, report)
    return _limited(write for transfer in stream.transfers() if device(transfer) == panel
                    for write in from_start_byte(stream.writes(
                        transfer[:1 + MAX_OPERANDS] if stream.values[transfer.start] & 2
                        else transfer)))


def _without_rs(stream: Stream, chip: Chip, options: Options, report: Report) -> list[Write]:
    values = stream.values
    opening = Counter(is_start_byte(values[transfer.start]) for transfer in stream.transfers()
                      if len(transfer) > 1)
    if chip.start_byte and opening[True] >= (1 if is_start_byte(values[0]) else 3):
        if len(stream.starts) > 1 or not chip.indexed:
            return _by_start_byte(stream, chip, options, report)
    if chip.start_byte and is_start_byte(values[0]):
        if chip.indexed:
            return from_start_bytes(values, lambda at: stream.writes(range(at, at + 3)))
        raise Failure("the ends of the transfers are needed; give the decoder the chip select, "
                      "and sigrok-cli -A spi=mosi-transfer")

    if 0xff < max(values) <= 0x1ff:
        return without_pixels(((value >> 8, value & 0xff, line)
                               for value, line in zip(values, stream.lines)), chip)
    if chip.indexed or max(values) > 0xff:
        raise Failure(f"nothing tells an index from a value; {WITH_RS}")

    pixels = chip.first_pixel(values)
    if pixels is not None and not options.force:
        line = stream.lines[pixels]
        raise Failure(f"pixels may follow, which look like commands; {WITH_RS}. If the start-up "
                      f"ends here, give --lines 1-{max(1, line - 1)}", line)
    return stream.writes(range(len(values)))


def from_decoders(streams: Mapping[str, Stream], chip: Chip, options: Options,
                  report: Report) -> list[Write]:
    """The streams are in the decoders' order. A device's second is named "DEVICE/WHAT"."""
    streams = {name: stream for name, stream in streams.items() if stream.values}
    serial = {name.partition("/")[0]: stream.lines[0] for name, stream in streams.items()
              if "/" not in name and not stream.is_level() and "parallel" not in name.lower()}
    if len(serial) > 1:
        panel = _choose(serial, (), options, report)
        streams = {name: stream for name, stream in streams.items()
                   if name.partition("/")[0] not in serial.keys() - {panel}}

    # A MISO that never changes is not RS.
    levels = [stream for name, stream in streams.items() if stream.is_level()
              and ("/" not in name or len(set(stream.values)) > 1)][-1:]
    data = [stream for name, stream in streams.items() if "/" not in name and stream not in levels]
    if data and levels:
        return _with_rs(data, levels[0], chip)
    if data[1:]:
        raise Failure("of several decoders, one must have RS alone")
    return _without_rs(data[0], chip, options, report) if data else []
