# SPDX-License-Identifier: GPL-2.0
"""check knows each binding's names, and what was meant by a wrong one."""

import re
import tempfile
from pathlib import Path

from harness import SCRATCH, TOP, each, same
from tinygram.board import names
from tinygram.chips import CHIPS

# What the kernel's panel-common.yaml gives every binding
INHERITED = {"backlight", "panel-timing", "reset-gpios", "rotation"}


def binding(path):
    """Return whether each property is allowed."""
    text = path.read_text()
    allowed = {}
    for name in re.findall(r"(?m)^  - \$ref: ([\w,-]+\.yaml)", text):
        allowed.update(binding(path.with_name(name)))
    block = re.search(r"(?ms)^properties:\n(.*?)^\w", text)[1]
    return {**allowed, **{name: not false for name, false
                          in re.findall(r"(?m)^  ['\"]?([\w#,-]+)['\"]?:( false)?", block)}}


@each(CHIPS)
def names_are_the_binding_s(name, chip):
    path, = (TOP / "dt-bindings").glob(f"{chip.vendor},{name}*.yaml")
    allowed = {name for name, good in binding(path).items() if good} | INHERITED
    same(set(names.of_chip(chip)) ^ allowed - {*names.CORE, *names.SPI, *names.GPIO_CHIP}, set())


MEANT = {
    "bgr": "hit,bgr", "hitachi,boost": "hit,boost", "hit,rotation": "rotation",
    "hit,contrats": "hit,contrast", "hit,bais": "hit,bias", "HIT,Frame_Rate": "hit,frame-rate-hz",
    "external-power": "hit,external-lcd-power", "hit,external-lcd-supply": "hit,external-lcd-power",
    "solomon,com-invdir": "hit,reverse-commons", "rotate": "rotation", "led-gpios": "backlight",
    "a0-gpios": "rs-gpios", "cd-gpio": "rs-gpios", "rs_gpios": "rs-gpios",
    "rst-gpios": "reset-gpios", "vdd-supply": "vcc-supply", "fbdev-bpp": "linux,fbdev-bpp",
    "panel-timing/hback-proch": "hback-porch", "node panel-timings": "panel-timing",
    **dict.fromkeys(("te-gpios", "cmd", "debug", "x,", "hit,gate-start", "ngpios", "a-" * 99)),
}


@each({
    "spi": ("reg spi-cpha acme,lag", {"spi-cplo": "spi-cpol", "other,lag": None}),
    "parallel": ("data-gpios wr-gpios", {"wr_gpio": "wr-gpios", "spi-cpha": None}),
    "no bus": ("", {"db-gpios": "data-gpios"}),
})
def guesses(name, wiring):
    node = Path(tempfile.mkdtemp(dir=SCRATCH)) / "display"
    wrong = {**MEANT, **wiring[1]}
    files = {name.replace("node ", "") + "/name" * ("node " in name): "" for name in wrong}
    right = f"{wiring[0]} hit,bias pinctrl-0 bootph-all panel-timing/hsync-len".split()
    for path, text in {**files, **dict.fromkeys(right, ""), "old/status": "disabled\0",
                       "../compatible": "acme,spi\0"}.items():
        (node / path).parent.mkdir(parents=True, exist_ok=True)
        (node / path).write_text(text)
    same(names.unread(CHIPS["hd66768"], node), wrong)
