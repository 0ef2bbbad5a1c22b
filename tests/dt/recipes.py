#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: recipes.py BOARD.dtb OVERLAY-DIRECTORY

Inside the simulator: light a chip with each of the manual's lines for config.txt, and with
each module's parameter that it names. The chip is wired and supplied as the overlay states.
It must see no rule broken, and the probe must not warn.
"""

import os
import re
import sys
import time
from pathlib import Path

import dtmerge
import system
from fdt import Node, cell, cells, string

TOP = Path(__file__).resolve().parents[2]
# A parameter that only switches fragments
MODULE = rb"\0{4}(=\d+)+\0"
# These stand for code in daily use, whose excesses ili9325.rst admits.
KNOWN = {
    "hy28b": "undocumented-register ddvdh-limit vgh-limit",
    "hy28b-2017": "undocumented-register reserved-bits ddvdh-limit vgl-limit gate-swing-limit "
                  "vreg1out-limit vcom-limit",
    "adafruit": "undocumented-register ddvdh-limit vgl-limit vcom-limit",
}


def recipes(text):
    """Adjacent overlays go together, and as in config.txt a dtparam belongs to the last."""
    found = []
    for block in re.findall(r"dt(?:overlay=[a-z0-9]+-|param=)[^\s`]+(?:\n *dt\w+=\S+)*", text):
        if block.startswith("dtoverlay="):
            found.append([])
        for kind, words in re.findall(r"dt(overlay|param)=(\S+)", block):
            if kind == "overlay":
                found[-1].append(words)
            else:
                found[-1][-1] += f",{words}"
    # The board has what the firmware's own overlays for SPI would add.
    return [[line for line in lines if not re.match(r"spi\d", line)] for lines in found]


def presets(text, overlays):
    found = {name: f"{path.stem},{name}" for path in sorted(overlays.glob("*.dtbo"))
             for name, targets in system.load(path).copy().make_child("__overrides__").props.items()
             if re.fullmatch(MODULE, targets) and f"``{name}``" in text}
    return [[line] for line in found.values()]


def add_chip(tree, display, index):
    """The chip that a display's node describes, on rails at the voltages that it states"""
    own = display.props
    part = string(own["compatible"]).split(",")[1].removesuffix("-panel")
    model = "ili9325" if part.startswith("ili932") else part
    chip = Node(f"chip{index}")
    props = chip.props = {"compatible": f"gram-sim,{model}\0".encode(), "sim,index": cell(index)}
    if part != model:
        props["sim,variant"] = f"{part}\0".encode()

    for name, value in own.items():
        pin = name.removesuffix("-gpios")
        if pin != name:
            props[f"sim,{pin}-pin" + "s" * (pin in ("cs", "data"))] = b"".join(
                value[at:at + 8] for at in range(0, len(value), 12))
        elif name.endswith(",serial-id"):
            props["sim,id"] = value
        elif name.endswith(",overclock"):
            props["sim,proven-sck-hz"] = own["spi-max-frequency"]
        elif name == "clock-frequency":
            props[name] = value
        elif name in ("vcc-supply", "vci-supply"):
            rail = tree.make_child(f"rail-{name[:3]}{index}")
            last = max(cells(node.props.get("phandle", cell(0)))[0] for _, node in tree.walk())
            rail.props = {key: data for key, data in tree.by_phandle(value).props.items()
                          if key.endswith("microvolt")}
            rail.props.update({"compatible": b"gram-sim,supply\0", "regulator-always-on": b"",
                               "phandle": cell(last + 1)})
            props[f"sim,{name[:3]}"] = rail.props["phandle"]

    if "data-gpios" in own:
        props["sim,bus"] = b"m68\0" if "e-gpios" in own else b"i80\0"
    else:
        host = next(node for _, node in tree.walk() if display in node.children)
        props["sim,bus"] = b"spi4\0" if "rs-gpios" in own else b"spi3\0"
        props["sim,cs-pins"] = host.props["phandle"] + own["reg"]
    tree.child("chips").children.append(chip)


def warnings(log):
    while True:
        try:
            head, _, text = os.read(log, 8192).decode().partition(";")
        except BlockingIOError:
            return
        if int(head.split(",")[0]) <= 4:
            yield text.splitlines()[0]


def faults(board, overlays, lines, log):
    tree = board.base.copy()
    for line in lines:
        name, _, parameters = line.partition(",")
        tree = dtmerge.apply(tree, system.load(overlays / f"{name}.dtbo"), parameters)
    displays = [node for _, node in tree.walk() if node.child("panel-timing")]
    tree.make_child("chips").props["compatible"] = b"gram-sim,chips\0"
    for index, display in enumerate(displays):
        add_chip(tree, display, index)
    board.boot(tree)

    framebuffers = sorted(Path("/sys/class/graphics").glob("fb[0-9]*"))
    if not len(lines) == len(displays) == len(framebuffers):
        yield f"{len(lines)} overlays give {len(framebuffers)} framebuffers"
    chips = [system.SIM / str(index) for index in range(len(displays))]
    for blank, state in (0, "on"), (4, "off"):
        for framebuffer in framebuffers:
            (framebuffer / "blank").write_text(str(blank))
        time.sleep(2)
        yield from (f"chip {chip.name}'s display is not {state}" for chip in chips
                    if f"display {state}" not in (chip / "state").read_text().splitlines())

    known = {rule for word in ",".join(lines).split(",") for rule in KNOWN.get(word, "").split()}
    broken = [line for chip in chips for line in (chip / "violations").read_text().splitlines()]
    yield from (line for line in broken if line.split()[1].rstrip(":") not in known)
    yield from (f"{rule} is not broken any more" for rule in known
                if f" {rule}: " not in "".join(broken))
    yield from (line for line in warnings(log) if not (known and "datasheet allows" in line))


def main(base, overlays):
    pages = [path.read_text(encoding="utf-8")
             for path in (TOP / "README.md", *sorted(TOP.glob("Documentation/**/*.rst")))]
    found = [lines for page in pages for lines in recipes(page)]
    modules = presets("".join(pages), overlays)
    if not found or not KNOWN.keys() <= {lines[0].split(",")[1] for lines in modules}:
        sys.exit("the manual's recipes or modules were not found")
    cases = {" ".join(lines): lines for lines in found + modules}

    board = system.Board(base)
    log = os.open("/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
    os.lseek(log, 0, os.SEEK_END)
    print(f"KTAP version 1\n1..{len(cases)}")
    failed = False
    for number, (name, lines) in enumerate(cases.items(), 1):
        seen = list(faults(board, overlays, lines, log))
        print(*(f"# {fault}\n" for fault in seen), "not " * bool(seen), f"ok {number} {name}",
              sep="")
        failed |= bool(seen)
    sys.exit(failed)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
