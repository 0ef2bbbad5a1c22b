# SPDX-License-Identifier: GPL-2.0
"""Run cases and print KTAP; call the command; drive a simulator from the host."""

import compileall
import contextlib
import functools
import io
import os
import pickle
import re
import shutil
import subprocess
import sys
import tempfile
import traceback
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[2]
sys.path.insert(1, str(TOP / "tools"))

from tinygram import cli  # noqa: E402

scratch = tempfile.TemporaryDirectory(prefix="gram-test.", dir="/tmp")
SCRATCH = Path(scratch.name)
cases = []
cli.parser = functools.cache(cli.parser)


def case(function):
    cases.append((function.__name__, function, ()))
    return function


def each(table):
    """A case for each entry of a dictionary, which gets the key and the value"""
    def add(function):
        cases.extend((f"{function.__name__} {key}", function, (key, value))
                     for key, value in table.items())
        return function
    return add


def main():
    """Run the cases whose names contain one of the arguments, or all."""
    chosen = [entry for entry in cases if any(word in entry[0] for word in sys.argv[1:] or [""])]
    print(f"KTAP version 1\n1..{len(chosen)}")
    failed = False
    for number, (name, function, arguments) in enumerate(chosen, 1):
        try:
            function(*arguments)
        except Exception:
            print(re.sub(r"(?m)^", "# ", traceback.format_exc().rstrip()) + "\nnot ", end="")
            failed = True
        print(f"ok {number} {name}", flush=True)
    sys.exit(Guest.stop() or failed)


def same(got, expected):
    assert got == expected, f"got {got!r}, expected {expected!r}"


def has(text, pattern):
    assert re.search(pattern, text), f"no {pattern!r} in:\n{text}"


def parse(dts):
    """Return properties by name, as they are written; a flag's value is ""."""
    return dict(re.findall(r"(?m)^\s*([\w,-]+)(?: = (.*))?;$", dts))


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def properties(self):
        assert self.status == 0, self.err
        return parse(self.out)


def run(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = cli.main([str(argument) for argument in arguments])
        except SystemExit as end:
            status = end.code
    return Result(status, out.getvalue(), err.getvalue())


def imports(chip, content, *options):
    path = SCRATCH / "input"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return run("import", chip, path, *options)


def compile_board(board, text=""):
    source = subprocess.run(
        ["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I", TOP / "tests/boards"],
        input=f'#include "{board}.dts"\n{text}\n'.encode(), stdout=subprocess.PIPE, check=True)
    return subprocess.run(["dtc", "-q", "-@", "-O", "dtb"], input=source.stdout,
                          stdout=subprocess.PIPE, check=True).stdout


class Guest:
    """Python starts slowly in the simulator, so one guest.py serves all cases."""

    process = None

    def __getattr__(self, name):
        def call(*arguments):
            Guest.process = Guest.process or Guest.boot()
            pickle.dump((name, arguments), Guest.process.stdin)
            Guest.process.stdin.flush()
            error, result = pickle.load(Guest.process.stdout)
            assert not error, error
            return result
        return call

    @staticmethod
    def boot():
        modules = shutil.copytree(TOP / "tools", SCRATCH / "tools")
        compileall.compile_dir(modules, quiet=1)
        return subprocess.Popen(
            [TOP / "scripts/sim", *os.environ.get("SIM_OPTIONS", "").split(), "none", "--",
             sys.executable, "-S", TOP / "tests/tool/guest.py", modules],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    @staticmethod
    def stop():
        """Return the simulator's status, which tells of a kernel warning."""
        if Guest.process:
            Guest.process.stdin.close()
            return Guest.process.wait()


guest = Guest()
