# SPDX-License-Identifier: GPL-2.0
"""Show a picture through DRM.

The picture lives only as long as the device is open, so however the program ends,
the kernel gives the display back to the console.
"""

from __future__ import annotations

import array
import errno
import fcntl
import mmap
import os
import struct
from pathlib import Path
from typing import Iterable

from ..report import Failure
from .geometry import Rect

# From drm.h and drm_mode.h: each request's number and structure
GETRESOURCES = 0xa0, "=4Q8I"
SETCRTC = 0xa2, "=Q7I68s"
GETCONNECTOR = 0xa7, "=4Q12I"
ADDFB = 0xae, "=7I"
DIRTYFB = 0xb1, "=4IQ"
CREATE_DUMB = 0xb2, "=6IQ"
MAP_DUMB = 0xb3, "=2IQ"
MODE_BYTES = 68


def _address(buffer: array.array[int]) -> int:
    return buffer.buffer_info()[0]


class Screen:
    def __init__(self, path: Path) -> None:
        try:
            self.descriptor = os.open(path, os.O_RDWR | os.O_CLOEXEC)
        except OSError as error:
            raise Failure(f"cannot open {path}: {error.strerror}; run this as root") from error
        try:
            self._start()
        except OSError as error:
            os.close(self.descriptor)
            if error.errno == errno.EACCES:
                raise Failure("another program has the display; stop the desktop or whatever "
                              "draws on it") from error
            raise

    def _ioctl(self, request: tuple[int, str], *values: int | bytes) -> tuple[int, ...]:
        """Members that are not given are 0."""
        number, layout = request
        empty = struct.unpack(layout, bytes(struct.calcsize(layout)))
        data = bytearray(struct.pack(layout, *values, *empty[len(values):]))
        fcntl.ioctl(self.descriptor, 3 << 30 | len(data) << 16 | ord("d") << 8 | number, data)
        return struct.unpack(layout, data)

    def _start(self) -> None:
        """A display has one CRTC, one connector and one mode."""
        crtc, connector = array.array("I", [0]), array.array("I", [0])
        mode = array.array("H", bytes(MODE_BYTES))
        self._ioctl(GETRESOURCES, 0, _address(crtc), _address(connector), 0, 0, 1, 1)
        self._ioctl(GETCONNECTOR, 0, 0, 0, 0, 0, 0, 0, 0, connector[0])     # this finds the mode
        self._ioctl(GETCONNECTOR, 0, _address(mode), 0, 0, 1, 0, 0, 0, connector[0])
        self.width, self.height = mode[2], mode[7]
        if not self.width:
            raise OSError(errno.EACCES, "only a master finds the modes")

        handle, self.pitch, size = self._ioctl(CREATE_DUMB, self.height, self.width, 32)[4:]
        self.framebuffer = self._ioctl(ADDFB, 0, self.width, self.height, self.pitch, 32, 24,
                                       handle)[0]
        self._ioctl(SETCRTC, _address(connector), 1, crtc[0], self.framebuffer, 0, 0, 0, 1,
                    mode.tobytes())
        self.memory = mmap.mmap(self.descriptor, size, offset=self._ioctl(MAP_DUMB, handle)[2])

    def show(self, patches: Iterable[tuple[Rect, int]]) -> None:
        """Paint rectangles in 0xRRGGBB, each over those before."""
        for rect, colour in patches:
            row = colour.to_bytes(4, "little") * rect.width
            for y in range(rect.y, rect.y + rect.height):
                start = y * self.pitch + 4 * rect.x
                self.memory[start:start + len(row)] = row
        self._ioctl(DIRTYFB, self.framebuffer)

    def close(self) -> None:
        self.memory.close()
        os.close(self.descriptor)
