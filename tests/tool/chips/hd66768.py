# SPDX-License-Identifier: GPL-2.0
"""The HD66768's figures and sequences."""

from sequences import Figures, pairs, steps


def random(rng):
    bits, pick = rng.getrandbits, rng.choice
    duty = rng.randrange(3, 11)
    palette = sorted(rng.randrange(26) for _ in range(16))
    return steps(
        f"00=1 0.05 01={bits(3) << 8 | duty:x} 02={pick((0, 0x30c, 0x306)) if duty != 6 else 0:x} "
        f"04={0x2080 | rng.randrange(4) << 8 | bits(7):x} 05={pick((0, 1, 2)) << 14 | 0x30:x} "
        f"0b={bits(10) & 0x30f:x} 0c={pick((3, 7)):x} "
        f"14={min(8 * duty + 7, 83) - rng.randrange(12) << 8:x} {pairs(0x30, palette)} "
        f"03={rng.randrange(4) << 11 | pick((0, 2)) << 8 | bits(3) << 5 | rng.randint(1, 7) << 2:x}"
        f" 0.1 07={bits(1) << 2 | 3:x}")


FIGURES = Figures(
    vendor="hit", random=random, wiring="spi3", tuned_on="spi4", indexed=True, words=True,
    colour=True, voltages=("vlps_mv", "v1_mv"), captures={"spi4": None},
    loss=("wr_reg(0x0c, 3);\nwr_reg(0x04, 0x0140);", "R04h: VRON = 0"))
