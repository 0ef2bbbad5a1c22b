# SPDX-License-Identifier: GPL-2.0
"""The NJU6680's figures and sequences."""

from sequences import SIGROK_SPI, Figures, steps


def grays(rng):
    mode = rng.getrandbits(3)
    top = (9, 9, 12, 15)[mode & 3]
    widths = sorted(rng.randint(0, top) for _ in range(16))
    return f"{0x90 | mode:x} " + " ".join(
        f"{0x88 + i:x}={widths[2 * i + 1] << 4 | widths[2 * i]:x}" for i in range(8))


def random(rng, own=""):
    bits, pick = rng.getrandbits, rng.choice
    duty = pick((128, 96, 65, 33))
    return steps(
        f"ae {own} 48={duty:x} 44={rng.randint(0, 128 - duty):x} {0xa0 | bits(1):x} "
        f"{0xc0 | bits(4):x} {0xa6 | bits(1):x} {pick(('e4', '4c=5', '4c=11'))} ab 66 "
        f"{rng.randint(0x23, 0x26):x} 81={bits(6):x} {0x50 | bits(3):x} {grays(rng)} "
        "2c 0.2 2e 0.2 2f 0.01 af")


MODULES = {
    # Firmware for its siblings, with 15 PWM steps
    "nju6680 sibling": steps(
        "ae 48=80 a1 c8 ab 66 27 81=14 57 93 88=0 89=0 8a=aa 8b=aa 8c=dd 8d=dd 8e=ff 8f=ff "
        "2c 0.2 2e 0.2 2f 0.01 af"),
}

FIGURES = Figures(
    vendor="njr", random=random, wiring="spi4", tuned_on="spi4", voltages=("vout_mv", "v0_mv"),
    modules=MODULES,
    captures={"spi3": "", "spi4": f"{SIGROK_SPI}:miso=RS -A spi=miso-data:mosi-data"},
    loss=("cmd(0xab); cmd(0x66); cmd(0x26); cmd(0x2f);\ncmd(0xa5);\ncmd(0xaf);",
          "no property gives all dots on"))
