# SPDX-License-Identifier: GPL-2.0
"""Ways to write a sequence down. Each takes the chip and the steps."""

from chips import CHIPS


def on_the_bus(chip, sequence):
    """Return (RS, byte) and pauses, as on an 8-bit bus."""
    writes = []
    for step in sequence:
        if isinstance(step, float):
            writes.append(step)
        elif CHIPS[chip].words:
            writes += [(0, 0), (0, step[0]), (1, step[1] >> 8), (1, step[1] & 0xff)]
        else:
            writes += [(int(rs), byte) for rs, byte in words(chip, step)]
    return writes


def commands(sequence):
    return [step for step in sequence if not isinstance(step, float)]


def bus(chip, sequence):
    return commands(on_the_bus(chip, sequence))


def words(chip, step):
    """(RS, value), with a 16-bit register's value in one piece"""
    return [(CHIPS[chip].indexed and i > 0, value) for i, value in enumerate(step)]


def c_calls(chip, sequence):
    lines = ['#include "lcd.h"', "void LCD_Init(void)", "{", "\tLCD_RST = 1;"]
    for step in sequence:
        if isinstance(step, float):
            lines.append(f"\tDelay_ms({step * 1000:.0f});  // let it settle")
        else:
            lines += [f"\tLCD_Write{'Data' if rs else 'Cmd'}(0x{value:02X}); /* 0x55 */"
                      for rs, value in words(chip, step)] + ["//\tLCD_WriteCmd(0x01);"]
    return "\n".join(lines + ["}", ""])


def any_name(chip, sequence):
    """One function, whose name says nothing; decimal; no semicolons"""
    return "".join(f"zork({', '.join(map(str, step))})\n" for step in commands(sequence))


def by_pin(chip, sequence):
    """Two such functions, which only their bodies tell apart; bytes in binary"""
    return ("#define PIN_DC 9\n" + "".join(
        f"void {name}(byte b) {{ digitalWrite(PIN_DC, {level}); SPI.transfer(b); }}\n"
        for name, level in (("ping", "HIGH"), ("pong", "LOW"))) + "void setup() {\n" + "".join(
        f"  {'ping' if rs else 'pong'}({'B' if byte & 1 else '0b'}{byte:08b});\n"
        for rs, byte in bus(chip, sequence)) + "}\nvoid loop() { pong(0xa7); }\n")


def by_flag(chip, sequence):
    return "enum { LCD_CMD, LCD_DATA };\nvoid start(void) {\n" + "".join(
        f"  lcd_out(dev, {'LCD_DATA' if rs else 'LCD_CMD'}, {byte:#x}u);\n"
        for rs, byte in bus(chip, sequence)) + "}\n"


def defines(chip, sequence):
    steps = commands(sequence)
    return "".join(f"#define OP_{i} ({step[0] & 0xf0:#x} | {step[0] & 15})\n"
                   for i, step in enumerate(steps)) + (
        "#define WORD(hi, lo) ((hi) << 8 | (lo))\n#if 0\nwrite_reg(1, 1);\n#endif\n") + "".join(
        f"write_reg(par, OP_{i}" + "".join(f", WORD({value >> 8}, {value & 255})"
                                           for value in step[1:]) + ");\n"
        for i, step in enumerate(steps))


def structures(chip, sequence):
    rows = "".join(f"\t{{ {step[0]:#x}, {len(step) - 1}, {sum(step[1:]):#x} }},\n"
                   for step in commands(sequence))
    second = "put_data" if CHIPS[chip].indexed else "put_command"
    return f"""typedef struct {{ uint8_t op, n; uint16_t arg; }} step_t;
static const step_t steps[] PROGMEM = {{
{rows}}};
void Panel::begin() {{
\tfor (unsigned i = 0; i < sizeof(steps) / sizeof(steps[0]); i++) {{
\t\tput_command(steps[i].op);
\t\tif (steps[i].n)
\t\t\t{second}(steps[i].arg);
\t}}
}}
"""


def counted_table(chip, sequence):
    rows = []
    for step in commands(sequence):
        parameters = divmod(step[1], 256) if CHIPS[chip].words else step[1:]
        rows.append(", ".join(f"0x{byte:02x}" for byte in (step[0], len(parameters), *parameters)))
    return "const unsigned char table[] = {\n\t" + ",\n\t".join(rows) + "\n};\n"


def fbtft_table(chip, sequence):
    return "static const s16 init[] = {\n" + "".join(
        "\t-2, 50,\n" if isinstance(step, float) else f"\t-1, {', '.join(map(hex, step))},\n"
        for step in sequence) + "\t-3\n};\n"


def python_class(chip, sequence):
    second = "data" if CHIPS[chip].indexed else "command"
    rows = "".join(f"    ({step[0]:#x}, {list(step[1:])}),  # a step\n"
                   for step in commands(sequence))
    return f"""import time
from micropython import const

_PAUSE = const(5)
_STEPS = (
{rows})


class Panel:
    def __init__(self, spi):
        self.spi = spi
        self.wake()

    def wake(self):
        for code, parameters in _STEPS:
            self.command(code)
            for value in parameters:
                self.{second}(value)
            time.sleep_ms(_PAUSE)
"""


def fbtft_property(chip, sequence):
    cells = "\n\t\t".join("0x2000032" if isinstance(step, float) else " ".join(
        [hex(0x1000000 | step[0]), *map(hex, step[1:])]) for step in sequence)
    return f"/dts-v1/;\n&panel {{\n\t#size-cells = <0>;\n\tinit = <{cells}>; /* end */\n}};\n"


def _mipi_steps(chip, sequence):
    return [(step[0], *(divmod(step[1], 256) if CHIPS[chip].words else step[1:]))
            for step in commands(sequence)]


def mipi_text(chip, sequence):
    return "# A module\ndelay 10\n" + "".join(f"command {' '.join(map(hex, step))}  # a step\n"
                                              for step in _mipi_steps(chip, sequence))


def mipi_firmware(chip, sequence):
    return b"MIPI DBI\0\0\0\0\0\0\0\1\0\1\x0a" + b"".join(
        bytes((step[0], len(step) - 1, *step[1:])) for step in _mipi_steps(chip, sequence))


def sigrok_two_decoders(chip, sequence):
    return "".join(f"parallel-1: {byte:02x}\nparallel-2: {rs}\n"
                   for rs, byte in bus(chip, sequence))


def sigrok_rs_as_miso(chip, sequence):
    return "".join(f"{i}-{i + 7} spi-1: {0xff * rs:02X}\n{i}-{i + 7} spi-1: {byte:02X}\n"
                   for i, (rs, byte) in enumerate(bus(chip, sequence)))


ALL = (c_calls, any_name, by_pin, by_flag, defines, structures, counted_table, fbtft_table,
       python_class, fbtft_property, mipi_text, mipi_firmware, sigrok_two_decoders)


def for_chip(chip):
    return [spelling for spelling in ALL if spelling.__name__ not in CHIPS[chip].unspellable]
