# SPDX-License-Identifier: GPL-2.0
"""Turn calls into writes."""

from __future__ import annotations

from collections import Counter
from typing import Sequence

from ..bus import Write, command, from_start_byte, is_start_byte
from ..chips.chip import Chip
from ..options import Options, Pattern
from ..report import Fork, Remark, Report
from . import names, tables
from .names import Role
from .values import Number, Table, Value
from .walker import Call

# A function that is called this often with numbers is no mere bystander.
OFTEN = 3
# Fewer calls do not show which argument is a flag.
ENOUGH = 5


def numbers(call: Call) -> list[Number]:
    return [number for value in call.arguments
            for number in (value.flat() if isinstance(value, Table) else [value])]


def _key(value: Value) -> int | str | None:
    if isinstance(value, Table):
        return None
    return value.name if value.value is None else value.value


def _shape(call: Call) -> tuple[bool, ...]:
    return tuple(isinstance(value, Table) for value in call.arguments)


def _matches(pattern: Pattern, call: Call) -> bool:
    arguments = pattern.arguments or ()
    return pattern.name == call.name and len(arguments) == len(call.arguments) and all(
        wanted is None or isinstance(value, Number) and wanted in (value.value, value.name)
        for wanted, value in zip(arguments, call.arguments))


def _by_pattern(call: Call, options: Options) -> Call:
    for patterns, role in ((options.commands, Role.COMMAND), (options.data, Role.DATA)):
        for pattern in patterns:
            if pattern.arguments and _matches(pattern, call):
                return call._replace(role=role, arguments=[
                    value for wanted, value in zip(pattern.arguments, call.arguments)
                    if wanted is None])
    return call


def _with_handles(calls: list[Call]) -> set[str]:
    """Return the functions whose first argument is one unknown thing, while the others vary."""
    firsts: dict[str, set[int | str | None]] = {}
    seconds: dict[str, set[int | str | None]] = {}
    for call in calls:
        if call.arguments[1:]:
            firsts.setdefault(call.name, set()).add(_key(call.arguments[0]))
            seconds.setdefault(call.name, set()).add(_key(call.arguments[1]))
    return {name for name, (key, *others) in firsts.items()
            if not others and isinstance(key, str) and key and not names.flag_role(key)
            and len(seconds[name]) >= ENOUGH}


def _trim(call: Call, handle: bool) -> Call:
    """Leave out a handle before the values, and a length or a time-out after a buffer."""
    arguments = call.arguments[handle and len(call.arguments) > 1:]
    while len(arguments) > 1 and isinstance(arguments[0], Number) and (
            arguments[0].value is None and names.HANDLE.fullmatch(arguments[0].name)):
        del arguments[0]
    for i, value in enumerate(arguments):
        if isinstance(value, Table):
            length = arguments[i + 1] if arguments[i + 1:] else None
            if isinstance(length, Number) and length.value and not any(
                    isinstance(item, Table) for item in value.items) and (
                    call.role is not None and value.item_bytes < 2):
                value = value._replace(items=value.items[:length.value])
            arguments[i:] = [value]
            break
    # As in command(0xaf, NULL, 0)
    for i, value in enumerate(arguments):
        if i and isinstance(value, Number) and value.name in ("NULL", "None", "nullptr"):
            del arguments[i:]
            break
    return call._replace(arguments=arguments)


def _by_flag(calls: list[Call], chip: Chip, report: Report) -> list[Call]:
    """Find the functions that take the level of RS as an argument."""
    groups: dict[tuple[str, int], list[int]] = {}
    for i, call in enumerate(calls):
        if len(call.arguments) > 1 and call.role is not Role.DATA:
            groups.setdefault((call.name, len(call.arguments)), []).append(i)

    calls, totals = list(calls), Counter(call.name for call in calls)
    for (name, count), places in groups.items():
        columns = [[calls[i].arguments[column] for i in places] for column in range(count)]
        roles = [[names.flag_role(value.name) if isinstance(value, Number) else None
                  for value in column] for column in columns]
        named = next((column for column in range(count) if all(roles[column])), None)
        varied = [column for column in range(count) if len(set(map(_key, columns[column]))) > 2]
        few = len(places) < ENOUGH
        if few and not chip.indexed:
            varied = [column for column in range(count) if set(map(_key, columns[column])) - {0, 1}]
        if named is not None and count == 2 and len(set(map(_key, columns[named]))) <= 2:
            for i, role in zip(places, roles[named]):
                calls[i] = calls[i]._replace(role=role, arguments=[calls[i].arguments[1 - named]])
        elif len(varied) == 1 and not calls[places[0]].role and not (few and chip.indexed) and (
                1 < len(places) == totals[name]):
            # A sequence starts with a command.
            flags = [["_" if column in varied else str(_key(columns[column][row]))
                      for column in range(count)] for row in range(len(places))]
            if len({tuple(flag) for flag in flags}) > 2:
                continue
            for i, flag in zip(places, flags):
                calls[i] = calls[i]._replace(role=Role.COMMAND if flag == flags[0] else Role.DATA,
                                             arguments=[calls[i].arguments[varied[0]]])
            pattern = f"{name}({','.join(flags[0])})"
            report.note(calls[places[0]].line, f"{pattern} is taken to send commands, and {name} "
                        f"otherwise data; --command '{pattern}' and --data say which is which")
    return calls


def _of_other_devices(calls: list[Call], options: Options, report: Report) -> list[Call]:
    """A camera's or a touch controller's write_reg() has a writer's name too."""
    families = Counter(names.family(call.guess) for call in calls if call.role is Role.COMMAND)
    home = "" if "" in families or not families else families.most_common(1)[0][0]
    result = []
    for call in calls:
        if names.family(call.guess) not in ("", home):
            fork = Fork(f"device {call.guess}")
            if fork.key not in options.assumed:
                option = "--command" if call.role is Role.COMMAND else "--data"
                report.put(Remark(call.line, f"cannot tell whether {call.guess} writes to this "
                                  f"chip; give {option} {call.name} or --ignore {call.guess}",
                                  fork))
            if not options.assumed.get(fork.key):
                continue
        result.append(call)
    return result


def _settle(calls: list[Call], chip: Chip, options: Options, report: Report) -> list[Call]:
    """Give a role to the calls whose names do not, or ask for one."""
    senders = {call.name for call in calls if not call.role and len(call.arguments) == 1
               and any(number.value is not None for number in numbers(call))}
    calls = [call._replace(role=Role.DATA if call.rs else Role.COMMAND)
             if not call.role and call.rs is not None and call.name in senders
             and len(call.arguments) == 1 else call for call in calls]
    told = any(call.role is Role.COMMAND for call in calls)
    open_calls = [call for call in calls if not call.role
                  and any(number.value is not None for number in numbers(call))]
    counts: Counter[str] = Counter()
    first: dict[str, Call] = {}
    for call in open_calls:
        counts[call.name] += max(1, len(numbers(call)) // 2)
        first.setdefault(call.name, call)

    main = counts.most_common(1)[0][0] if counts and not told else None
    # Any that is called as a writer is may be one: for data, or a second for commands.
    usual = Counter(_shape(call) for call in calls if call.role or call.name == main)
    shapes = {shape for shape, count in usual.items() if 5 * count >= max(usual.values())}
    # What gets only 0 and 1 beside a known writer drives a pin.
    wide = {call.name for call in open_calls
            if not told or any(number.value not in (0, 1) for number in numbers(call))}
    rivals = [name for name, call in first.items() if name != main and name in wide
              and (_shape(call) in shapes and (main or counts[name] >= OFTEN)
                   or _shape(call) == (True,) and counts[name] >= 2 * OFTEN)]
    roles = dict.fromkeys(rivals, Role.DATA)
    for name, call in first.items():
        cure = f"--command {name}, --data {name} or --ignore {name}"
        fork = Fork(f"role {name}", len(Role))
        roles.update({name: Role.COMMAND} if name == main else {})
        if fork.key in options.assumed:
            roles[name] = list(Role)[options.assumed[fork.key]]
        elif name in rivals or name == main and rivals:
            report.put(Remark(call.line, f"cannot tell what {name} sends; give {cure}", fork))
        elif name != main:
            report.note(call.line, f"{name} is taken to send nothing; if it sends its arguments, "
                        f"give --command {name} or --data {name}")
        elif not chip.indexed or len(call.arguments) == 1:
            report.note(call.line, f"{name} is taken to send commands; else give --data {name} "
                        f"or --ignore {name}")
    return [call if call.role else call._replace(role=roles[call.name]) for call in calls
            if call.role or roles.get(call.name, Role.NONE) is not Role.NONE]


def classify(calls: list[Call], chip: Chip, options: Options, report: Report) -> list[Call]:
    """Return the calls that reach the chip, each with its role and only what it sends."""
    options.work.spend(4 * len(calls))
    calls = [_by_pattern(call, options) for call in calls if call.arguments]
    handles = _with_handles(calls)
    calls = [_trim(call, call.name in handles) for call in calls]
    return _settle(_by_flag(_of_other_devices(calls, options, report), chip, report), chip,
                   options, report)


def is_split_index(parts: Sequence[Number | Write], following: Call | None, chip: Chip) -> bool:
    """Whether a call's two numbers are the bytes of an index"""
    return chip.word_bits == 16 and len(parts) == 2 and parts[0].value == 0 and bool(
        following and following.role is Role.DATA)


def to_writes(calls: list[Call], chip: Chip, options: Options, report: Report) -> list[Write]:
    calls = classify(calls, chip, options, report)
    transfers = [[tables.to_write(number)._replace(doubt=call.doubt or number.doubt)
                  for number in numbers(call)] for call in calls]
    if chip.start_byte and len(calls) > 1 and all(
            len(transfer) > 1 and is_start_byte(transfer[0].value) for transfer in transfers):
        return [write for transfer in transfers for write in from_start_byte(transfer)]

    # With nothing but single commands, an index cannot be told from a value by the call.
    if chip.indexed and len(calls) >= ENOUGH and all(
            call.role is Role.COMMAND and len(numbers(call)) == 1 for call in calls):
        stream = [numbers(call)[0] for call in calls]
        return tables.read(Table([number._replace(doubt=number.doubt or call.doubt) for number, call
                                  in zip(stream, calls)], calls[0].line), chip, options, report)

    writes: list[Write] = []
    for call, following in zip(calls, [*calls[1:], None]):
        parts = [tables.to_write(number, call.role is Role.DATA) for number in numbers(call)]
        if call.role is Role.DATA:
            pass
        elif isinstance(call.arguments[0], Table) and len(parts) > OFTEN:
            parts = tables.read(call.arguments[0], chip, options, report)
        elif not is_split_index(parts, following, chip):
            parts = command(parts)
        if isinstance(call.arguments[0], Table) or not any(
                options.skips(part.line) for part in parts):
            writes += [part._replace(doubt=call.doubt or part.doubt) for part in parts]
    return writes
