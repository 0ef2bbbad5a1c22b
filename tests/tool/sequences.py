# SPDX-License-Identifier: GPL-2.0
"""How a file in chips/ writes down its figures and its start-up sequences.

A step is a command with its parameters, or a float for a pause in seconds.
"""

from typing import Callable, NamedTuple

SIGROK_SPI = "-P spi:clk=SCK:mosi=MOSI:cs=CS"


def bonding(segments, commons, part):
    return ("sim,segments = <5 90>; sim,commons = <11 52>;" * part
            + "sim,segments-reversed;" * segments + "sim,commons-reversed;" * commons)


class Figures(NamedTuple):
    vendor: str
    # Makes a start-up that the driver allows, from a random.Random
    random: Callable
    # The wirings on which the driver runs with what import gave, and with tune
    wiring: str
    tuned_on: str
    # Real modules' start-ups, by "PART NAME"
    modules: dict = {}
    # A parameter goes with RS high; and it has 16 bits.
    indexed: bool = False
    words: bool = False
    colour: bool = False
    # The model's keys that a contrast must keep, if the chip has one
    voltages: tuple = ()
    # Others that --explain must give as the model does
    levels: tuple = ()
    # The wirings whose traffic is imported, with sigrok's decoders, "" for its samples, or None
    captures: dict = {}
    # The model's properties for glass that is reversed, or on a part of the pins
    bonding: Callable = bonding
    # Code whose line 2 sets what no property gives, and the warning
    loss: tuple = ()
    # Other chips whose code is also its own, and spellings that cannot hold its own
    also_takes: tuple = ()
    unspellable: tuple = ()


def steps(text):
    """Read "81=20 af 0.2": commands in hex, with a parameter, and pauses."""
    return [float(word) if "." in word else tuple(int(part, 16) for part in word.split("="))
            for word in text.split()]


def pairs(first, values):
    return " ".join(f"{first + i // 2:x}={values[i + 1] << 8 | values[i]:x}"
                    for i in range(0, len(values), 2))
