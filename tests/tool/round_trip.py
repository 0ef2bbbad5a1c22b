# SPDX-License-Identifier: GPL-2.0
"""Play a sequence into a model, import it, run the driver with the result, and compare.

ROUND_TRIPS is the number of random settings for each chip.
"""

import os
import random
import re
import subprocess

import spellings
from chips import CHIPS, MODULES, chip_of
from harness import SCRATCH, TOP, compile_board, each, guest, imports, parse, same

BY_HAND = """
    &panel { status = "disabled"; };
    &vcc { regulator-always-on; };
    &vci { regulator-always-on; };
"""

# What the simulator counts, and where and how a program draws. On the HD66108, driven_lines
# counts a row that the sequences leave to the noise in the RAM, and that the driver clears.
NO_SETTINGS = set("""
    backlight backlight_ns backlight_ons power_ups resets reset_ns dc_ns look driven_lines
    AD HSA HEA VSA VEA HWM VLE IDX SS2 SE2 address sw page column start_line
    register x_address y_address increment
    R00 R03 R0C R20 R21 R50 R51 R61 RIM
""".split())
# The driver does these as it converts the picture.
CONVERTED = {"negative-glass": {"REV": "1", "reverse": "on"}, "bgr": {"BGR": "1"}}


def settings(state):
    result = {key: value for key, value in state.items()
              if key not in NO_SETTINGS and key not in ("REV", "reverse", "BGR")}
    if state.get("SE1") == "255":       # as far as the scan goes
        result["SE1"] = str(8 * int(state["NL"]) + 7)
    if state.get("waveform") in ("A", "B"):
        for unused in "counting_lines", "eor":
            result.pop(unused, None)
    return result


def run_driver(chip, wiring, dts, variant=""):
    guest.board(compile_board(f"{chip}-{wiring}", f"&panel {{\n{dts}}}; {variant}"))
    assert guest.find("/dev/fb*"), guest.check()[1]
    guest.draw(b"\xff" * 4)
    return guest.state()


def go_round(part, sequence, spelling):
    chip = chip_of(part)
    variant = f'&chip {{ sim,variant = "{part}"; }};' * (part != chip)
    guest.board(compile_board(f"{chip}-i80-8", BY_HAND + variant))
    played = guest.play(spellings.on_the_bus(chip, sequence))
    same(played["display"], "on")

    result = imports(part, spelling(chip, sequence), "--explain", "--vci", "3")
    for flag, states in CONVERTED.items():
        same(any(name.endswith(f",{flag}") for name in result.properties),
             bool(states.items() & played.items()))
    volts = re.findall(r"(?m)^//   (\w+) = (\S+) V$", result.out)
    same({*CHIPS[chip].voltages[1:], *CHIPS[chip].levels} -
         {f"{name.lower()}_mv" for name, _ in volts}, set())
    for name, level in volts:
        model = int(played[f"{name.lower()}_mv"])
        assert abs(1000 * float(level) - model) < 12, f"{name} is {level} V, not {model} mV"
    theirs = settings(played)
    ours = settings(run_driver(chip, CHIPS[chip].wiring, result.out, variant))
    if "the other way round" in result.err:
        theirs["light_gray"], theirs["dark_gray"] = theirs["dark_gray"], theirs["light_gray"]
    if "the driver sets PON" in result.err:
        theirs = {key: value for key, value in theirs.items() if key not in ("PON", "R12")}
    differences = {key: (value, ours[key]) for key, value in theirs.items() if ours[key] != value}
    assert len(theirs) > 10 and not differences, f"{differences} with\n{result.out}{result.err}"


@each(MODULES)
def real_module(name, sequence):
    go_round(name.split()[0], sequence, spellings.c_calls)


@each({f"{chip} {seed}": seed for chip in CHIPS
       for seed in range(int(os.environ.get("ROUND_TRIPS", 1)))})
def random_settings(name, seed):
    chip, rng = name.split()[0], random.Random(name)
    go_round(chip, CHIPS[chip].random(rng), rng.choice(spellings.for_chip(chip)))


def through_sigrok(chip, trace, decoders):
    """sigrok is slow, so it gets few pixels. Without decoders, do as import says of a VCD file."""
    lines = trace.splitlines(keepends=True)
    long = [line for line in lines if len(line) > 300]
    trace = b"".join(line for line in lines if len(line) <= 300 or line is long[0])
    vcd = subprocess.run([TOP / "scripts/trace2vcd"], input=trace, stdout=subprocess.PIPE,
                         check=True).stdout
    command = re.search(r'"(sigrok-cli .*) >capture.csv"', imports(chip, vcd).err)[1]
    if decoders:
        command = f"sigrok-cli -I vcd:compress=100 -i FILE {decoders}"
    return subprocess.run([SCRATCH / "input" if word == "FILE" else word
                           for word in command.split()], stdout=subprocess.PIPE, check=True).stdout


@each({f"{chip}-{wiring}": decoders for chip, figures in CHIPS.items()
       for wiring, decoders in figures.captures.items()})
def capture(board, decoders):
    """The driver's own traffic, with pixels and a power-off, gives its properties back."""
    chip, wiring = board.split("-", 1)
    sequence = CHIPS[chip].random(random.Random(board))
    first = imports(chip, spellings.c_calls(chip, sequence)).out
    run_driver(chip, wiring, first)
    guest.write("/sys/class/graphics/fb*/blank", b"4")
    trace = guest.read("/sys/kernel/debug/gram-sim/0/trace")

    expected = {name: value for name, value in parse(first).items()
                if name.partition(",")[2] not in CONVERTED}
    same(imports(chip, trace).properties, expected)
    if decoders is not None:
        same(imports(chip, through_sigrok(chip, trace, decoders)).properties, expected)
