# SPDX-License-Identifier: GPL-2.0
"""Inside the simulator: boot with lines of config.txt, and list the names that they give"""

import fcntl
import functools
import os
import re
import time
from glob import glob
from pathlib import Path

import dtmerge
import fdt

SIM = Path("/sys/kernel/debug/gram-sim")
PLACES = ("bus/gpio/devices/*", "bus/platform/devices/*", "bus/spi/devices/*/drm",
          "class/backlight/*", "class/drm/card*", "class/graphics/fb*", "class/regulator/*")
GPIO_GET_CHIPINFO = 0x8044b401
# The driver core's, and not a driver's
CORE_FILES = {"driver_override", "modalias", "uevent"}

load = functools.cache(fdt.load)


def files_in(directory):
    return sorted(entry.name for entry in os.scandir(directory)
                  if entry.is_file() and entry.name not in CORE_FILES)


def describe(path):
    """A device's path, then KEY=NAME for each name that it has or leads to"""
    entries = set(os.listdir(path))
    yield path
    if "/class/" in path or "/gpio/" in path:
        parent = os.path.realpath(f"{path}/device" if "device" in entries else f"{path}/..")
        yield f"parent={os.path.basename(parent)}"
    if "name" in entries:
        yield f"name={Path(path, 'name').read_text().strip()}"
    if "/drm/" in path and "modes" in entries:
        yield from (f"modes={mode}" for mode in Path(path, "modes").read_text().split())
    if "dev" in entries:
        node = "/dev/" + re.search("DEVNAME=(.*)", Path(path, "uevent").read_text())[1]
        if os.path.exists(node):
            yield f"node={node}"
        if "gpiochip" in node:
            with open(node) as chip:
                yield f"label={fdt.string(fcntl.ioctl(chip, GPIO_GET_CHIPINFO, bytes(68))[32:64])}"
        if card := re.fullmatch(r"/dev/dri/card(\d+)", node):
            debugfs = Path("/sys/kernel/debug/dri", card[1])
            yield f"drm={(debugfs / 'name').read_text().split()[0]}"
            yield from (f"debugfs={name}" for name in files_in(debugfs / "gram"))
    if "drm" in entries:
        yield f"modalias={Path(path, 'modalias').read_text().strip()}"
        for link in "driver", "driver/module", "of_node":
            yield f"{os.path.basename(link)}={os.path.basename(os.readlink(f'{path}/{link}'))}"
        yield from (f"file={name}" for name in files_in(path))


def modules():
    """The names that need no display"""
    ours = [path for path in glob("/sys/module/*")
            if "gram_sim" not in path and os.path.exists(f"{path}/taint")
            and "O" in Path(path, "taint").read_text()]
    names = [[path, *(f"driver={name}" for name in sorted(
        map(os.path.basename, glob(f"{path}/drivers/*"))))] for path in sorted(ours)]
    names += [[path] for path in glob("/sys/module/drm_gram/version")]
    return names + [[path] for path in sorted(glob("/sys/kernel/tracing/events/drm_gram/*/"))]


class Board:
    def __init__(self, path):
        self.base, self.seen = load(path), {}
        # What the kernel adds to each phandle of an overlay
        self.shift = 1 + max(fdt.cells(file.read_bytes())[0] for file in
                             Path("/sys/firmware/devicetree/base").rglob("phandle"))
        self.aliases = {os.path.basename(fdt.string(target)): name
                        for table in ("__symbols__", "aliases")
                        for name, target in self.base.child(table).props.items()}
        self.boot(self.base.copy())
        self.steady = set(glob("/sys/bus/platform/devices/*"))
        self.own = set(self.devices())

    def boot(self, tree):
        """The firmware merges before the kernel starts, so give the kernel the result."""
        for _, node in tree.walk():
            # No pin controller is simulated.
            node.props.pop("pinctrl-0", None)
            if "phandle" in node.props:
                node.props["phandle"] = fdt.cell(fdt.cells(node.props["phandle"])[0] - self.shift)
        tree.children = [node for node in tree.children
                         if node.name not in ("aliases", "__symbols__")]
        tree.name, tree.props = "__overlay__", {}
        overlay = fdt.Node("")
        fragment = overlay.make_child("fragment@0")
        fragment.props["target-path"] = b"/\0"
        fragment.children.append(tree)
        fdt.save(overlay, "/run/board.dtbo")

        (SIM / "remove").write_text("all")
        (SIM / "apply").write_bytes(Path("/run/board.dtbo").read_bytes())
        # For deferred probes; the clock is virtual.
        time.sleep(1)

    def devices(self):
        """A line for each, without the numbers that come from the order of probing"""
        # The kernel reads the aliases only as it starts.
        buses = {host.name: self.aliases[(host / "of_node").readlink().name]
                 for host in Path("/sys/class/spi_master").iterdir()}
        for place in PLACES:
            for path in set(glob(f"/sys/{place}")) - self.steady:
                line = " ".join(describe(path.removesuffix("/drm")))
                line = re.sub(r"\bspi\d+(?=\.\d)", lambda bus: buses[bus[0]], line)
                yield re.sub(r"\b(card|fb|gpiochip|regulator\.)\d+", r"\1N", line)

    def names(self, overlays, lines):
        """A list of words for each device that these lines add"""
        # The board has what the firmware's own overlays for SPI would add.
        steps = [(overlays / f"{name}.dtbo", parameters) for name, parameters in re.findall(
            r"dtoverlay=(?!spi\d)([^,\s]*),?(\S*)", lines.replace(" dtparam=", ","))]
        # An overlay that has not changed since a release need not be tried twice.
        key = tuple((path.read_bytes(), parameters) for path, parameters in steps)
        if key not in self.seen:
            tree = self.base.copy()
            for path, parameters in steps:
                tree = dtmerge.apply(tree, load(path), parameters)
            self.boot(tree)
            self.seen[key] = sorted(line.split() for line in self.devices()
                                    if line not in self.own)
        return self.seen[key]
