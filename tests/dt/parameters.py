#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0
"""Usage: parameters.py OVERLAY-DIRECTORY OUT.dtb PI-4.dtb PI-5.dtb

Use every parameter of the Raspberry Pi overlays, and check what it does to the
tree. OUT.dtb gets the displays that should be valid, for the schemas to judge.
"""

import re
import sys
from pathlib import Path

import bindings
import dtmerge
import fdt
from bindings import TOP
from fdt import Node, cell, cells, string

HIGH, LOW = 0, 1
DATA = list(range(20, 28))
UPPER = ",".join(f"d{n}-gpio={n - 4}" for n in range(8, 16))
PLACES = "spi0-0", "spi0-1", "spi1-0", "spi1-1", "spi1-2"
# With the three chip selects of spi1-3cs
BUS_PINS = {"spi0": {7, 8, 9, 10, 11}, "spi1": {16, 17, 18, 19, 20, 21}}
# The firmware reads no further.
LONGEST_LINE = 98
# A parameter that only switches fragments, such as that of a whole module
MODULE = rb"\0{4}(=\d+)+\0"
# What a release's parameter set wrongly, and what it sets today; see install.rst
CORRECTED = {
    ("1.1.0", "hy28b-2017"): {"ilitek,gamma-positive": [0, 0, 6, 5, 4, 1, 7, 2],
                              "ilitek,gamma-negative": [6, 3, 2, 1, 7, 7, 2, 7],
                              "ilitek,gamma-amplitude": [15, 0, 4, 22]},
}


def pins(flags, *numbers):
    return [value for number in numbers for value in ("gpio", number, flags)]


def wiring_cases(own, parallel):
    """Parameters, and the properties that they must change to what; None is absent.

    A name with a slash is a property of a child, or of the node that a phandle
    points at. A case is for the overlays that have all of its parameters.
    """
    yield "", {}
    yield "width=40,height=32,x-offset=8,y-offset=2", {
        "panel-timing/hactive": [40], "panel-timing/vactive": [32],
        "panel-timing/hback-porch": [8], "panel-timing/vback-porch": [2]}
    yield "active-area-x=1,active-area-y=8,active-area-width=24,active-area-height=16", {
        "linux,active-area": [1, 8, 24, 16]}
    yield "rotation=270", {"rotation": [270]}
    yield "rotate=90", {"rotation": [90]}
    name = own["format"].get("const") or own["format"]["enum"][-1]
    yield f"format={name}", {"format": name}
    hz = own.get("clock-frequency", {}).get("minimum", 200000)
    yield f"oscillator={hz}", {"clock-frequency": [hz]}
    for rail in "vcc", "vci":
        yield f"{rail}-microvolt=2800000", {
            f"{rail}-supply/regulator-{end}-microvolt": [2800000] for end in ("min", "max")}
    yield "backlight-gpio=5", {"backlight/gpios": pins(HIGH, 5)}
    yield "backlight-gpio=5,backlight-active-low", {"backlight/gpios": pins(LOW, 5)}

    for pin in "reset", "cs":
        yield f"no-{pin}", {f"{pin}-gpios": None}
        yield f"no-{pin}=off,no-{pin}=on", {f"{pin}-gpios": None}
        for off in "off", "0", "false", "no":
            yield f"no-{pin}={off}", {}
        yield f"{pin}-gpio=5,no-{pin}=off", {f"{pin}-gpios": pins(LOW, 5)}
        yield f"no-{pin}=off,{pin}-gpio=5", {f"{pin}-gpios": pins(LOW, 5)}

    yield "speed=1000000", {"spi-max-frequency": [1000000]}
    yield "cpha,cpol", {"spi-cpha": [], "spi-cpol": []}
    for place in PLACES:
        yield place, {"reg": [int(place[-1])]}

    # The first ILI9325 has no 4-line serial.
    later = "ilitek,ili9325d-panel"
    if not parallel and later in own["compatible"].get("enum", ()):
        yield "ili9325d,dc-gpio=5", {"compatible": later, "rs-gpios": pins(HIGH, 5)}
    else:
        yield "dc-gpio=5", {"rs-gpios": pins(HIGH, 5)}
    for pin in "wr", "rd", "cs", "reset":
        yield f"{pin}-gpio=5", {f"{pin}-gpios": pins(LOW, 5)}
    yield "e-gpio=5,rw-gpio=6", {
        "wr-gpios": None, "e-gpios": pins(HIGH, 5), "rw-gpios": pins(HIGH, 6)}
    for n in range(8 if parallel else 0):
        changes = {"data-gpios": pins(HIGH, *DATA[:n], 5, *DATA[n + 1:])}
        yield f"d{n}-gpio=5", changes
        yield f"d{n}-gpio=5,4-bit=off", changes
    yield UPPER, {"data-gpios": pins(HIGH, *DATA, *range(4, 12))}
    yield "4-bit", {"data-gpios": pins(HIGH, *DATA[4:])}
    yield "d4-gpio=4,d5-gpio=5,4-bit,d6-gpio=6,d7-gpio=7", {"data-gpios": pins(HIGH, 4, 5, 6, 7)}
    for n in 2, 3, 4:
        yield f"panel-{n}", {}

    yield "gpio-controller,gpio-line-names=a\\0b\\0c", {
        "gpio-controller": [], "#gpio-cells": [2], "gpio-line-names": "a\0b\0c"}
    yield "vlcd-gpio=5", {"vci-supply/gpio": pins(HIGH, 5), "vci-supply/enable-active-high": []}
    yield "cs2-gpio=5", {"cs-gpios": pins(LOW, 13, 5)}
    yield "cs2-gpio=5,no-cs=off", {"cs-gpios": pins(LOW, 13, 5)}
    yield "cs2-gpio=5,cs3-gpio=6,cs4-gpio=7", {"cs-gpios": pins(LOW, 13, 5, 6, 7)}
    yield "row-outputs=65-left-right,row-first=31,row-last=0,row-first2=133,row-last2=164", {
        "hit,row-outputs": "65-left-right", "hit,row-pins": [31, 0, 133, 164]}


def property_cases(properties):
    """The same for each property that has a parameter of its own name, by its schema"""
    for name, schema in properties.items():
        bare, kind = name.split(",")[-1], bindings.kind(schema)
        if kind == "flag":
            yield bare, {name: []}
            yield f"{bare},{bare}=off", {name: None}
        elif kind == "text":
            text = schema.get("enum", ["text"])[-1]
            yield f"{bare}={text}", {name: text}
        elif kind == "array":
            values = range(1000, 1000 + bindings.count_cells(schema))
            yield ",".join(f"{bare}-{i}={v}" for i, v in enumerate(values)), {name: [*values]}
        else:
            yield f"{bare}=1000", {name: [1000]}


def names_in(parameters):
    return {word.split("=")[0] for word in parameters.split(",") if word}


def displays(tree):
    return [node for _, node in tree.walk() if node.child("panel-timing")]


def describe(tree, display):
    """A display and what it points at, without what depends on an overlay's layout"""
    found = {}
    for name, value in display.props.items():
        if name == "backlight" or name.endswith("-supply"):
            node = tree.by_phandle(value)
            found.update({f"{name}/{key}": data for key, data in node.props.items()} if node
                         else {name: "points at nothing"})
        else:
            found[name] = value
    found.update((f"panel-timing/{name}", value)
                 for name, value in display.child("panel-timing").props.items())
    return {name: value for name, value in found.items()
            if not name.endswith(("phandle", "regulator-name"))}


def differences(found, expected):
    return [f"{name} is {found.get(name)}, not {expected.get(name)}"
            for name in sorted(found.keys() | expected.keys())
            if found.get(name) != expected.get(name)]


def check_spi(base, tree, display, parameters):
    """The display is on the bus that was asked for, in the place of its spidev alone."""
    bus, cs = (re.findall(r"(spi\d)-(\d)", parameters) or [("spi0", "0")])[0]
    host = tree.find(bus)
    if host.child(f"display@{cs}") is not display or host.props["status"] != b"okay\0":
        yield f"the display is at {tree.path_of(display)}"
    disabled = [path for path, node in tree.walk()
                if "spidev" in node.name and node.props.get("status") == b"disabled\0"]
    if disabled != [f"{tree.path_of(host)}/spidev@{cs}"]:
        yield f"{disabled} are disabled"
    spidev = f"{bus}/spidev@{cs}"
    if tree.find(spidev).props["phandle"] != base.find(spidev).props["phandle"]:
        yield "spidev has a new phandle"


class Checker:
    def __init__(self, directory, bases):
        self.overlays = {path.stem: fdt.load(path) for bus in ("spi", "parallel")
                         for path in sorted(directory.glob(f"*-{bus}.dtbo"))}
        self.bases, self.base = bases, bases[0]
        self.valid, self.count = Node("cases"), 0

    def apply(self, base, name, parameters):
        self.count += 1
        return dtmerge.apply(base, self.overlays[name], parameters)

    def result(self, name, parameters):
        tree = self.apply(self.base, name, parameters)
        return describe(tree, *displays(tree))

    def keep(self, title, tree, display):
        case = Node(re.sub(r"\W", "-", title)[:50].rstrip("-"))
        if self.valid.child(case.name):
            case.name += f"-{self.count}"
        case.props = {"#address-cells": cell(1), "#size-cells": cell(0)}
        case.children = [display] + [tree.by_phandle(display.props[name])
                                     for name in ("backlight", "vci-supply")
                                     if name in display.props]
        self.valid.children.append(case)

    def case(self, name, plain, parameters, changes, is_valid):
        tree = self.apply(self.base, name, parameters)
        display, = displays(tree)
        gpio = self.base.by_label("gpio").props["phandle"]
        found, expected = describe(tree, display), dict(plain)
        for key, value in changes.items():
            if isinstance(value, list):
                expected[key] = b"".join(gpio if item == "gpio" else cell(item) for item in value)
            else:
                expected[key] = value and value.encode() + b"\0"
            if "/" in key:
                kind = key.split("/")[0] + "/compatible"
                expected[kind] = found.get(kind)
        faults = differences(found, expected)
        if name.endswith("spi"):
            faults += check_spi(self.base, tree, display, parameters)
        if is_valid:
            self.keep(f"{name},{parameters}", tree, display)
        return [f"{name},{parameters[:80]}: {fault}" for fault in faults]

    def module(self, name, plain, module, cases):
        """A parameter that sets many properties can be off, and gives way to any other."""
        tree = self.apply(self.base, name, module)
        self.keep(f"{name},{module}", tree, *displays(tree))
        alone = describe(tree, *displays(tree))
        yield from (f"{name},{module}=off: {fault}"
                    for fault in differences(self.result(name, f"{module}=off"), plain))
        for parameters, changes in cases:
            key, = changes
            if key in alone and alone[key] != plain.get(key):
                wanted = self.result(name, parameters).get(key)
                if self.result(name, f"{parameters},{module}").get(key) != wanted:
                    yield f"{name}: {module} overrules {parameters[:40]}; is it in MODULES()?"

    def parameters(self, name):
        chip, bus = name.split("-")
        _, own = bindings.of_chip(chip)
        offered = self.overlays[name].child("__overrides__").props
        plain, unused = self.result(name, ""), set(offered)
        if cells(plain["reset-gpios"])[-1] != LOW:
            yield f"{name}: reset is not active low"

        by_hand = [case for case in wiring_cases(own, bus == "parallel")
                   if names_in(case[0]) <= offered.keys()]
        for parameters, changes in by_hand:
            unused -= names_in(parameters)
            yield from self.case(name, plain, parameters, changes, True)
        manual = "".join((TOP / f"Documentation/{page}.rst").read_text(encoding="utf-8")
                         for page in ("overlays", f"controllers/{chip}"))
        for parameter in sorted(offered.keys() - unused):
            if "``" + re.sub(r"^d\d+", "dN", parameter) + "``" not in manual:
                yield f"{name}: the manual lacks {parameter}"

        by_schema = []
        for parameters, changes in property_cases({**bindings.common(), **own}):
            names, key = names_in(parameters), next(iter(changes))
            if names <= offered.keys():
                if "," in key or names <= unused:
                    by_schema.append((parameters, changes))
                    yield from self.case(name, plain, parameters, changes, False)
            elif names & offered.keys():
                yield f"{name}: the parameters of {key} do not reach as far as its binding"
        unused -= {word for parameters, _ in by_schema for word in names_in(parameters)}

        for parameter in sorted(unused):
            if not re.fullmatch(MODULE, offered[parameter]):
                yield f"{name}: no case uses {parameter}"
                continue
            if f"``{parameter}``" not in manual:
                yield f"{name}: the manual lacks {parameter}"
            yield from self.module(name, plain, parameter,
                                   by_schema + [case for case in by_hand if len(case[1]) == 1])

    def two_panels(self, name):
        """Each has what it would have alone, under names of its own."""
        places = PLACES if name.endswith("spi") else ("", "panel-2", "panel-3", "panel-4")
        lines = [f"{place},backlight-gpio={n},vcc-microvolt={3000000 + n},"
                 f"vci-microvolt={2800000 + n}" for n, place in enumerate(places)]
        for base in self.bases:
            tree, alone = base, []
            for line in lines:
                single = self.apply(base, name, line)
                alone.append(describe(single, *displays(single)))
                tree = self.apply(tree, name, line)
            together = [describe(tree, display) for display in displays(tree)]
            if len(together) != len(alone) or any(one not in together for one in alone):
                yield f"{name}: one panel changes another"
            rails = [node.props["regulator-name"] for _, node in tree.walk()
                     if name.split("-")[0] in string(node.props.get("regulator-name", b""))]
            if len(set(rails)) != 2 * len(lines):
                yield f"{name}: the regulators are {rails}"

    def released(self, path):
        """What an earlier release's parameters did, they do today."""
        old = fdt.load(path)
        _, own = bindings.of_chip(path.stem.split("-")[0])
        unused = set(old.child("__overrides__").props)
        offered = set(unused)
        modules = [(name, {}) for name, targets in old.child("__overrides__").props.items()
                   if re.fullmatch(MODULE, targets)]
        for parameters, _ in [*wiring_cases(own, path.stem.endswith("parallel")),
                              *property_cases({**bindings.common(), **own}), *modules]:
            # In the first release, "off" counted as "on".
            mended = path.parent.name == "1.0.0" and re.search(r"no-\w+=", parameters)
            if mended or not names_in(parameters) <= offered:
                continue
            unused -= names_in(parameters)
            tree = dtmerge.apply(self.base, old, parameters)
            expected = describe(tree, *displays(tree))
            for name, values in CORRECTED.get((path.parent.name, parameters), {}).items():
                expected[name] = b"".join(map(cell, values))
            for fault in differences(self.result(path.stem, parameters), expected):
                yield f"{path.stem},{parameters}: since {path.parent.name}, {fault}"
        yield from (f"{path.stem}: nothing tries the released {name}" for name in sorted(unused))

    def example(self, lines):
        """Lines for config.txt fit, work on every model and use no pin twice."""
        yield from (f"{line} is too long" for line in lines if len(line) > LONGEST_LINE)
        text = "\n".join(lines).replace("\ndtparam=", ",")
        for base in self.bases:
            tree, used = base, []
            for name, parameters in re.findall(r"dtoverlay=([^,\n]*),?(.*)", text):
                if name in self.overlays:
                    tree = self.apply(tree, name, parameters)
            for bus in set(re.findall(r"\b(spi\d)-\d\b", text)):
                used += BUS_PINS[bus]
            for display in displays(tree):
                used += [pin for name, value in describe(tree, display).items()
                         if name.endswith(("gpios", "gpio")) for pin in cells(value)[1::3]]
                if base is self.base:
                    self.keep("example", tree, display)
            if len(set(used)) != len(used):
                yield f"{lines[0]} uses a pin twice"

    def examples(self):
        for path in [TOP / "README.md", *sorted(TOP.glob("Documentation/**/*.rst"))]:
            for block in re.findall(r"dtoverlay=[a-z0-9]+-[^\s`]*(?:\n *dt(?:param|overlay)=\S*)*",
                                    path.read_text(encoding="utf-8")):
                try:
                    yield from (f"{path.name}: {fault}" for fault in self.example(block.split()))
                except dtmerge.Refused as error:
                    yield f"{path.name}: {block.split()[0]} fails on some model: {error}"

    def faults(self):
        for name in self.overlays:
            yield from self.parameters(name)
            yield from self.two_panels(name)
        for path in sorted(TOP.glob("tests/release/*/*.dtbo")):
            if path.stem.endswith(("-spi", "-parallel")):
                yield from self.released(path)
        yield from self.examples()


def main(directory, out, *bases):
    checker = Checker(Path(directory), [fdt.load(path) for path in bases])
    faults = list(checker.faults())
    checker.base.children.append(checker.valid)
    fdt.save(checker.base, out)
    print(checker.count)
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main(*sys.argv[1:])
