# SPDX-License-Identifier: GPL-2.0
"""The lines for config.txt, through the overlays; and check on a Raspberry Pi's files."""

import contextlib
import functools
import io
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import spellings
from chips import CHIPS, MODULES, chip_of
from harness import SCRATCH, TOP, case, each, has, imports, same

sys.path.append(str(TOP / "tests/dt"))

import dtmerge  # noqa: E402
import fdt  # noqa: E402
from tinygram import check  # noqa: E402
from tinygram.board.system import System  # noqa: E402

BOARD = """/dts-v1/;
/ { gpio: gpio { }; soc { spi0: spi@7e204000 { spidev@0 { }; }; }; aliases { spi0 = &spi0; }; };
"""


@functools.cache
def board():
    subprocess.run([TOP / "scripts/overlays", SCRATCH / "overlays"], check=True)
    subprocess.run(["dtc", "-q", "-@", "-o", SCRATCH / "board.dtb"], input=BOARD.encode(),
                   check=True)
    return fdt.load(SCRATCH / "board.dtb")


def encoded(value):
    if value.startswith("<"):
        return b"".join(fdt.cell(int(word, 0)) for word in value[1:-1].split())
    return value.strip('"').encode() + b"\0" if value else b""


# A module's values are no other case than random ones, unless it has a variant of the chip.
@each({**{name: steps for name, steps in MODULES.items() if name.split()[0] not in CHIPS},
       **{f"{chip} random": figures.random(random.Random(0)) for chip, figures in CHIPS.items()}})
def lines_give_the_properties(name, sequence):
    chip = name.split()[0]
    code = spellings.c_calls(chip_of(chip), sequence)
    expected = imports(chip, code).properties
    for option in [["--config-txt"]] + [["--bus", "parallel"]] * ("random" in name):
        first, *rest = lines = imports(chip, code, *option).out.splitlines()
        assert max(map(len, lines)) <= 98 and all(line.startswith("dtparam=") for line in rest)
        overlay, _, parameters = first.removeprefix("dtoverlay=").partition(",")
        parameters = ",".join([parameters] + [line.removeprefix("dtparam=") for line in rest])
        tree = dtmerge.apply(board(), fdt.load(SCRATCH / f"overlays/{overlay}.dtbo"), parameters)

        node, = (node for _, node in tree.walk() if node.child("panel-timing"))
        got = {**node.props, **node.child("panel-timing").props}
        same({key: got.get(key) for key in expected},
             {key: encoded(value) for key, value in expected.items()})
        same({key for key in got if re.match(r"(?!linux)\w+,", key)} - expected.keys(), set())


TREE = "sys/firmware/devicetree/base"
PI = {
    f"{TREE}/model": "Raspberry Pi 4 Model B Rev 1.4\0",
    f"{TREE}/serial-number": "10000000cafef00d\0",
    "proc/sys/kernel/osrelease": "6.12.1-v8\n",
    "proc/cmdline": "root=PARTUUID=cafef00d smsc95xx.macaddr=CA:FE:F0:0D:00:01\n",
    "dev/kmsg": "3,1,1,-;wlan0: cafef00d cannot associate\n",
    "sys/kernel/debug/devices_deferred": "",
    "boot/firmware/config.txt": "# cafef00d's\ndtoverlay=nju6680-spi\n",
    "boot/firmware/overlays/nju6680-spi.dtbo": "",
}
DEVICE = "sys/bus/spi/devices/spi0.0"
RUNNING = {
    f"{TREE}/spi/display@0/compatible": "njr,nju6680\0",
    f"{TREE}/spi/display@0/pinctrl-names": "cafef00d\0",
    f"{DEVICE}/of_node": Path(f"{TREE}/spi/display@0"),
    f"{DEVICE}/driver": Path("sys/bus/spi/drivers/nju6680"),
    "sys/bus/spi/drivers/nju6680/bind": "",
    f"{DEVICE}/drm/card1/card1-SPI-1/enabled": "disabled\n",
    f"{DEVICE}/graphics/fb1/name": "",
    "sys/class/vtconsole/vtcon1/name": "(M) frame buffer device\n",
    "sys/class/vtconsole/vtcon1/bind": "1\n",
}
DRAWN = {**RUNNING, f"{DEVICE}/drm/card1/card1-SPI-1/enabled": "enabled\n"}


@each({
    "no line": ({"boot/firmware/config.txt": "#dtoverlay=nju6680-spi\n"},
                "^problem: No overlay is applied.*cure: add a line"),
    "not rebooted": ({}, "^problem: The overlay nju6680-spi, in line 2 .*cure: reboot"),
    "no file": ({"boot/firmware/config.txt": "dtoverlay=nju6680-i2c\n"},
                "^problem: .*cure: there is no overlays/nju6680-i2c.dtbo"),
    "filter": ({"boot/firmware/config.txt": "[cm5]\ndtoverlay=nju6680-spi\n"},
               r"^problem: .*put \[all\] before it"),
    "pi 5": ({f"{TREE}/model": "Raspberry Pi 5 Model B\0"}, "^problem: .*add spi0-0"),
    "mode 3": ({f"{TREE}/spi/display@0/compatible": "njr,nju6680\0",
                f"{TREE}/spi/display@0/spi-cpha": "",
                "dev/kmsg": "3,1,1,-;spi spi1.0: setup: unsupported mode bits 1\n"},
               "^problem: The SPI host lacks mode 3"),
    "long line": ({**DRAWN, "boot/firmware/config.txt": "dtoverlay=nju6680-spi" + ",cpha" * 16},
                  "^problem: The firmware cuts line 1 .*dtparam="),
    "console": (RUNNING, "^problem: The console is on fb0, and the panel is fb1.*fbcon=map:1"),
    "console mapped": ({**DRAWN, "proc/cmdline": "fbcon=map:1"}, "^note: Nothing is wrong"),
    "misspelt, and the log is gone": (
        {**DRAWN, f"{TREE}/spi/display@0/contrast": "\0\0\0\7"},
        r"problem: The driver does not read contrast\. cure: did you mean njr,contrast\?"),
    "label": ({**DRAWN, f"{TREE}/spi/display@0/label": "cafef00d\0"}, "does not read label"),
    "spidev": ({**RUNNING, f"{DEVICE}/driver": Path("sys/bus/spi/drivers/spidev"),
                "sys/bus/spi/drivers/spidev/bind": ""}, "^problem: Another driver, spidev"),
    "backlight": ({**DRAWN, f"{TREE}/spi/display@0/backlight": "\0\0\0\7",
                   "sys/class/backlight/led/device/of_node/phandle": "\0\0\0\7",
                   "sys/class/backlight/led/brightness": "0\n"},
                  "problem: The backlight's brightness is 0.*backlight/led/brightness"),
})
def check_finds(name, fault):
    root = Path(tempfile.mkdtemp(dir=SCRATCH))
    for path, content in {**PI, **fault[0]}.items():
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        if isinstance(content, Path):
            (root / path).symlink_to(root / content)
        else:
            (root / path).write_text(content)

    system, out = System(root), io.StringIO()
    with contextlib.redirect_stdout(out):
        status = check.run(system, system.config_txt())
    report = " ".join(out.getvalue().split())
    has(report, f"{fault[1]}.*board: Raspberry Pi [45] Model B.* kernel: 6.12.1-v8")
    same(status, int("problem:" in report))
    assert "cafef00d" not in report.lower().replace(":", "")


@case
def a_missing_bus_is_refused():
    has(imports("hd66108", "", "--bus", "spi").err, "the HD66108 has no spi bus")
