# SPDX-License-Identifier: GPL-2.0
"""What the kernel's log says of one device."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import NamedTuple

ERROR, WARNING = 3, 4
RECORD = re.compile(r"^(\d+),[^;\n]*;(.*)$", re.MULTILINE)


class Message(NamedTuple):
    level: int
    text: str


def records(path: Path) -> list[Message] | None:
    """Return the kernel's own messages, or None if the log cannot be read."""
    try:
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    except OSError:
        return None
    chunks = []
    try:
        while True:
            try:
                chunk = os.read(descriptor, 8192)
            except BrokenPipeError:     # the oldest were overwritten meanwhile
                continue
            except OSError:
                break
            if not chunk:
                break
            chunks.append(chunk)
    finally:
        os.close(descriptor)
    return [Message(int(level), text) for level, text
            in RECORD.findall(b"".join(chunks).decode("utf-8", "replace")) if int(level) < 8]


def of_device(log: list[Message], name: str) -> list[Message]:
    """Return the warnings and errors of a device's last probe, and since."""
    prefix = re.compile(rf"\S+:? {re.escape(name)}: (.*)|\S+: (probe of {re.escape(name)} .*)")
    messages: list[Message] = []
    # Where the last probe began, and the end of the one before
    start = end = 0
    for level, text in log:
        match = prefix.fullmatch(text)
        said = (match[1] or match[2]) if match else ""
        failed = re.match(r"probe .*failed with error", said)
        if said and level <= WARNING:
            messages.append(Message(level, said))
        if failed or re.match(rf"\[drm\] Initialized .* for {re.escape(name)} on", text):
            start, end = end, len(messages)
            if not failed:      # errors before a probe that succeeds are not its own
                messages[start:] = [old for old in messages[start:] if old.level == WARNING]
                end = len(messages)
    return list(dict.fromkeys(messages[start:]))
