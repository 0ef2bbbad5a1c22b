# SPDX-License-Identifier: GPL-2.0
"""Start-up sequences: real modules' values, and random ones that the drivers allow.

A step is a command with its parameters, or a float for a pause in seconds.
"""

import re

INDEXED_16 = ("hd66768", "hd66770", "ili9325", "ili9325d")


def steps(text):
    """Read "81=20 af 0.2": commands in hex, with a parameter, and pauses."""
    return [float(word) if "." in word else tuple(int(part, 16) for part in word.split("="))
            for word in text.split()]


def on_the_bus(chip, sequence):
    """Return (RS, byte) and pauses, as on an 8-bit bus."""
    writes = []
    for step in sequence:
        if isinstance(step, float):
            writes.append(step)
        elif chip in INDEXED_16:
            writes += [(0, 0), (0, step[0]), (1, step[1] >> 8), (1, step[1] & 0xff)]
        else:
            writes += [(int(chip == "hd66108" and i > 0), byte) for i, byte in enumerate(step)]
    return writes


def pairs(first, values):
    return " ".join(f"{first + i // 2:x}={values[i + 1] << 8 | values[i]:x}"
                    for i in range(0, len(values), 2))


def hd66770(registers, display=0):
    regulator = int(re.search(r"\b0d=(\w+)", registers)[1], 16)
    return steps(f"00=1 0.05 {registers} 0a=100 0.1 0a=101 0.1 0a=102 0.1 0a=106 0.1 0a=107 0.2 "
                 f"0d={regulator | 0x10:x} 0a=101 0.4 07={display | 1:x} 0.2 07={display | 0x21:x} "
                 f"0a=100 0.2 07={display | 0x23:x} 0.2 07={display | 0x33:x}")


def random_hd66770(rng):
    bits, pick = rng.getrandbits, rng.choice
    lines, negative_vcom = rng.randrange(2, 22), bits(1)
    start = rng.randrange(8)
    waveform = pick((0x400, 0xc00)) | pick((0, 0x300 | bits(6)))
    return hd66770(
        f"01={bits(2) << 8 | lines:x} 02={waveform:x} "
        f"03={rng.randint(1, 5) << 11 | bits(6) << 5 | rng.randint(1, 7) << 2:x} "
        f"04={bits(16) & 0x9f1f:x} 0b={bits(16) & (0xf30f if negative_vcom else 0xff0f):x} "
        f"0c={bits(3):x} 0d={bits(12) & 0xf0f:x} 0e={negative_vcom << 13 | bits(13) & 0x1f1f:x} "
        f"0f={rng.randrange(6):x} 14={rng.randint(start + 8, 8 * lines + 7) << 8 | start:x} "
        f"{pairs(0x30, [bits(3) for _ in range(16)])} 3f={bits(2):x}", bits(13) & 0x180c)


def random_hd66768(rng):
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


def grays(rng):
    mode = rng.getrandbits(3)
    top = (9, 9, 12, 15)[mode & 3]
    widths = sorted(rng.randint(0, top) for _ in range(16))
    return f"{0x90 | mode:x} " + " ".join(
        f"{0x88 + i:x}={widths[2 * i + 1] << 4 | widths[2 * i]:x}" for i in range(8))


def random_nju6680(rng, own=""):
    bits, pick = rng.getrandbits, rng.choice
    duty = pick((128, 96, 65, 33))
    return steps(
        f"ae {own} 48={duty:x} 44={rng.randint(0, 128 - duty):x} {0xa0 | bits(1):x} "
        f"{0xc0 | bits(4):x} {0xa6 | bits(1):x} {pick(('e4', '4c=5', '4c=11'))} ab 66 "
        f"{rng.randint(0x23, 0x26):x} 81={bits(6):x} {0x50 | bits(3):x} {grays(rng)} "
        "2c 0.2 2e 0.2 2f 0.01 af")


def random_st7541(rng):
    return random_nju6680(rng, f"38={rng.getrandbits(8) & 0xf4:x} {rng.choice(('', 'f7=1a f3=d'))}")


def random_hd66741(rng):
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


def hd66108(control, mode, pins, select=1):
    rows = " ".join(f"1={pin // 8:x} 2={y:x} 0={0x80 >> pin % 8:x}" for y, pin in enumerate(pins))
    return steps(f"40 0 3={control:x} 0.01 5={select:x} 4={mode:x} 0.01 {rows} "
                 f"3={control | 0x20:x} 20")


def random_hd66108(rng):
    pins = list(range(132, 165))[::rng.choice((1, -1))][:32]
    waveform = rng.randrange(3)
    return hd66108(0x18 | rng.randrange(3), rng.choice((0, 1, 2, 6)) << 2 | waveform, pins,
                   rng.choice((0x25, 0x27, 0x2b)))


def ili9325(scan, power, gamma, last="07=133"):
    one, two, three, four, vcm = power.split()
    return steps(f"{scan} 10=0 11=7 12=0 13=0 0.2 10={one} 11={two} 0.05 12={three} 0.05 13={four} "
                 f"29={vcm} 0.08 " + " ".join(f"{index}={value}" for index, value in zip(
                     "30 31 32 35 36 37 38 39 3c 3d".split(), gamma.split())) + f" {last}")


def random_ili9325(rng):
    bits, pick = rng.getrandbits, rng.choice
    lines, front = pick((39, 29, 19)), rng.randint(2, 14)
    return ili9325(
        f"e7={bits(16):x} 01={bits(11) & 0x500:x} 02={pick((0x400, 0x700)):x} "
        f"03={bits(1) << 12 | 0x30:x} 08={front << 8 | rng.randint(2, 16 - front):x} "
        f"2b={rng.randrange(8, 15):x} "
        f"60={bits(1) << 15 | lines << 8 | rng.randint(0, 39 - lines):x} "
        f"61={bits(1):x} 90={bits(9) & 0x10f | 0x10:x} 92={bits(3) << 8:x}",
        f"{0x1080 | bits(3) << 8 | rng.randint(1, 7) << 4:x} "
        f"{rng.randint(2, 6) << 8 | bits(2) << 4 | pick((0, 1, 5, 7)):x} "
        f"{bits(1) << 7 | 0x10 | rng.randint(1, 15):x} {bits(5) << 8:x} {bits(6):x}",
        " ".join(f"{bits(13) & (0x1f0f if i % 5 == 4 else 0x707):x}" for i in range(10)))


RANDOM = {"hd66108": random_hd66108, "hd66741": random_hd66741, "hd66768": random_hd66768,
          "hd66770": random_hd66770, "ili9325": random_ili9325, "nju6680": random_nju6680,
          "st7541": random_st7541}

MODULES = {
    "hd66770 ms7290cp01": hd66770(
        "01=314 02=700 03=804 04=8000 0b=4000 0c=2 0d=2 0e=2b0f 30=0 31=0 32=0 33=0 34=7 35=0 "
        "36=707 37=3"),
    "hd66108 casio-z1": hd66108(0x15, 0x01, [*range(31, -1, -1), *range(133, 165)]),
    "ili9325 hy28b": ili9325(
        "e7=10 00=1 01=100 02=700 03=1030 08=207 0c=1 2b=e 60=a700 61=1 90=10 92=0 93=3 98=0",
        "1590 227 9c 1900 23", "7 707 6 704 1f04 4 0 706 701 f"),
    "ili9325d hy28b-2017": ili9325(
        "e5=78f0 01=100 02=700 03=1030 08=207 2b=d 60=a700 61=1 90=10 92=600",
        "1090 227 1f 1500 27", "0 707 307 200 8 4 0 707 2 1d04"),
    "ili9325 adafruit": ili9325(
        "00=1 0.05 01=100 02=700 03=1030 08=202 60=a700 61=3 90=10 92=0 93=3 98=0",
        "1690 227 1a 1800 2a", "0 0 0 206 808 7 201 0 0 0"),
    "ili9325 fbtft": ili9325(
        "e3=3008 e7=12 ef=1231 01=100 02=700 03=30 08=207 2b=c 60=a700 61=1 90=10 92=600",
        "1690 223 d 1200 a", "0 506 104 207 f 306 102 707 702 1604"),
    # Firmware for its siblings, with 15 PWM steps
    "nju6680 sibling": steps(
        "ae 48=80 a1 c8 ab 66 27 81=14 57 93 88=0 89=0 8a=aa 8b=aa 8c=dd 8d=dd 8e=ff 8f=ff "
        "2c 0.2 2e 0.2 2f 0.01 af"),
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
