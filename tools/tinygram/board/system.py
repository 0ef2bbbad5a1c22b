# SPDX-License-Identifier: GPL-2.0
"""Find the displays in the device tree, and what the kernel has made of them."""

from __future__ import annotations

import fcntl
import os
import struct
from dataclasses import dataclass
from pathlib import Path

from ..chips import PARTS
from ..chips.chip import Chip
from ..properties import TIMING, Properties, Value

FBIOGET_CON2FBMAP = 0x460f
MAX_BYTES = 1 << 20


def read(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError:
        return None
    return data.decode("utf-8", "replace").strip("\0\n") if len(data) <= MAX_BYTES else None


def exists(path: Path) -> bool:
    """Unlike Path.exists(), this takes a directory that only root may enter for none."""
    return os.path.exists(path)


def _value(data: bytes) -> Value:
    if not data:
        return True
    if len(data) > 1 and data[-1] == 0 and all(32 <= byte < 127 for byte in data[:-1]):
        return data[:-1].decode()
    cells = struct.unpack(f">{len(data) // 4}I", data[:len(data) & ~3])
    return int(cells[0]) if len(cells) == 1 else cells


def properties_of(node: Path) -> Properties:
    properties = {path.name: _value(path.read_bytes()) for path in sorted(node.iterdir())
                  if path.is_file() and os.access(path, os.R_OK)}
    for name in TIMING:
        if (node / "panel-timing" / name).is_file():
            properties[name] = _value((node / "panel-timing" / name).read_bytes())
    return properties


@dataclass
class Display:
    system: System
    chip: Chip
    node: Path
    # Its directory in sysfs, if the kernel has made a device of the node
    device: Path | None

    @property
    def name(self) -> str:
        return self.device.name if self.device else self.node.name

    @property
    def bus(self) -> str:
        """As in the overlays' names"""
        return "parallel" if (self.node / "data-gpios").exists() else "spi"

    def find(self, pattern: str) -> Path | None:
        return min(self.device.glob(pattern), default=None) if self.device else None

    def attribute(self, pattern: str) -> str | None:
        path = self.find(pattern)
        return read(path) if path else None

    @property
    def card(self) -> str | None:
        path = self.find("drm/card*")
        return path.name if path else None

    @property
    def framebuffer(self) -> int | None:
        path = self.find("graphics/fb*")
        return int(path.name[2:]) if path else None

    def debug(self, name: str) -> str | None:
        minor = (self.card or "").removeprefix("card")
        return read(self.system.path(f"/sys/kernel/debug/dri/{minor}/gram/{name}"))


class System:
    def __init__(self, root: Path = Path("/")) -> None:
        self.root = root
        self.tree = self.path("/sys/firmware/devicetree/base")

    def path(self, name: str) -> Path:
        return self.root / name.lstrip("/")

    def compatibles(self) -> dict[Path, list[str]]:
        return {path.parent: (read(path) or "").split("\0")
                for path in sorted(self.tree.rglob("compatible"))}

    def displays(self) -> list[Display]:
        devices = {link.resolve(): link.parent.resolve() for bus in ("platform", "spi")
                   for link in self.path(f"/sys/bus/{bus}/devices").glob("*/of_node")}
        return [Display(self, chip, node, devices.get(node.resolve()))
                for node, compatibles in self.compatibles().items() for chip in PARTS.values()
                if chip.compatible in compatibles]

    def config_txt(self) -> Path | None:
        """Raspberry Pi OS 12 moved it, and leaves a notice in the old place."""
        paths = map(self.path, ("/boot/firmware/config.txt", "/boot/config.txt"))
        return next((path for path in paths if exists(path)), None)

    def has_fbcon(self) -> bool:
        return any("frame buffer" in (read(path / "name") or "") and read(path / "bind") == "1"
                   for path in self.path("/sys/class/vtconsole").glob("vtcon*"))

    def console_framebuffer(self, console: int) -> int | None:
        """Return the framebuffer that shows a virtual console, if any does."""
        if not self.has_fbcon():
            return None
        for path in sorted(self.path("/dev").glob("fb[0-9]*")):
            try:
                with path.open("rb") as file:
                    answer = fcntl.ioctl(file, FBIOGET_CON2FBMAP, struct.pack("Ii", console, -1))
            except OSError:
                continue
            number: int = struct.unpack("Ii", answer)[1]
            return number if number >= 0 else None

        # Without the right to ask, go by what fbcon was told.
        words = (read(self.path("/proc/cmdline")) or "").replace(",", " ").split()
        maps = [word.rpartition("map:")[2] for word in words if "map:" in word]
        digits = maps[-1] if maps and maps[-1].isdigit() else "0"
        return int(digits[(console - 1) % len(digits)])
