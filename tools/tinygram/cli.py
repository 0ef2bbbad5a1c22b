# SPDX-License-Identifier: GPL-2.0
"""The command line. Each command's modules are loaded only when it runs."""

from __future__ import annotations

import argparse
import io
import re
import sys
import traceback
from pathlib import Path
from typing import NoReturn

from .chips import PARTS
from .options import FORMATS, LAYOUTS, Options, Pattern
from .report import Failure, HeaderLine, Remark, Report, printable, spans


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """The message may quote a file's name."""
        super().error(printable(message))


def _chip(text: str) -> str:
    """Take a chip as it is printed on a module, or as a compatible."""
    return text.lower().rpartition(",")[2].removesuffix("-panel")


def _lines(text: str) -> range:
    match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", text)
    if not match or int(match[2] or match[1]) < int(match[1]):
        raise argparse.ArgumentTypeError("expected a line, or lines such as 10-20")
    return range(int(match[1]), int(match[2] or match[1]) + 1)


def _define(text: str) -> tuple[str, int]:
    name, equals, value = text.partition("=")
    try:
        if name.replace("::", "_").isidentifier():
            return name, int(value, 0) if equals else 1
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("expected NAME, or NAME=NUMBER")


def _call(text: str) -> Pattern:
    match = re.fullmatch(r"(?:\w+(?:\.|::))*(\w+)(?:\(([\w,]*)\))?", text.replace(" ", ""))
    if not match:
        raise argparse.ArgumentTypeError("expected a function's name, or a call")
    if not match[2]:
        return Pattern(match[1])
    return Pattern(match[1], tuple(None if word == "_" else int(word, 0) if word[:1].isdigit()
                                   else word for word in match[2].split(",")))


def _pattern(text: str) -> Pattern:
    pattern = _call(text)
    if pattern.arguments and None not in pattern.arguments:
        raise argparse.ArgumentTypeError("expected a function's name, or a call with _ for what "
                                         "is sent, such as 'send(0,_)'")
    return pattern


def _volts(text: str) -> float:
    if not re.fullmatch(r"[1-5](\.\d+)?", text):
        raise argparse.ArgumentTypeError("expected volts from 1 to 5.9, such as 2.8")
    return float(text)


def _answer(text: str) -> tuple[str, bool]:
    line, _, answer = text.rpartition("=")
    if not line.rpartition(":")[2].isdigit() or answer not in ("yes", "no"):
        raise argparse.ArgumentTypeError("expected LINE=yes or LINE=no")
    return line, answer == "yes"


def _import_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chip", metavar="CHIP", type=_chip, choices=PARTS, help=", ".join(PARTS))
    parser.add_argument("file", metavar="FILE", type=Path, help="the code, or - for standard input")
    parser.add_argument("--config-txt", action="store_true",
                        help="print the lines for a Raspberry Pi's config.txt")
    parser.add_argument("--bus", choices=("spi", "parallel"),
                        help="of the overlay in those lines; spi if the chip has it")
    parser.add_argument("--explain", action="store_true",
                        help="add each property's register and line, and the voltages")
    parser.add_argument("--vci", metavar="VOLTS", type=_volts, default=3.3,
                        help="the supply for those voltages, if it is not 3.3")

    add = parser.add_argument_group("to settle what the file leaves open").add_argument
    add("--format", choices=FORMATS, help="what the file is")
    add("--from", dest="start", metavar="NAME", help="read this function or table")
    add("--then", metavar="NAME", type=_call, action="append", default=[],
        help="this function or table comes after the start-up; or this call: 'turn(0)'")
    add("--assume", metavar="LINE=yes|no", type=_answer, action="append", default=[],
        help="whether the condition or case on this line holds")
    add("--lines", metavar="A-B", type=_lines, help="read the statements on these lines")
    add("--skip", metavar="A[-B]", type=_lines, action="append", default=[],
        help="leave these lines out")
    add("--command", metavar="NAME", type=_pattern, action="append", default=[],
        help="this function sends commands; or these calls do: 'send(0,_)'")
    add("--data", metavar="NAME", type=_pattern, action="append", default=[],
        help="the same for data")
    add("--ignore", metavar="NAME", action="append", default=[], help="this function sends nothing")
    add("-D", "--define", metavar="NAME[=N]", type=_define, action="append", default=[],
        help="give a macro or a variable a value")
    add("-U", "--undefine", metavar="NAME", action="append", default=[],
        help="this macro is not defined")
    add("--include", metavar="HEADER", type=Path, action="append", default=[],
        help="read this file's definitions first, or look for headers in this folder")
    add("--layout", choices=LAYOUTS, help="of a table")
    add("--device", metavar="NAME", help="the panel's address or decoder in a capture")
    add("--force", action="store_true", help="go on though it looks like another chip's code")


def parser() -> argparse.ArgumentParser:
    top = Parser(
        prog="tinygram", description="Bring up a panel on a tinygram driver.",
        epilog='"tinygram COMMAND --help" and "man tinygram" say more.')
    commands = top.add_subparsers(dest="action", metavar="COMMAND", required=True)

    def command(name: str, summary: str, more: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=summary,
                                   description=f"{summary[0].upper()}{summary[1:]}. {more}")

    _import_arguments(command(
        "import", "turn a module's start-up code into properties",
        "FILE is C, Arduino or Python, fbtft's init property, a panel-mipi-dbi command file, "
        "a logic analyser's export or the simulator's trace. It is never run. What it leaves open, "
        "and what no property can express, is named on standard error."))
    tune = command("tune", "find the contrast, orientation, colours and border on a test card",
                   "It runs on the board, as root, prints the corrected config.txt line or "
                   "properties, and changes no file.")
    tune.add_argument("--device", metavar="NAME",
                      help="one of several displays, such as spi0.0, card1 or fb1")
    tune.add_argument("--properties", action="store_true",
                      help="print properties, also on a Raspberry Pi")
    check = command("check", "say why there is no picture",
                    "It runs on the board, best as root. Its output has no personal details, and "
                    "is the report to send.")
    for subparser in (tune, check):
        subparser.add_argument("--config", metavar="FILE", type=Path,
                               help="the config.txt, if it is not in /boot/firmware or /boot")
    return top


def _tell(path: Path, kind: str, remarks: list[Remark]) -> None:
    """What is said of several lines is said once."""
    lines: dict[str, dict[int, None]] = {}
    for remark in sorted(remarks, key=lambda remark: remark[:2]):
        lines.setdefault(remark.text, {})[remark.line] = None
    name = "<stdin>" if str(path) == "-" else str(path)
    for text, (line, *more) in lines.items():
        place = str(line) if isinstance(line, HeaderLine) else name + f":{line}" * bool(line)
        also = f" (also in {spans(more)})" if more else ""
        print(printable(f"{place}: {kind}: {text}{also}"), file=sys.stderr)


def _import(arguments: argparse.Namespace) -> int:
    from . import explain, importer, limits, source
    from .board import configtxt
    from .properties import to_dts

    chip, path, report = PARTS[arguments.chip], arguments.file, Report()
    if arguments.bus and arguments.bus not in chip.buses:
        raise Failure(f"the {chip.title} has no {arguments.bus} bus")
    options = Options(
        arguments.format, arguments.start, arguments.lines, arguments.skip, arguments.command,
        arguments.data, arguments.ignore,
        {**dict.fromkeys(arguments.undefine), **dict(arguments.define)}, arguments.include,
        arguments.layout, arguments.force, arguments.device, arguments.then,
        dict(arguments.assume))
    try:
        with limits.enforced():
            fields = importer.convert(source.load(path), path, chip, options, report)
    except Failure as failure:
        report.questions[Remark(failure.line, str(failure))] = None
        fields = None

    _tell(path, "warning", list(report.notes))
    _tell(path, "error", list(report.questions))
    if fields is None:
        return 1
    properties = fields.properties
    if arguments.config_txt or arguments.bus:
        bus = arguments.bus or chip.buses[0]
        # A Raspberry Pi 5 has to be told the SPI bus.
        first = ["spi0-0"] * (bus == "spi") + [chip.part] * (chip.part != chip.name)
        lines = configtxt.new_lines(f"{chip.name}-{bus}", first, properties)
    else:
        lines = to_dts({"compatible": chip.compatible, **properties})
    if arguments.explain:
        mark = "#" if arguments.config_txt or arguments.bus else "//"
        lines += ["", *(printable(f"{mark} {line}")
                        for line in explain.lines(chip, fields, arguments.vci))]
    print("\n".join(lines))
    return 0


def _on_board(arguments: argparse.Namespace) -> int:
    from .board.system import System, read

    system = System()
    if arguments.config and read(arguments.config) is None:
        raise Failure(f"cannot read {arguments.config}, or it is over 1 MiB")
    config = arguments.config or system.config_txt()
    if arguments.action == "check":
        from . import check
        return check.run(system, config)

    from .tune import session, terminal
    try:
        session.run(system, arguments.device, None if arguments.properties else config)
    except terminal.Interrupted as interrupted:
        terminal.say("Interrupted; the display is as it was.")
        return interrupted.status
    return 0


def main(argv: list[str]) -> int:
    arguments = parser().parse_args(argv)
    try:
        status = _import(arguments) if arguments.action == "import" else _on_board(arguments)
        if sys.stdout:
            sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return 130
    except (Failure, OSError, UnicodeError) as error:
        print(f"tinygram: {printable(str(error))}", file=sys.stderr)
        if isinstance(error, OSError):
            sys.stdout = io.StringIO()      # or Python would try to flush it again, and say so
        return 1
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        print(f"tinygram: a fault of its own: {type(error).__name__} in line {frame.lineno} of "
              f"{printable(Path(frame.filename).name)}; please report it, with the input",
              file=sys.stderr)
        return 70
