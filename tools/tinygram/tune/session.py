# SPDX-License-Identifier: GPL-2.0
"""Take a display, hold the dialogue, give the display back and print the result."""

from __future__ import annotations

import os
import re
from contextlib import ExitStack, closing
from pathlib import Path

from ..board import configtxt
from ..board.system import Display, System, properties_of, read
from ..properties import Properties, to_dts
from ..report import Failure, printable
from . import terminal
from .correction import Panel, parse_defaults
from .dialogue import Contrast, Dialogue
from .geometry import Rect
from .screen import Screen


def _display(system: System, name: str | None) -> Display:
    displays = [display for display in system.displays() if display.card]
    if not displays:
        raise Failure('no display is running; "tinygram check" says why')
    chosen = [display for display in displays if name in (
        None, display.name, display.card, f"fb{display.framebuffer}", display.chip.name)]
    if len(chosen) != 1:
        raise Failure("choose the display with --device: " + ", ".join(
            f"{display.name} ({display.chip.title})" for display in displays))
    return chosen[0]


def _refuse_own_console(system: System, display: Display) -> None:
    console = re.fullmatch(r"/dev/tty(\d+)", os.ttyname(terminal.STDIN))
    if console and display.framebuffer is not None and (
            system.console_framebuffer(int(console[1])) == display.framebuffer):
        raise Failure("this console is on the panel, where the card would hide the questions; "
                      "use ssh, a serial line or another screen")


def _entries(config: Path, display: Display) -> list[configtxt.Entry]:
    """Return the overlay lines that may be this display's."""
    text = read(config)
    if text is None:
        raise Failure(f"cannot read {printable(str(config))}")
    entries = [entry for entry in configtxt.entries(text)
               if entry.overlay == f"{display.chip.name}-{display.bus}"]
    place = display.name.replace(".", "-")
    return [entry for entry in entries if (entry.place() or "spi0-0") == place] or entries


def _ask(system: System, display: Display) -> tuple[Properties, list[str]]:
    """Return the changes, and what more there is to say of them."""
    with ExitStack() as stack:
        stack.enter_context(terminal.keys())
        _refuse_own_console(system, display)
        screen = stack.enter_context(closing(Screen(system.path(f"/dev/dri/{display.card}"))))
        defaults = display.debug("defaults")
        panel = Panel(display.chip, properties_of(display.node), parse_defaults(defaults or ""),
                      Rect(0, 0, screen.width, screen.height))
        dialogue = Dialogue(screen, panel)
        path = display.find("contrast")
        contrast = Contrast(path) if path else None
        if contrast and defaults is None:
            raise Failure("cannot read the drive settings in /sys/kernel/debug; run this as root, "
                          "with debugfs mounted")

        terminal.say(f"Tuning the {display.chip.title} at {display.name}. Q gives up.")
        with ExitStack() as undo:
            if contrast:
                undo.callback(contrast.set, contrast.start)
                dialogue.contrast(contrast)
            dialogue.picture()
            undo.pop_all()

    changes = panel.changes(dialogue.seen, dialogue.grow)
    if contrast:
        changes = panel.with_contrast(changes, contrast.value)
    remarks = []
    if dialogue.grow:
        remarks.append("This gives the picture all of the chip's dots. Run tune again with it, "
                       "to find the border.")
    elif contrast and changes.get("vactive", panel.glass.height) != panel.glass.height and (
            panel.own("duty") not in {**changes, **panel.node}):
        remarks.append("The duty follows the height, so the contrast may want another step.")
    return changes, remarks


def run(system: System, name: str | None, config: Path | None) -> None:
    display = _display(system, name)
    entries = _entries(config, display) if config else []
    changes, remarks = _ask(system, display)
    if not changes:
        terminal.say("The picture is right as it is.")
        return

    for entry in entries:
        numbers = ", ".join(str(line.number) for line in entry.lines)
        either = "If it is this display's, replace" if entries[1:] else "Replace"
        terminal.say(f"{either} line{'s' * (len(entry.lines) > 1)} {numbers} of "
                     f"{printable(str(config))} with this, and reboot:")
        print("\n".join(map(printable, configtxt.corrected_lines(entry, changes))), flush=True)
    if not entries:
        terminal.say("Make these changes in the display's node:")
        print("\n".join(to_dts(changes)), flush=True)
    for remark in remarks:
        terminal.say(remark)
