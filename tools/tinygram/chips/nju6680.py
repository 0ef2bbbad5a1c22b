# SPDX-License-Identifier: GPL-2.0
"""The NJU6680."""

from __future__ import annotations

from typing import Any, Iterator, Mapping, Sequence

from ..bus import Write
from ..report import Remark
from .chip import Chip, Voltages
from .fields import Field, Fields, bit
from .state import Register, State

RATIO, POWER, START, COM0, DUTY, N_LINE, BIAS, BOOST = (
    0x20, 0x28, 0x40, 0x44, 0x48, 0x4c, 0x50, 0x64)
CONTRAST, PALETTE, FRC, ADC, ENTIRE, REVERSE, OSCILLATOR, DISPLAY, PAGE, SCAN = (
    0x81, 0x88, 0x90, 0xa0, 0xa4, 0xa6, 0xab, 0xae, 0xb0, 0xc0)
SOFT_RESET, N_LINE_OFF, LENGTH, GRAY = 0xe2, 0xe4, 0xe8, 0xee

# Instructions by their first opcode. The mask is of the operand.
ONE_BYTE = {
    0x00: Register("column", 0x0f, setting=False),
    0x10: Register("column", 0x07, setting=False),
    RATIO: Register("regulator ratio", 0x07),
    POWER: Register("power control", 0x07),
    BIAS: Register("bias", 0x07, 7),
    BOOST: Register("boost", 0x03),
    FRC: Register("FRC and PWM", 0x07),
    ADC: Register("segment direction", 0x01),
    ENTIRE: Register("entire display on", 0x01),
    REVERSE: Register("reverse display", 0x01),
    0xa8: Register("power save", 0x01, setting=False),
    OSCILLATOR: Register("oscillator", 0, setting=False),
    DISPLAY: Register("display on", 0x01, setting=False),
    PAGE: Register("page", 0x0f, setting=False),
    SCAN: Register("common direction", 0x0f),
    0xe1: Register("power save", 0, setting=False),
    SOFT_RESET: Register("reset", 0, setting=False),
    N_LINE_OFF: Register("n-line inversion off", 0, setting=False),
}
TWO_BYTES = {
    START: Register("start line", 0x7f),
    COM0: Register("first common", 0x7f),
    DUTY: Register("duty", 0xff, 128),
    N_LINE: Register("n-line inversion", 0x1f),
    CONTRAST: Register("contrast", 0x3f, 32),
    **{PALETTE + i: Register("palette", 0xff) for i in range(8)},
    LENGTH: Register("data length", 0xff, setting=False),
}


class Nju6680(Chip):
    name = "nju6680"
    vendor = "njr"
    properties = """duty bias boost regulator-ratio regulator-resistors-ohms reference-microvolt
        contrast external-lcd-power external-lcd-input frame-rate-hz inversion-lines frc-frames
        pwm-levels palette reverse-segments reverse-commons overclock negative-glass""".split()
    lacks = ("clock-frequency",)
    width = height = 128
    two_bytes = TWO_BYTES
    registers = {
        **ONE_BYTE, **TWO_BYTES, GRAY: Register("gray or black and white", 0x01),
        **{PALETTE + i: Register("palette", 0xff, 0xff) for i in range(4, 8)},
    }

    def _instruction(self, opcode: int) -> int | None:
        if opcode & 0xf0 == START:
            return opcode & 0xfc
        if opcode in self.registers:
            return opcode
        return next((key for key, register in self.registers.items()
                     if key not in self.two_bytes and opcode & ~register.mask == key), None)

    def operands(self, command: int) -> tuple[int, ...]:
        return (int(self._instruction(command) in self.two_bytes),)

    def first_pixel(self, values: Sequence[int]) -> int | None:
        """On 3-line serial, a length announces them."""
        at = 0
        while at < len(values) and values[at] & 0xf0 != PAGE:
            at += 1 + self.operands(values[at])[0]
        following = [value for value in values[at:at + 8] if value >= 0x18 and value & 0xf0 != PAGE]
        return None if at >= len(values) or following[:1] == [LENGTH] else at

    def _instructions(self, writes: Sequence[Write], state: State) -> Iterator[list[Write]]:
        """Yield each opcode, with its operand if it has one."""
        at = 0
        while at < len(writes):
            first = writes[at]
            at += 1
            if first.rs and not first.parameter:
                continue
            if first.value is None:
                state.unread.update(dict.fromkeys(filter(None, [first.doubt])))
            elif not self.operands(first.value)[0]:
                yield [first]
            elif at == len(writes) or writes[at].rs and not writes[at].parameter:
                state.unread[first.doubt or Remark(
                    first.line, f"{first.value:#04x} needs a second command byte, but no command "
                    "follows; name what sends it with --command"
                )] = None
            else:
                yield [first, writes[at]]
                at += 1
                if first.value == LENGTH and at < len(writes) and not writes[at].rs:
                    at += (writes[at - 1].value or 0) + 1

    def decode(self, writes: Sequence[Write]) -> State:
        state = State(self.registers)
        for parts in self._instructions(writes, state):
            opcode, operand = parts[0].value or 0, parts[-1].value
            key = self._instruction(opcode)
            if key is None:
                state.misfit(opcode, parts[0], f"there is no instruction {opcode:#04x}")
                continue
            register = self.registers[key]
            if len(parts) == 1:
                operand = opcode & register.mask
            elif operand is not None and self._is_too_large(key, operand):
                state.misfit(opcode, parts[1], f"the {register.name} cannot be {operand:#04x}")
                continue
            self.act(state, key, operand, parts)

        if state.complete and POWER in state.held and OSCILLATOR not in state.held:
            state.misfits.setdefault(OSCILLATOR, Remark(
                state.held[POWER].line, "the oscillator is never started with 0xab"))
        return state.finish()

    @staticmethod
    def _is_too_large(key: int, operand: int) -> bool:
        """The chip ignores spare bits, but in these they mean that an opcode was swallowed."""
        return operand > {START: 0x7f, COM0: 0x7f, DUTY: 0x81}.get(key, 0xff) or operand < 0

    def act(self, state: State, key: int, operand: int | None, parts: list[Write]) -> None:
        """Do what an instruction does."""
        if key == DISPLAY:
            state.show(bool(operand))
        elif key == N_LINE_OFF:
            state.store(N_LINE, 0, *parts)
        elif key == SOFT_RESET:
            for lost in (RATIO, START, CONTRAST, FRC, *range(PALETTE, PALETTE + 8)):
                if lost in state.held:
                    state.store(lost, self.registers[lost].reset, *parts)
        elif key == DUTY and operand is not None and not 16 <= operand <= self.height:
            state.notes.append(Remark(parts[1].line, f"the chip ignores a duty of {operand}"))
            return
        state.store(key, operand, *parts)

    def describe(self, fields: Fields) -> None:
        fields.flag("reverse-segments", bit(ADC, 0))
        fields.flag("reverse-commons", bit(SCAN, 3))
        fields.flag("negative-glass", bit(REVERSE, 0))
        fields.ignore(Field(SCAN, 2, 0))
        fields.fixed("all dots on", bit(ENTIRE, 0), 0)
        if fields.get(Field(N_LINE, 4, 0)):
            fields.number("inversion-lines", Field(N_LINE, 4, 0), 2)
        self._describe_supply(fields)
        self._describe_grays(fields)
        self.describe_own(fields)

        # The start line says where in the RAM the program draws, which is not the glass's affair.
        fields.ignore(Field(START, 6, 0))
        duty, first = fields.get(Field(DUTY, 7, 0)), fields.get(Field(COM0, 6, 0))
        if first + duty > self.height:
            fields.lose(Field(COM0, 6, 0), f"{duty} lines from {first} pass the last common")
            first = self.height - duty
        if duty != self.height:
            fields.glass(self.width, duty, 0, first, Field(DUTY, 7, 0), Field(COM0, 6, 0))

    def describe_own(self, fields: Fields) -> None:
        if fields.get(bit(GRAY, 0)):
            fields.common("format", "mono", bit(GRAY, 0))

    def voltages(self, own: Mapping[str, Any], vci: float) -> Voltages:
        """With the internal reference of 2.1 V"""
        if "external-lcd-power" not in own:
            yield "VOUT", own["boost"] * vci
        if own.get("external-lcd-input", "vout") == "vout":
            yield "V0", 2.1 * float(own["regulator-ratio"]) * (147 + own["contrast"]) / 210

    def _describe_supply(self, fields: Fields) -> None:
        power = Field(POWER, 2, 0)
        circuits = fields.get(power) if fields.state.complete else 7
        fields.ignore(power, Field(BOOST, 1, 0), Field(RATIO, 2, 0), Field(CONTRAST, 5, 0))
        if circuits in (0, 1, 3) and POWER in fields.state.held:
            fields.put("external-lcd-power", True, power)
            fields.choice("external-lcd-input", power, ("v0-v4", "v0", None, "vout"))
        else:
            if circuits != 7:
                fields.lose(power, f"no wiring runs with the circuits {circuits:03b} alone")
            fields.number("boost", Field(BOOST, 1, 0), 3)
            circuits = 7
        fields.choice("bias", Field(BIAS, 2, 0), [f"1/{n}" for n in range(5, 13)])
        if circuits & 2:
            fields.choice("regulator-ratio", Field(RATIO, 2, 0),
                          "2.3 3.0 3.7 4.4 5.1 5.8 6.5 7.2".split())
            fields.number("contrast", Field(CONTRAST, 5, 0))

    def _describe_grays(self, fields: Fields) -> None:
        frames = 4 - fields.get(bit(FRC, 2))
        steps = (9, 9, 12, 15)[fields.get(Field(FRC, 1, 0))]
        grays = [[fields.get(Field(PALETTE + 2 * gray + frame // 2, frame % 2 * 4 + 3,
                                   frame % 2 * 4)) for frame in range(4)][:frames]
                 for gray in range(4)]
        written = [key for key in range(PALETTE, PALETTE + 8) if key in fields.state.held]
        if written or FRC in fields.state.held:
            fields.put("frc-frames", frames, bit(FRC, 2))
            fields.put("pwm-levels", steps, Field(FRC, 1, 0))
        if not written:
            return

        last = Field(written[-1], 7, 0)
        if any(width > steps for gray in grays for width in gray):
            fields.lose(last, f"the chip takes a width above {steps} for 0, and so does this")
            grays = [[width if width <= steps else 0 for width in gray] for gray in grays]
        white, light, dark, black = (sum(gray) for gray in grays)
        if white <= dark < light <= black:
            fields.report.note(fields.state.held[last.key].line, "the code has the two middle "
                               "grays the other way round; they are put in rising order")
            grays[1], grays[2] = grays[2], grays[1]
        fields.put("palette", tuple(width for gray in grays for width in gray),
                   *(Field(key, 7, 0) for key in range(PALETTE, PALETTE + 8)))
