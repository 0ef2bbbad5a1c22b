# SPDX-License-Identifier: GPL-2.0
"""tinygram check: why there is no picture, in the order of the troubleshooting page.

The output is meant to be posted, so it has only what is asked for by name here:
no host name, serial number, address, command line or log line of another device.
"""

from __future__ import annotations

import os
import re
import subprocess
import textwrap
from pathlib import Path
from typing import Iterator, NamedTuple

from .board import configtxt, log, names
from .board.log import Message
from .board.system import Display, System, exists, properties_of, read
from .chips import CHIPS
from .properties import statement
from .report import printable

COUNTERS = ("frames", "bytes", "errors", "restarts", "refresh_bytes")
SETTINGS = ("contrast", "max_contrast", "dither", "refresh_interval_ms", "active_area",
            "eight_colors")
# Names of the user's choosing, and numbers that mean nothing elsewhere
PRIVATE = re.compile(r"name|label|phandle|.*-names|pinctrl-.*|.*serial-number|.*address")
WIRING = ("check the wiring, the supply and the interface mode pins, and try a lower SPI clock or "
          "shorter wires")
# As dev_err_probe() puts it, on kernels with and without the names of errors
REFUSAL = re.compile(r"error -(\w+): (.*)")
CURES = {
    **dict.fromkeys(("EINVAL", "22"), "correct that property or parameter, as the message says"),
    **dict.fromkeys(("EBUSY", "16"), "free that line; another overlay or driver has it"),
}


class Finding(NamedTuple):
    text: str
    cure: str
    # It need not be a fault.
    hint: bool = False


class Checker:
    def __init__(self, system: System, config: Path | None) -> None:
        self.system, self.config = system, config
        self.release = read(system.path("/proc/sys/kernel/osrelease")) or "unknown"
        self.log = log.records(system.path("/dev/kmsg"))
        self.displays = system.displays()
        self.entries = [entry for entry in configtxt.entries(config and read(config) or "")
                        if entry.overlay.partition("-")[0] in CHIPS]

    def overlays(self) -> Iterator[Finding]:
        for entry in self.entries:
            yield from self._entry(entry)
        if self.displays or self.entries:
            return

        cure = 'apply one as the manual\'s page "Wiring and board set-up" says'
        if self.config:
            cure = ("add a line such as dtoverlay=ili9325-spi,spi0-0 to config.txt, without a # "
                    "before it, and reboot")
        near = [name for group in self.system.compatibles().values() for name in group
                for chip in CHIPS.values() if name.endswith(f",{chip.name}")
                and not name.startswith("gram-sim,")]
        if near:
            chip = CHIPS[near[0].rpartition(",")[2]]
            cure = f'a node has the compatible "{near[0]}"; ours is "{chip.compatible}". So {cure}'
        yield Finding("No overlay is applied: the device tree has no display of ours.", cure)

    def _entry(self, entry: configtxt.Entry) -> Iterator[Finding]:
        first = entry.lines[0].number
        if not any(entry.overlay == f"{display.chip.name}-{display.bus}"
                   for display in self.displays):
            assert self.config
            if not exists(self.config.parent / "overlays" / f"{entry.overlay}.dtbo"):
                cure = (f"there is no overlays/{entry.overlay}.dtbo beside config.txt; correct the "
                        "name, or install tinygram again")
            elif entry.section != "all":
                cure = ("it stands under a filter in square brackets; if that is not this "
                        "board's, put [all] before it, and reboot")
            elif entry.overlay.endswith("-spi") and not entry.place() and "Pi 5" in (
                    read(self.system.tree / "model") or ""):
                cure = "a Raspberry Pi 5 has to be told the bus: add spi0-0, and reboot"
            else:
                cure = ('reboot if the line is new; otherwise "sudo vclog -m" has the firmware\'s '
                        "reason, such as a parameter that the overlay lacks")
            yield Finding(f"The overlay {entry.overlay}, in line {first} of config.txt, is not "
                          "applied.", cure, hint=bool(self.displays) and entry.section != "all")
        for line in entry.lines:
            if len(line.text) > configtxt.MAX_LINE:
                yield Finding(f"The firmware cuts line {line.number} of config.txt off after "
                              f"{configtxt.MAX_LINE} characters.",
                              "move the rest to a dtparam= line below it")

    def _is_loaded(self, display: Display) -> bool:
        return any(exists(self.system.path(f"/sys/bus/{bus}/drivers/{display.chip.driver}"))
                   for bus in ("spi", "platform"))

    def _module(self, display: Display) -> Finding:
        module = display.chip.module
        try:
            installed = not subprocess.run(
                ["modprobe", "--dry-run", "--quiet", module], capture_output=True, check=False,
                env={**os.environ, "PATH": os.environ.get("PATH", "") + ":/usr/sbin:/sbin"}
            ).returncode
        except OSError:
            installed = False
        if not installed:
            return Finding(f"The module {module} is not installed for the kernel {self.release}.",
                           'install that kernel\'s headers; then run "sudo dkms autoinstall", or '
                           'in a checkout "make && sudo make install"')
        said = [text for _, text in self.log or [] if re.match(rf"(drm_gram|{module}): ", text)
                and "taint" not in text]
        return Finding(f"The module {module} is installed, but not loaded." +
                       (f" The kernel said: {said[-1]}" if said else ""),
                       f'run "sudo modprobe {module}". If that fails, build it again for this '
                       "kernel; if it works, look for a blacklist in /etc/modprobe.d")

    def _no_device(self, display: Display) -> Finding:
        for node in (display.node, *display.node.parents):
            if read(node / "status") not in (None, "okay", "ok"):
                return Finding(f"The node {node.name} is disabled.", 'set its status to "okay"')
        if (display.node / "spi-cpha").exists() and any(
                "unsupported mode bits" in text for _, text in self.log or []):
            return Finding("The SPI host lacks mode 3.", "leave out cpha and cpol")
        return Finding("The kernel has made no device of the display's node.",
                       "the SPI host needs its driver, and this chip select must exist and be "
                       "free: take spidev or another overlay off it")

    def _unbound(self, display: Display, messages: list[Message]) -> Finding:
        deferred = read(self.system.path("/sys/kernel/debug/devices_deferred")) or ""
        for line in deferred.split("\n"):
            name, _, reason = line.partition("\t")
            if name == display.name:
                return Finding("The probe is deferred" + (f": {reason.strip()}" if reason.strip()
                                                          else "") + ".",
                               "the display waits for a supply, a GPIO chip or a backlight; enable "
                               "that node, and load its driver")
        errors = [text for level, text in messages if level <= log.ERROR]
        if errors:
            match = next(filter(None, map(REFUSAL.fullmatch, reversed(errors))), None)
            code, cause = match.groups() if match else ("", errors[-1])
            return Finding(f"The probe was refused: {cause}.", CURES.get(
                code, f"see that the chip is the {display.chip.title}; {WIRING}"))
        return Finding("No driver is bound to the display, and the log does not say why.",
                       f"write {display.name} to the driver's bind file in sysfs, or reboot, and "
                       "run this again as root")

    def display(self, display: Display) -> Iterator[Finding]:
        messages = log.of_device(self.log or [], display.name)
        driver = display.find("driver")
        if not display.device:
            yield self._no_device(display)
        elif driver and driver.resolve().name != display.chip.driver:
            yield Finding(f"Another driver, {driver.resolve().name}, has the display.",
                          "unbind it, or remove its overlay")
        elif not driver and not self._is_loaded(display):
            yield self._module(display)
        elif not driver:
            yield self._unbound(display, messages)

        yield from self._warnings(display, messages)
        if display.card:
            yield from self._bus(display, messages)
            yield from self._picture(display)

    @staticmethod
    def _warnings(display: Display, messages: list[Message]) -> Iterator[Finding]:
        """The tree shows wrong names also where the probe stopped early, or the log is gone."""
        unread = names.unread(display.chip, display.node)
        for name, right in unread.items():
            yield Finding(f"The driver does not read {name}.", f"did you mean {right}?" if right
                          else "remove it; this chip and wiring have no use for it")
        for level, text in messages:
            said, _, cure = text.partition("; ")
            if (level == log.WARNING and not text.startswith("probe ")
                    and said.removesuffix(": ignored") not in unread):
                yield Finding(f"The driver warns: {said}.",
                              cure or f"see the manual's page of the {display.chip.title}")

    @staticmethod
    def _bus(display: Display, messages: list[Message]) -> Iterator[Finding]:
        errors = [re.sub(r" \(attempt \d+\)", "", text) for level, text in messages
                  if level <= log.ERROR]
        count = int(display.debug("errors") or 0)
        if count or errors:
            yield Finding((f"{count} attempts to reach the chip have failed" if count else
                           "The driver reports errors") +
                          "".join(f"; {text}" for text in dict.fromkeys(errors)) + ".",
                          "the driver keeps trying, and repaints when the fault ends. Check the "
                          "supply, backlight, SPI host or GPIO expander that failed")
        restarts = int(display.debug("restarts") or 0)
        if restarts:
            yield Finding(f"The chip has lost its state, and was started afresh ({restarts} in "
                          "all).", "look for dips in its supply, and for noise on RESET")

    def _picture(self, display: Display) -> Iterator[Finding]:
        number = display.framebuffer
        active = re.sub(r"\D", "", read(self.system.path("/sys/class/tty/tty0/active")) or "")
        console = self.system.console_framebuffer(int(active or 1))
        dark = display.attribute("drm/card*/card*/enabled") == "disabled"
        if console is not None and number is not None and console != number:
            yield Finding(f"The console is on fb{console}, and the panel is fb{number}.",
                          f"for a console on the panel, add fbcon=map:{number} to the kernel's "
                          "command line (cmdline.txt on a Raspberry Pi)", hint=not dark)
        if dark:
            yield Finding("Nothing has drawn on the panel, which is off until then.",
                          '"sudo tinygram tune" shows a test card')
        elif display.attribute("drm/card*/card*/dpms") == "Off":
            yield Finding("The panel is blanked.",
                          f"write 0 to /sys/class/graphics/fb{number}/blank, or press a key")
        for light in self.system.path("/sys/class/backlight").glob("*"):
            phandle = light / "device/of_node/phandle"
            if exists(phandle) and exists(display.node / "backlight") and (
                    phandle.read_bytes() == (display.node / "backlight").read_bytes()
                    and read(light / "brightness") == "0"):
                yield Finding("The backlight's brightness is 0.",
                              f"write a higher one to /sys/class/backlight/{light.name}/brightness")

    def facts(self) -> Iterator[str]:
        yield f"board: {read(self.system.tree / 'model') or 'unknown'}"
        yield f"kernel: {self.release} {os.uname().machine}"
        yield f"tinygram: {read(self.system.path('/sys/module/drm_gram/version')) or 'unknown'}"
        for entry in self.entries:
            yield from (f"config.txt: {line.text.partition('#')[0]}" for line in entry.lines)
        for display in self.displays:
            yield ""
            yield f"{display.chip.title} at {display.name}"
            yield from (f"  {fact}" for fact in self._display_facts(display))

    def _display_facts(self, display: Display) -> Iterator[str]:
        if display.card:
            yield (f"{display.card}, " + (f"fb{display.framebuffer}, " * (
                display.framebuffer is not None)) + f"{display.attribute('drm/card*/card*/modes')}")
            for group, source in ((SETTINGS, display.attribute), (COUNTERS, display.debug)):
                values = [f"{name} {source(name)}" for name in group if source(name) is not None]
                if values:
                    yield ", ".join(values)
        nodes = {path.read_bytes(): path.parent for path in self.system.tree.rglob("phandle")}
        for name, value in properties_of(display.node).items():
            supply = nodes.get((display.node / name).read_bytes()) if "-supply" in name else None
            if supply:
                microvolts = properties_of(supply).get("regulator-min-microvolt", "unknown")
                yield f"{name}: {microvolts} uV"
            elif not PRIVATE.fullmatch(name):
                yield statement(name, value)
        yield from (f"{line} (default)" for line in (display.debug("defaults") or "").splitlines())


def _print(label: str, text: str) -> None:
    print(textwrap.fill(printable(text), 78, initial_indent=f"{label:<9}",
                        subsequent_indent=" " * 9, break_long_words=False, break_on_hyphens=False))


def run(system: System, config: Path | None) -> int:
    """Return 1 if something is wrong."""
    checker = Checker(system, config)
    findings = list(checker.overlays())
    for display in checker.displays:
        place = f"{display.name}: " if checker.displays[1:] else ""
        findings += [finding._replace(text=place + finding.text)
                     for finding in checker.display(display)]
    if checker.displays and (checker.log is None or not exists(
            system.path("/sys/kernel/debug/devices_deferred"))):
        findings.append(Finding("The kernel's log or debugfs cannot be read, so faults may be "
                                "missed.", "run this as root, with debugfs mounted", hint=True))
    faults = [finding for finding in findings if not finding.hint]
    if not faults:
        findings.append(Finding(
            "Nothing is wrong as far as the host can tell.", "if the glass is blank all the same, "
            f'step the contrast with "sudo tinygram tune"; then {WIRING}', hint=True))

    for finding in findings:
        _print("note:" if finding.hint else "problem:", finding.text)
        _print("  cure:", finding.cure + ("" if finding.cure.endswith("?") else "."))
    print()
    print("\n".join(map(printable, checker.facts())))
    return int(bool(faults))
