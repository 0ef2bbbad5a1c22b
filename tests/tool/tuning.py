# SPDX-License-Identifier: GPL-2.0
"""Answer tune from the simulated glass; one pass must make the picture right.

BONDINGS is the number of ways to bond and mount each chip's glass; 128 are all.
"""

import itertools
import os
import random
import re
import signal

from chips import CHIPS
from harness import SCRATCH, case, compile_board, each, guest, has, parse, same

BOARDS = {chip: f"{chip}-{figures.tuned_on}" for chip, figures in CHIPS.items()}
DEVICE = "/sys/class/drm/card?/device"
UP, DOWN, RIGHT, LEFT = (f"\x1b[{letter}" for letter in "ABCD")
WHITE, BLACK, RED = b"\xff\xff\xff", b"\0\0\0", b"\xff\0\0"
LETTER = ["####", "#   ", "### ", "#   ", "#   "]


def look(turns=0):
    """Return the rows of dots that someone sees who has turned the glass clockwise."""
    _, size, _, data = guest.read("/sys/kernel/debug/gram-sim/0/glass").split(b"\n", 3)
    width = int(size.split()[0])
    dots = re.findall(b"...", data, re.DOTALL)
    rows = [dots[at:at + width] for at in range(0, len(dots), width)]
    for _ in range(turns):
        rows = [list(row) for row in zip(*rows[::-1])]
    return rows


def ring(rows, inset):
    inner = [row[inset:len(row) - inset] for row in rows[inset:len(rows) - inset]]
    return {*inner[0], *inner[-1], *(row[0] for row in inner), *(row[-1] for row in inner)}


def is_letter(rows):
    """Whether the top left quarter, inside the border, holds an upright F and no more"""
    quarter = [row[1:len(row) // 2] for row in rows[1:len(rows) // 2]]
    ink = [(x, y) for y, row in enumerate(quarter) for x, dot in enumerate(row) if dot != WHITE]
    if not ink:
        return False
    left, top = min(x for x, _ in ink), min(y for _, y in ink)
    unit = (max(y for _, y in ink) - top + 1) // 5
    return set(ink) == {(left + x, top + y) for x in range(4 * unit) for y in range(5 * unit)
                        if LETTER[y // unit][x // unit] == "#"}


def find_letter(rows):
    """Return its corner, and where its arms point."""
    for (down, vertical), (right, horizontal) in itertools.product(enumerate(("top", "bottom")),
                                                                   enumerate(("left", "right"))):
        view = [row[::1 - 2 * right] for row in rows[::1 - 2 * down]]
        if is_letter(view):
            return f"{vertical} {horizontal}", "left" if right else "right"
        if is_letter(list(zip(*view))):
            return f"{vertical} {horizontal}", "up" if down else "down"
    raise AssertionError("there is no F")


def band_lines(rows):
    dots = [dot for row in rows for dot in row]
    across = len(set(rows[0])) == 1
    return min(dots.count(WHITE), dots.count(BLACK)) // (len(rows[0]) if across else len(rows))


def answer(question, rows):
    if "border" in question:
        outer, inner = ring(rows, 0), ring(rows, 1)
        return "yes" if len(outer) == len(inner) == 1 and outer != inner else "no, a side"
    if "dark or light" in question:
        return "dark" if rows[1][1] == WHITE else "light"
    if "corner" in question or "arms" in question:
        return find_letter(rows)["arms" in question]
    if "colour is the bar" in question:
        return "red" if any(RED in row for row in rows) else "blue"
    has(question, "should now be")
    assert is_letter(rows)
    return "it is"


def converse(turns, contrast_keys=(), *options):
    guest.start("tune", *options)
    shown = guest.press()
    while shown.endswith("> "):
        if re.search(r"contrast \d+ of \d+ +> $", shown):
            for key in contrast_keys:
                guest.press(key)
            shown = guest.press("\r")
        elif re.search(r"edge \d of 4.*> $", shown):
            while not (lines := band_lines(look())):
                guest.press(UP)
            for _ in range(lines - 1):
                guest.press(LEFT)
            shown = guest.press("\r")
        else:
            question = " ".join(re.split(r"\n\r\n", shown)[-1].split("  1  ")[0].split())
            shown = guest.press(re.search(rf"(\d)  {answer(question, look(turns))}", shown)[1])
    status, out, restored = guest.finish()
    assert status == 0 and restored, shown
    return out, shown


def assert_right(chip, turns, changes):
    """A picture without any symmetry fills the glass, dot for dot."""
    width, height = map(int, guest.read("/sys/class/drm/card*-*/modes").split(b"x"))
    rng = random.Random(1)
    colours = (WHITE, BLACK, RED) if CHIPS[chip].colour else (WHITE, BLACK)
    picture = [rng.choices(colours, k=width) for _ in range(height)]
    pitch = int(guest.read("/sys/class/graphics/fb*/stride"))
    guest.draw(b"".join(b"".join(dot[::-1] + b"\0" for dot in row).ljust(pitch, b"\0")
                        for row in picture))
    rows = look(turns)
    same((len(rows[0]), len(rows)), (width, height))
    wrong = [(x, y, dot, picture[y][x]) for y, row in enumerate(rows) for x, dot in enumerate(row)
             if dot != picture[y][x]]
    assert not wrong, f"{len(wrong)} dots are wrong, from {wrong[0]}, after\n{changes}"


def bonding(chip, segments, commons, negative, bgr, part):
    text = CHIPS[chip].bonding(segments, commons, part)
    return f"&chip {{ {text} {'sim,negative;' * negative} {'sim,bgr;' * bgr} }};"


def ways():
    for number, chip in enumerate(BOARDS):
        every = list(itertools.product((0, 1), (0, 1), (0, 1), (0, 1)[:1 + CHIPS[chip].colour],
                                       (0, 1), range(4)))
        random.Random(chip).shuffle(every)
        # The first is wrong in several ways; on every other chip it shows a part of the RAM.
        first = next(way for way in every if way[4] != number % 2 and sum(way[:3]) > 1)
        every.sort(key=lambda way: way != first)
        for way in every[:int(os.environ.get("BONDINGS", 1))]:
            yield f"{chip} {''.join(map(str, way))}", way


@each(dict(ways()))
def one_pass(name, way):
    """The node, too, starts with guesses that may be wrong. A contrast keeps its voltage."""
    chip, rng = name.split()[0], random.Random(name)
    flags = ["reverse-segments", "reverse-commons", "negative-glass"] + ["bgr"] * CHIPS[chip].colour
    guesses = "".join(f"{CHIPS[chip].vendor},{flag};" for flag in flags if rng.random() < 0.3)
    guesses += f"rotation = <{rng.randrange(4) * 90}>;"
    board = f"{bonding(chip, *way[:5])} &panel {{ {guesses} }};"

    guest.board(compile_board(BOARDS[chip], board))
    voltages = CHIPS[chip].voltages
    start = voltages and int(guest.read(f"{DEVICE}/contrast"))
    changes, _ = converse(way[5], (DOWN, LEFT, DOWN, UP))
    guest.draw(b"\0")
    tuned = guest.state()

    guest.board(compile_board(BOARDS[chip], f"{board} &panel {{\n{changes}}};"))
    assert_right(chip, way[5], changes)
    if voltages:
        same(int(tuned["contrast"]), start - 2)
        state = guest.state()
        for key in "contrast", "bias", "duty", *voltages:
            same((key, state[key]), (key, tuned[key]))


@case
def corrects_the_line_in_config_txt():
    config = SCRATCH / "config.txt"
    text = ("dtoverlay=nju6680-spi,spi0-1,rotate=90\n#dtoverlay=nju6680-spi\n"
            "dtoverlay=nju6680-spi,dc-gpio=24,rotate=90\ndtparam=negative-glass,speed=1000000\n")
    config.write_text(text)
    guest.board(compile_board("nju6680-spi4", "&panel { rotation = <90>; njr,negative-glass; };"
                              "&chip { sim,segments-reversed; };"))
    out, shown = converse(0, (), "--config", str(config))
    same(out, "dtoverlay=nju6680-spi,dc-gpio=24\n"
         "dtparam=speed=1000000,reverse-segments,rotation=0\n")
    has(shown, "Replace lines 3, 4 of")
    same(config.read_text(), text)


@case
def a_right_picture_needs_nothing():
    guest.board(compile_board("hd66741-spi"))
    out, shown = converse(0)
    same(out, "")
    has(shown, "right as it is")


@case
def more_glass_gives_all_dots():
    guest.board(compile_board("hd66741-spi",
                              "&panel { panel-timing { hactive = <64>; vactive = <32>; }; };"))
    guest.start("tune")
    for key in "", "\r", "3", "1", "1", "1":
        guest.press(key)
    has(guest.press("1"), "Run tune again")
    changes = parse(guest.finish()[1])
    same((changes["hactive"], changes["vactive"]), ("<128>", "<80>"))


@each({"ctrl-c": "\3", "hup": signal.SIGHUP})
def interrupted(name, how):
    guest.board(compile_board("hd66741-spi"))
    guest.draw(random.Random(0).randbytes(128 * 80 * 4))
    before = look(), guest.state()["contrast"]

    guest.start("tune")
    for key in "", DOWN, DOWN, "\r":
        guest.press(key)
    assert look() != before[0] and guest.state()["contrast"] != before[1]
    if isinstance(how, str):
        has(guest.press(how), "Interrupted")
    same(guest.finish(0 if isinstance(how, str) else how),
         (130 if isinstance(how, str) else 128 + how, "", True))
    guest.wait()
    same((look(), guest.state()["contrast"]), before)


@case
def two_displays_need_a_choice():
    guest.board(compile_board("hd66741-spi", '#include "second-panel.dtsi"'))
    guest.start("tune")
    has(guest.press(), r"--device: .*spi\d+\.0 \(HD66741\)")
    same(guest.finish()[0], 1)
    guest.start("tune", "--device", "nju6680")
    has(guest.press(), "Tuning the NJU6680")
    has(guest.press("q"), "Interrupted")
    same(guest.finish(), (130, "", True))
