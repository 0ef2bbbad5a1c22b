# SPDX-License-Identifier: GPL-2.0
"""The ST7541's figures and sequences."""

from sequences import Figures, steps

from . import nju6680


def random(rng):
    return nju6680.random(rng, f"38={rng.getrandbits(8) & 0xf4:x} {rng.choice(('', 'f7=1a f3=d'))}")


MODULES = {
    "st7541 eastrising": steps(
        "38=54 ab 66 57 48=80 27 81=1d 2c 0.2 2e 0.2 2f 0.2 93 "
        "88=0 89=0 8a=dd 8b=dd 8c=aa 8d=aa 8e=ff 8f=ff c8 af"),
    "st7541 longhorn": steps(
        "38=54 ab 66 57 48=80 27 81=1d 2c 0.2 2e 0.2 2f 0.2 93 "
        "88=0 89=0 8a=dd 8b=dd 8c=aa 8d=aa 8e=ff 8f=ff a1 c8 af"),
    "st7541 wolf": steps(
        "c8 a1 40=0 44=0 48=80 ab 27 81=20 57 38=4 2e 0.01 2f 66 97 "
        "88=0 89=0 8a=99 8b=99 8c=cc 8d=cc 8e=ff 8f=ff af"),
}

FIGURES = Figures(
    vendor="sitronix", random=random, wiring="spi3", tuned_on="spi4",
    voltages=("vout_mv", "v0_mv"), modules=MODULES,
    # Without 0xee or 0xef, the one's code is the other's too.
    also_takes=("nju6680",))
