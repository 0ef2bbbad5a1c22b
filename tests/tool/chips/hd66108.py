# SPDX-License-Identifier: GPL-2.0
"""The HD66108's figures and sequences."""

from sequences import Figures, steps


def start_up(control, mode, pins, select=1):
    rows = " ".join(f"1={pin // 8:x} 2={y:x} 0={0x80 >> pin % 8:x}" for y, pin in enumerate(pins))
    return steps(f"40 0 3={control:x} 0.01 5={select:x} 4={mode:x} 0.01 {rows} "
                 f"3={control | 0x20:x} 20")


def random(rng):
    pins = list(range(132, 165))[::rng.choice((1, -1))][:32]
    waveform = rng.randrange(3)
    return start_up(0x18 | rng.randrange(3), rng.choice((0, 1, 2, 6)) << 2 | waveform, pins,
                    rng.choice((0x25, 0x27, 0x2b)))


def bonding(segments, commons, part):
    columns, lines = ((7, 90), (160, 120)) if part else ((0, 99), (164, 100))
    return "sim,columns = <%d %d>; sim,lines = <%d %d>;" % (
        *columns[::1 - 2 * segments], *lines[::1 - 2 * commons])


FIGURES = Figures(
    vendor="hit", random=random, wiring="i80-8", tuned_on="i80-8", indexed=True,
    modules={"hd66108 casio-z1": start_up(0x15, 0x01, [*range(31, -1, -1), *range(133, 165)])},
    captures={"i80-8": None}, bonding=bonding,
    # A command 00 with one parameter is a delay to panel-mipi-dbi.
    unspellable=("mipi_firmware",),
    loss=("cmd(0x04); dat(0x01);\ncmd(0x03); dat(0x07);", "FCR: hit,duty has no value"))
