# SPDX-License-Identifier: GPL-2.0
"""Inside the simulator: call the functions that the host names on standard input.

The argument is the directory that holds the command's modules.
"""

import contextlib
import fcntl
import glob
import io
import os
import pickle
import struct
import subprocess
import sys
import termios
import time
import traceback
from pathlib import Path

SIM = Path("/sys/kernel/debug/gram-sim")
sys.path.insert(1, sys.argv[1])

GPIO_V2_GET_LINE, GPIO_V2_SET_VALUES, GPIO_V2_OUTPUT = 0xc250b407, 0xc010b40f, 8
# Lines of the boards' GPIO chip, and their bits in a request
LINES = (*range(8), 16, 17, 18, 19, 20)
RS, WR, RD, CS, RESET = (1 << bit for bit in range(8, 13))
IDLE = WR | RD | CS | RESET


def find(pattern):
    return glob.glob(pattern)


def read(pattern):
    return Path(min(glob.glob(pattern))).read_bytes()


def write(pattern, data):
    Path(min(glob.glob(pattern))).write_bytes(data)


def shell(command):
    subprocess.run(command, shell=True, check=True, stdout=sys.stderr)


def board(*overlays):
    (SIM / "remove").write_text("all")
    for overlay in overlays:
        (SIM / "apply").write_bytes(overlay)


def state():
    return dict(line.split(" ", 1) for line in (SIM / "0/state").read_text().splitlines())


def wait():
    """For the slowest power-on"""
    time.sleep(3)


def draw(pixels):
    write("/dev/fb*", pixels)
    wait()


def play(writes):
    """Send (RS, byte) to the chip on an 8080 board without a driver; a float is a pause."""
    request = bytearray(struct.pack("=64I32xQI20x240xI28x", *LINES, *[0] * (64 - len(LINES)),
                                    GPIO_V2_OUTPUT, 0, len(LINES)))
    with open("/dev/gpiochip0") as chip:
        fcntl.ioctl(chip, GPIO_V2_GET_LINE, request)
    lines, = struct.unpack("=i", request[-4:])

    def put(levels, seconds=0):
        fcntl.ioctl(lines, GPIO_V2_SET_VALUES, struct.pack("=QQ", levels, (1 << len(LINES)) - 1))
        if seconds:
            time.sleep(seconds)

    put(IDLE & ~RESET, 0.01)
    put(IDLE, 0.2)
    for item in writes:
        if isinstance(item, float):
            time.sleep(item)
        else:
            levels = RD | RESET | RS * item[0] | item[1]
            put(levels)
            put(levels | WR, 0.01)
    result = state()
    os.close(lines)
    return result


def check():
    from tinygram import cli

    with contextlib.redirect_stdout(io.StringIO()) as out:
        status = cli.main(["check"])
    return status, " ".join(out.getvalue().split())


class Command:
    pid = terminal = output = modes = None


def start(*arguments):
    """Start the command on a terminal. A fork saves starting Python again."""
    from tinygram import cli
    from tinygram.tune import session  # noqa: F401

    Command.terminal, user = os.openpty()
    Command.output, output = os.pipe()
    Command.modes = termios.tcgetattr(Command.terminal)
    Command.pid = os.fork()
    if not Command.pid:
        status = 99
        try:
            os.setsid()
            fcntl.ioctl(user, termios.TIOCSCTTY, 0)
            for source, target in (user, 0), (output, 1), (user, 2):
                os.dup2(source, target)
            os.close(Command.terminal)
            status = cli.main(list(arguments))
            sys.stdout.flush()
        except BaseException:
            traceback.print_exc()
        os._exit(status)
    os.close(user)
    os.close(output)


def press(keys=""):
    """Return what the terminal shows from then until the next prompt, or the end."""
    os.write(Command.terminal, keys.encode())
    shown = b""
    while not shown.endswith(b"> "):
        try:
            shown += os.read(Command.terminal, 4096)
        except OSError:
            break
    return shown.decode()


def finish(signal=0):
    """Return the status, the standard output, and whether the terminal is as it was."""
    if signal:
        os.kill(Command.pid, signal)
    with open(Command.output) as output:
        text = output.read()
    status = os.waitstatus_to_exitcode(os.waitpid(Command.pid, 0)[1])
    restored = termios.tcgetattr(Command.terminal) == Command.modes
    os.close(Command.terminal)
    return status, text, restored


def serve():
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    while requests.peek(1):
        name, arguments = pickle.load(requests)
        try:
            answer = None, globals()[name](*arguments)
        except Exception:
            answer = traceback.format_exc(), None
        pickle.dump(answer, answers)
        answers.flush()


serve()
