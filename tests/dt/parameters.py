#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: parameters.py MANUAL BASE.dtb OUT.dtb OVERLAY.dtbo...

Use every parameter of the Raspberry Pi overlays, and check what it does to the
tree. OUT.dtb gets all the resulting displays, for the schemas to judge.
"""

import os
import re
import sys

import dtmerge
from dtmerge import Node, cell, cells, string

HIGH, LOW = 0, 1
DATA = list(range(20, 28))
UPPER = ",".join(f"d{n}-gpio={n - 4}" for n in range(8, 16))


def pins(flags, *numbers):
    return [value for number in numbers for value in ("gpio", number, flags)]


def cases(chip, vendor, parallel):
    """Parameters, and the properties that they must change to what; None is absent.

    A name with a slash is a property of a child, or of the node that a phandle
    points at. A case is for the overlays that have all of its parameters.
    """
    yield "width=40,height=32,x-offset=8,y-offset=2", {
        "panel-timing/hactive": [40], "panel-timing/vactive": [32],
        "panel-timing/hback-porch": [8], "panel-timing/vback-porch": [2]}
    yield "width-mm=30,height-mm=20", {"width-mm": [30], "height-mm": [20]}
    yield "rotation=270", {"rotation": [270]}
    yield "fbdev-bpp=16", {"linux,fbdev-bpp": [16]}
    name = "r5g6b5" if chip in ("hd66768", "hd66770") else "mono"
    yield f"format={name}", {"format": name}
    hz = {"hd66108": 500000, "hd66741": 100000}.get(chip, 200000)
    yield f"oscillator={hz}", {"clock-frequency": [hz]}
    yield "reset-gpio=5", {"reset-gpios": pins(LOW, 5)}
    yield "no-reset", {"reset-gpios": None}
    yield "backlight-gpio=5", {"backlight/gpios": pins(HIGH, 5)}
    yield "backlight-gpio=5,backlight-active-low", {"backlight/gpios": pins(LOW, 5)}

    yield "speed=1000000", {"spi-max-frequency": [1000000]}
    yield "cpha,cpol", {"spi-cpha": [], "spi-cpol": []}
    for bus, cs in (0, 0), (0, 1), (1, 0), (1, 1), (1, 2):
        yield f"spi{bus}-{cs}", {"reg": [cs]}

    yield "dc-gpio=5", {"rs-gpios": pins(HIGH, 5)}
    for pin in "wr", "rd", "cs":
        yield f"{pin}-gpio=5", {f"{pin}-gpios": pins(LOW, 5)}
    yield "no-cs", {"cs-gpios": None}
    yield "e-gpio=5,rw-gpio=6", {
        "wr-gpios": None, "e-gpios": pins(HIGH, 5), "rw-gpios": pins(HIGH, 6)}
    for n in range(8 if parallel else 0):
        yield f"d{n}-gpio=5", {"data-gpios": pins(HIGH, *DATA[:n], 5, *DATA[n + 1:])}
    yield UPPER, {"data-gpios": pins(HIGH, *DATA, *range(4, 12))}
    yield "4-bit", {"data-gpios": pins(HIGH, *DATA[4:])}
    yield "d4-gpio=4,d5-gpio=5,4-bit,d6-gpio=6,d7-gpio=7", {"data-gpios": pins(HIGH, 4, 5, 6, 7)}

    for name in ("reverse-segments", "reverse-commons", "negative-glass", "bgr",
                 "external-lcd-power"):
        yield name, {f"{vendor},{name}": []}
    for name, value in (("frame-rate-hz", 70), ("contrast", 20), ("boost", 4), ("serial-id", 1),
                        ("gate-lines", 176), ("gate-start", 2), ("duty", 66)):
        yield f"{name}={value}", {f"{vendor},{name}": [value]}
    if chip != "hd66770":
        yield "inversion-lines=7", {f"{vendor},inversion-lines": [7]}
    yield "inversion-lines=7,inversion-eor", {
        f"{vendor},inversion-lines": [7], f"{vendor},inversion-eor": []}
    yield "bias=1/9", {f"{vendor},bias": "1/9"}
    yield "regulator-ratio=3.7", {f"{vendor},regulator-ratio": "3.7"}

    yield "vlcd-gpio=5", {"vci-supply/gpio": pins(HIGH, 5)}
    yield "cs2-gpio=5,master=1,stacked", {
        "cs-gpios": pins(LOW, 13, 5), "hit,master": [1], "hit,stacked": []}
    yield "row-outputs=65-left-right,row-first=31,row-last=0,row-first2=133,row-last2=164", {
        "hit,row-outputs": "65-left-right", "hit,row-pins": [31, 0, 133, 164]}


def find_display(tree, chip):
    return next((path, node) for path, node in tree.walk()
                if string(node.props.get("compatible", b"")).endswith(f",{chip}"))


def lookup(tree, node, name):
    *steps, name = name.split("/")
    for step in steps:
        node = node.child(step) or tree.by_phandle(node.props[step])
    return node.props.get(name)


def encode(value, gpio):
    if isinstance(value, list):
        return b"".join(gpio if item == "gpio" else cell(item) for item in value)
    return value and value.encode() + b"\0"


def check_spi(tree, path, parameters):
    """The display is on the bus that was asked for, in the place of its spidev alone."""
    bus, cs = (re.findall(r"spi(\d)-(\d)", parameters) or [("0", "0")])[0]
    host = tree.find(f"spi{bus}")
    if host.child(f"display@{cs}") is not tree.find(path) or host.props["status"] != b"okay\0":
        yield f"the display is at {path}"
    disabled = [node.name for node in host.children if node.props.get("status") == b"disabled\0"]
    if disabled != [f"spidev@{cs}"]:
        yield f"{disabled} are disabled"


def check_overlay(base, overlay, name, manual, results):
    chip, bus = name.split("-")
    gpio = base.find(string(base.child("__symbols__").props["gpio"])).props["phandle"]
    plain = find_display(dtmerge.apply(base, overlay, ""), chip)[1]
    vendor = string(plain.props["compatible"]).split(",")[0]
    offered = set(overlay.child("__overrides__").props)
    unused = set(offered)

    for parameters, changes in [("", {})] + list(cases(chip, vendor, bus == "parallel")):
        names = set(re.findall(r"(?:^|,)([^=,]+)", parameters))
        if not names <= offered:
            continue
        unused -= names
        tree = dtmerge.apply(base, overlay, parameters)
        path, display = find_display(tree, chip)

        expected = dict(plain.props)
        for key in changes:
            expected.pop(key.split("/")[0], None)
        expected.update((key, encode(value, gpio)) for key, value in changes.items())
        for key in display.props.keys() - {key.split("/")[0] for key in expected}:
            expected[key] = None
        faults = [f"{key} is {lookup(tree, display, key)}, not {value}"
                  for key, value in expected.items() if lookup(tree, display, key) != value]
        if cells(display.props.get("reset-gpios", cell(LOW)))[-1] != LOW:
            faults.append("reset is not active low")
        if bus == "spi":
            faults += check_spi(tree, path, parameters)
        yield from (f"{name},{parameters}: {fault}" for fault in faults)

        case = Node(re.sub(r"\W", "-", f"{name},{parameters}")[:60].rstrip("-"))
        case.props = {"#address-cells": cell(1), "#size-cells": cell(0)}
        case.children = [display] + [node for node in tree.children[len(base.children):]
                                     if node.name.startswith("backlight")
                                     or node.name.endswith("vlcd")]
        results.children.append(case)

    yield from (f"{name}: no case uses {parameter}" for parameter in sorted(unused))
    yield from (f"{name}: the manual lacks {parameter}" for parameter in sorted(offered)
                if "``" + re.sub(r"^d\d+", "dN", parameter) + "``" not in manual)


def main(manual_path, base_path, out, *overlays):
    with open(manual_path, encoding="utf-8") as file:
        manual = file.read()
    base, results = dtmerge.load(base_path), Node("cases")
    faults = [fault for path in overlays
              for fault in check_overlay(base, dtmerge.load(path),
                                         os.path.basename(path).removesuffix(".dtbo"),
                                         manual, results)]
    base.children.append(results)
    dtmerge.save(base, out)
    print(len(results.children))
    sys.exit("\n".join(faults) or None)


main(*sys.argv[1:])
