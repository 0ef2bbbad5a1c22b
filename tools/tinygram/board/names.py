# SPDX-License-Identifier: GPL-2.0
"""The names in a display's node that nothing reads, and what was meant by each."""

from __future__ import annotations

from pathlib import Path
from typing import Iterator, Sequence

from ..chips.chip import Chip
from ..properties import TIMING, UNUSED_TIMING
from ..spelling import nearest
from .system import read

# Of gram-common.yaml and the panels' binding
COMMON = """rs-gpios dc-gpios reset-gpios vcc-supply vci-supply io-supply power-supply backlight
    rotation format panel-timing width-mm height-mm write-only clock-frequency linux,fbdev-bpp
    linux,refresh-interval-ms linux,refresh-when-still linux,active-area linux,when-suspended
    linux,when-shut-down""".split()
PARALLEL = "data-gpios cs-gpios wr-gpios rd-gpios e-gpios rw-gpios".split()

# What others read. A name that ends in a dash or a comma stands for all that start so.
NODE = "name phandle linux,phandle".split()
CORE = NODE + """compatible status device_type reg #address-cells #size-cells pinctrl-
    assigned-clocks assigned-clock- power-domains power-domain-names dma-coherent dma-noncoherent
    iommus interrupts interrupts-extended interrupt-parent post-init-providers bootph-
    u-boot,""".split()
SPI = """spi-max-frequency spi-cpha spi-cpol spi-cs-high spi-3wire spi-lsb-first spi-tx-bus-width
    spi-rx-bus-width spi-cs-setup-delay-ns spi-cs-hold-delay-ns spi-cs-inactive-delay-ns
    spi-word-delay-ns rx-sample-delay-ns controller-data pl022,""".split()
GPIO_CHIP = "#gpio-cells gpio-line-names gpio-ranges gpio-reserved-ranges ngpios".split()
PANEL_TIMING = [*TIMING, *UNUSED_TIMING, *NODE,
                *"hsync-active vsync-active de-active pixelclk-active syncclk-active".split()]

# What other drivers and modules' pin labels call the same things
SYNONYMS = {
    "rs-gpios": "dc d-c dcx dcn dnc a0 cd c-d cmd command data-command cmd-data di rs-dc",
    "reset-gpios": "rst res rts nrst rstn nreset resetn resx resb xres",
    "data-gpios": "db d bus",
    "e-gpios": "en enable",
    "backlight": "led-gpios bl-gpios blk-gpios backlight-gpios",
    "vcc-supply": "vdd vddi vddio vdd1 iovcc vio logic",
    "vci-supply": "vdd2 avdd vlcd vee vbat",
    "rotation": "rotate orientation",
    "panel-timing": "width height hactive vactive display-timings col-offset com-offset",
    "external-lcd-power": "external-supply external-vlcd external-vout",
    "frame-rate-hz": "fps",
    "serial-id": "startbyte",
    "negative-glass": "invert inverted invert-colors",
    "reverse-segments": "segment-no-remap segment-remap mirror-x",
    "reverse-commons": "com-invdir mirror-y",
}


def of_chip(chip: Chip) -> list[str]:
    """Return what its binding has, for any wiring."""
    return [name for name in (*COMMON, *PARALLEL) if name not in chip.lacks] + [
        f"{chip.vendor},{name}" for name in chip.properties] + ["gpio-controller"] * chip.outputs


def _of_node(chip: Chip, node: Path) -> list[str]:
    names = of_chip(chip) + CORE
    if chip.outputs and (node / "gpio-controller").exists():
        names += GPIO_CHIP
    if (node / "data-gpios").exists() or not (node / "reg").exists():
        return names
    # Some SPI hosts read settings of their own from their devices' nodes.
    hosts = (read(node.parent / "compatible") or "").split("\0")
    return [name for name in names if name not in PARALLEL] + SPI + [
        host.partition(",")[0] + "," for host in hosts if "," in host]


def _strangers(paths: Sequence[Path], names: list[str],
               place: str) -> Iterator[tuple[str, str | None]]:
    prefixes = tuple(name for name in names if name.endswith(("-", ",")))
    whole = [name for name in names if name not in prefixes]
    for path in paths:
        if path.name not in whole and not path.name.startswith(prefixes):
            yield place + path.name, nearest(path.name, whole, SYNONYMS)


def unread(chip: Chip, node: Path) -> dict[str, str | None]:
    """Return the nearest right name, if any, by each wrong one as the driver's log has it."""
    names, paths = _of_node(chip, node), sorted(node.iterdir())
    children = [path for path in paths
                if path.is_dir() and read(path / "status") in (None, "okay", "ok")
                and not ("#gpio-cells" in names and (path / "gpio-hog").exists())]
    return dict((
        *_strangers([path for path in paths if path.is_file()], names, ""),
        *_strangers(children, names, "node "),
        *_strangers(sorted(node.glob("panel-timing/*")), PANEL_TIMING, "panel-timing/")))
