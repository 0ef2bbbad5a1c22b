# SPDX-License-Identifier: GPL-2.0
"""No traceback, no control character, and a refusal that names each limit."""

import subprocess
from unittest import mock

from harness import SCRATCH, TOP, case, each, has, imports, run, same
from tinygram import importer, limits


@each({
    "closed input": ("import nju6680 - <&-", "standard input: it is closed"),
    "full output": ("import nju6680 - >/dev/full", "No space left"),
})
def one_line_from_the_shell(name, fault):
    result = subprocess.run(f'"{TOP}/scripts/tinygram" {fault[0]}', shell=True, text=True,
                            input="cmd(0xab, 0x2f, 0xaf);", capture_output=True)
    same((result.returncode, result.stderr.count("\n")), (1, 1))
    has(result.stderr, fault[1])


@case
def an_endless_config_txt_is_refused():
    has(run("check", "--config", "/dev/zero").err, "over 1 MiB")


@case
def no_name_reaches_the_terminal_raw():
    path = SCRATCH / "a\x1b[31m\udcff\x9b.c"
    path.write_text("cmd(0x81, 40);")
    for arguments in (("import", "nju6680", path), ("import", "nju6680", path, path),
                      ("import", path, path), ("check", "--config", f"{path}x"),
                      ("import", "nju6680", path, "--include", f"{path}x")):
        result = run(*arguments)
        assert result.err and (result.out + result.err).replace("\n", "").isprintable(), result


def spin(*_):
    while True:
        pass


@each({
    "time": (spin, 1, "which is the limit"),
    "memory": (lambda *_: bytearray(2 << 30), 1, "limit of 1 GB"),
    "a fault": (lambda *_: {}["\x1b"], 70, "a fault of its own: KeyError"),
})
def what_no_reader_foresees_ends_in_one_line(name, fault):
    with mock.patch.object(importer, "convert", fault[0]), \
            mock.patch.object(limits, "MAX_SECONDS", 0.01 if name == "time" else 25):
        result = imports("nju6680", "")
    same((result.status, result.err.count("\n")), (fault[1], 1))
    has(result.err, fault[2])
