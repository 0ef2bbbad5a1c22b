# SPDX-License-Identifier: GPL-2.0
"""The HD66741's figures and sequences."""

from sequences import SIGROK_SPI, Figures, steps


def random(rng):
    bits = rng.getrandbits
    centre, contrast = bits(1), rng.randrange(24, 56)
    lines = rng.randrange(3, 8 if centre else 10)
    waveform, count = bits(1), rng.choice((10, 12, 16))     # 11, 13 or 17 lines, with EOR
    return steps(" ".join(f"{code:x}" for code in (
        0x04 | bits(2), 0x14 | rng.randint(1, 2), 0x18 | rng.randrange(2, 6),
        0x20 | contrast >> 5 << 2, 0x38 | centre << 1 | lines >> 3,
        0x70 | bits(1) << 1 | waveform, 0x78 | waveform * (4 | count >> 3),
        0x10 | contrast >> 3 & 3, 0x18 | contrast & 7, 0x23 | bits(1) << 2, 0x38 | lines & 7,
        0x78 | waveform * (count & 7), 0x0c)) + " 0.1 34")


FIGURES = Figures(
    vendor="hit", random=random, wiring="spi", tuned_on="spi", voltages=("vlcd_mv", "v1_mv"),
    captures={"m68-4": "", "spi": f"{SIGROK_SPI} -A spi=mosi-transfer"},
    loss=("cmd(0x0c); cmd(0x14);\ncmd(0x3d);", "no property gives CN = 2"))
