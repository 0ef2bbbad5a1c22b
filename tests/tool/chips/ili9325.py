# SPDX-License-Identifier: GPL-2.0
"""The ILI9325's figures and sequences."""

from sequences import Figures, steps


def start_up(scan, power, gamma, last="07=133"):
    one, two, three, four, vcm = power.split()
    return steps(f"{scan} 10=0 11=7 12=0 13=0 0.2 10={one} 11={two} 0.05 12={three} 0.05 13={four} "
                 f"29={vcm} 0.08 " + " ".join(f"{index}={value}" for index, value in zip(
                     "30 31 32 35 36 37 38 39 3c 3d".split(), gamma.split())) + f" {last}")


def random(rng):
    bits, pick = rng.getrandbits, rng.choice
    lines, front = pick((39, 29, 19)), rng.randint(2, 14)
    return start_up(
        f"e7={bits(16):x} 01={bits(11) & 0x500:x} 02={pick((0x400, 0x700)):x} "
        f"03={bits(1) << 12 | 0x30:x} 08={front << 8 | rng.randint(2, 16 - front):x} "
        f"2b={rng.randrange(8, 15):x} "
        f"60={bits(1) << 15 | lines << 8 | rng.randint(0, 39 - lines):x} "
        f"61={bits(1):x} 90={bits(9) & 0x10f | 0x10:x} 92={bits(3) << 8:x}",
        f"{0x1080 | bits(3) << 8 | rng.randint(1, 7) << 4:x} "
        f"{rng.randint(2, 6) << 8 | bits(2) << 4 | pick((0, 1, 5, 7)):x} "
        f"{bits(1) << 7 | 0x10 | rng.randint(1, 15):x} {bits(5) << 8:x} {bits(6):x}",
        " ".join(f"{bits(13) & (0x1f0f if i % 5 == 4 else 0x707):x}" for i in range(10)))


MODULES = {
    "ili9325 hy28b": start_up(
        "e7=10 00=1 01=100 02=700 03=1030 08=207 0c=1 2b=e 60=a700 61=1 90=10 92=0 93=3 98=0",
        "1590 227 9c 1900 23", "7 707 6 704 1f04 4 0 706 701 f"),
    "ili9325d hy28b-2017": start_up(
        "e5=78f0 01=100 02=700 03=1030 08=207 2b=d 60=a700 61=1 90=10 92=600",
        "1090 227 1f 1500 27", "0 707 307 200 8 4 0 707 2 1d04"),
    "ili9325 adafruit": start_up(
        "00=1 0.05 01=100 02=700 03=1030 08=202 60=a700 61=3 90=10 92=0 93=3 98=0",
        "1690 227 1a 1800 2a", "0 0 0 206 808 7 201 0 0 0"),
    "ili9325 fbtft": start_up(
        "e3=3008 e7=12 ef=1231 01=100 02=700 03=30 08=207 2b=c 60=a700 61=1 90=10 92=600",
        "1690 223 d 1200 a", "0 506 104 207 f 306 102 707 702 1604"),
}

FIGURES = Figures(
    vendor="ilitek", random=random, wiring="spi", tuned_on="spi", indexed=True, words=True,
    colour=True, modules=MODULES, levels=("vgh_mv", "vgl_mv", "vcomh_mv", "vcoml_mv"))
