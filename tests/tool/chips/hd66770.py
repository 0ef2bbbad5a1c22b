# SPDX-License-Identifier: GPL-2.0
"""The HD66770's figures and sequences."""

import re

from sequences import Figures, pairs, steps


def start_up(registers, display=0):
    regulator = int(re.search(r"\b0d=(\w+)", registers)[1], 16)
    return steps(f"00=1 0.05 {registers} 0a=100 0.1 0a=101 0.1 0a=102 0.1 0a=106 0.1 0a=107 0.2 "
                 f"0d={regulator | 0x10:x} 0a=101 0.4 07={display | 1:x} 0.2 07={display | 0x21:x} "
                 f"0a=100 0.2 07={display | 0x23:x} 0.2 07={display | 0x33:x}")


def random(rng):
    bits, pick = rng.getrandbits, rng.choice
    lines, negative_vcom = rng.randrange(2, 22), bits(1)
    start = rng.randrange(8)
    waveform = pick((0x400, 0xc00)) | pick((0, 0x300 | bits(6)))
    return start_up(
        f"01={bits(2) << 8 | lines:x} 02={waveform:x} "
        f"03={rng.randint(1, 5) << 11 | bits(6) << 5 | rng.randint(1, 7) << 2:x} "
        f"04={bits(16) & 0x9f1f:x} 0b={bits(16) & (0xf30f if negative_vcom else 0xff0f):x} "
        f"0c={bits(3):x} 0d={bits(12) & 0xf0f:x} 0e={negative_vcom << 13 | bits(13) & 0x1f1f:x} "
        f"0f={rng.randrange(6):x} 14={rng.randint(start + 8, 8 * lines + 7) << 8 | start:x} "
        f"{pairs(0x30, [bits(3) for _ in range(16)])} 3f={bits(2):x}", bits(13) & 0x180c)


FIGURES = Figures(
    vendor="hit", random=random, wiring="spi", tuned_on="spi", indexed=True, words=True,
    colour=True, captures={"spi": None},
    modules={"hd66770 ms7290cp01": start_up(
        "01=314 02=700 03=804 04=8000 0b=4000 0c=2 0d=2 0e=2b0f 30=0 31=0 32=0 33=0 34=7 35=0 "
        "36=707 37=3")},
    loss=("wr_reg(0x0d, 0x12);\nwr_reg(0x05, 0x0033);", "R05h: no property gives LG = 3"))
