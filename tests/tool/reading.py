# SPDX-License-Identifier: GPL-2.0
"""import reads code as it is found, and says what it cannot settle."""

import os
import random
import re

import sequences
import spellings
from chips import CHIPS
from harness import SCRATCH, case, each, has, imports, run, same

SAMPLES = {chip: figures.random(random.Random(0)) for chip, figures in CHIPS.items()}
CONTRAST = "njr,contrast"


def start_up(middle, name="write_cmd"):
    """An NJU6680's, with middle from line 2 on"""
    return (f"{name}(0xab); {name}(0x66); {name}(0x26); {name}(0x57); {name}(0x2f);\n{middle}\n"
            f"{name}(0xaf);\n")


@each(SAMPLES)
def spellings_agree(chip, sequence):
    expected = imports(chip, spellings.c_calls(chip, sequence))
    assert len(expected.properties) > 4
    same(expected.err, "")
    for spelling in (*spellings.for_chip(chip), spellings.sigrok_rs_as_miso):
        result = imports(chip, spelling(chip, sequence))
        assert result.out == expected.out, f"{spelling.__name__}: {result.err}{result.out}"


@case
def prints_a_node():
    same(imports("NJU6680", start_up("write_cmd(0xc8); write_cmd(0x48); write_cmd(64);")), (0, """\
compatible = "njr,nju6680";
njr,reverse-commons;
njr,boost = <5>;
njr,bias = "1/12";
njr,regulator-ratio = "6.5";
njr,contrast = <32>;

panel-timing {
\thactive = <128>;
\tvactive = <64>;
\thback-porch = <0>;
\tvback-porch = <0>;
\tclock-frequency = <0>;
\thfront-porch = <0>;
\thsync-len = <0>;
\tvfront-porch = <0>;
\tvsync-len = <0>;
};
""", ""))


@each({
    "suffix": "write_cmd(81H); write_cmd(0x28UL);",
    "octal": "write_cmd(0201); write_cmd(050);",
    "casts": "write_cmd((uchar)0x181); write_cmd((uint8_t)~0xd7);",
    "variable": "uchar code level = 39; level++; write_cmd(0x81); write_cmd(level);",
    "helper": "void level(int v) { write_cmd(0x81); write_cmd(v & 63); }\nlevel(104);",
    "macro": "#define LEVEL(v) do { write_cmd(0x81); \\\n write_cmd(v); } while (0)\nLEVEL(40);",
    "default": "#ifndef V\n#define V 40\n#endif\nwrite_cmd(0x81); write_cmd(V);",
    "elif": "#define M 2\nwrite_cmd(0x81);\n#if M == 1\nwrite_cmd(1);\n#elif M > 1 || defined X\n"
            "write_cmd(40);\n#else\nwrite_cmd(2);\n#endif",
    "switch": "switch (2) { case 1: break; case 2: goto set; default: write_cmd(0xff);\n"
              "set: write_cmd(0x81); write_cmd(40); }",
    "pointer": "u8 t[] = {0x81, 40, 0xff}, *p = t;\nwhile (*p != 0xff) write_cmd(*p++);",
    "buffer": "u8 b[4]; b[0] = 0x81; b[1] = 40; send_commands(b, 2);",
    "comments": 'write_cmd(0x81); /* write_cmd(1);\n*/ puts("/* //"); '
                "write_cmd(40); // write_cmd(2);",
    "overwritten": "write_cmd(0x81); write_cmd(who_knows); write_cmd(0x81); write_cmd(40);",
    "pixels": "write_cmd(0x81); write_cmd(40); for (i = 0; i < 999999; i++) write_data(i);",
    "unrelated #if": "#ifdef FAST\nspeed = 2;\n#endif\nwrite_cmd(0x81); write_cmd(40);",
    "off again": "write_cmd(0x81); write_cmd(40); write_cmd(0xaf); write_cmd(0xae);",
})
def understands(name, middle):
    result = imports("nju6680", start_up(middle))
    same(result.properties[CONTRAST], "<40>")
    same(result.err.count("\n"), int(name in ("elif", "switch")))     # of the other branches


@each({
    "bare table": "0xab, 0x66, 0x26,\n0x81, 40, 0x2f, 0xaf\n",
    "no commas": "0xab 0x66 0x26\n0x81 40\n0x2f 0xaf\n",
    "u8g2": "const uint8_t s[] = { U8X8_START_TRANSFER(), U8X8_C(0xab), U8X8_C(0x26),\n"
            "U8X8_CA(0x81, 40), U8X8_DLY(200), U8X8_C(0x2f), U8X8_C(0xaf), U8X8_END() };\n",
    "flag rows": "char t[][2] = {{0, 0xab}, {0, 0x26}, {0, 0x81}, {0, 40}, {1, 0xff}, {0, 0x2f}};",
    "timed rows": "T = [(0xab, 1), (0x26, 0), (0x81, 40, 0), (0x2f, 200), (0xaf, 0)]\n",
    "python bytes": "spi.write(b'\\xab\\x26\\x81\\x28\\x2f\\xaf')  # all of it\n",
    "python loop": "for c in [0xab, 0x26, 0x81, 0b101000, 0x2f, 0xaf]:\n    lcd.cmd(c)\n",
    "python map": "import lcd\nlist(map(lcd.cmd, [0xab, 0x26, 0x81, 40, 0x2f, 0xaf]))\n",
    "literal flag": "".join(f"w(1, {code});\n" for code in (0xab, 0x26, 0x81, 40, 0xaf))
                    + "w(0, 255);",
    "two calls": "w(0, 0x81); w(0, 40);",
    "parameter": "options fbtft_device name=x init=-1,0xab,-1,0x26,-2,5,-1,0x81,40,-1,0xaf,-3\n",
})
def reads(name, text):
    same(imports("nju6680", text).properties[CONTRAST], "<40>")


@each({
    "pairs": "const u16 t[] = {0x0c, 2, 0xffff, 50, 0x0d, 0x0012, 0x0e, 0x2b0f, 0xffff};",
    "named delay": "#define LCD_DELAY 0x0f\nu16 t[][2] = {{0x0c, 2}, {0x0d, 0x12}, "
                   "{LCD_DELAY, 200}, {0x0e, 0x2b0f}};",
    "triples": "u8 t[] = {0x0c, 0, 2, 0x0d, 0, 0x12, 0x0e, 0x2b, 0x0f};",
    "timed": "T = ((0x0c, 2, 0), (0x0d, 0x12, 50), (0x0e, 0x2b0f, 10))",
    "dictionary": "T = {0x0c: 2, 0x0d: 0x12, 0x0e: 0x2b0f}\nfor r, v in T.items():\n    put(r, v)",
    "halves": "Write_COM(0x00, 0x0d); Write_DATA(0x00, 0x12);\n"
              "Write_COM(0x00, 0x0e); Write_DATA(0x2b, 0x0f);",
    "shifted": "void set(u8 r, u16 v) { wr_cmd(r); wr_dat(v >> 8); wr_dat(v); }\nset(14, 0x2b0f);",
    "start bytes": "void set(u8 r, u16 v) { x(0x74); x(0); x(r); x(0x76); x(v >> 8); x(v & 255); }"
                   "\nset(13, 0x12); set(14, 0x2b0f);",
    "transfers": "spi.xfer2([0x70, 0, 0x0e])\n  spi.xfer2([0x72, 0x2b, 0x0f])  # Vcom\n",
    "bare cells": "0x100000d 0x12\n0x2000032\n0x100000e 0x2b0f\n",
    "rows alone": "(0x0d, 0x12),\n(0x0e, 0x2b0f),  # Vcom\n",
    "columns": "0x0d 0x0012\n0x0e 0x2b0f # Vcom\n",
    "members": "struct { u16 r, v; } t[] = {{.r = 13, .v = 0x12}, {.v = 0x2b0f, .r = 14}};",
    "16-bit int": "int t[] = {13, 0x12, 14, 0x2b0f};\n"
                  "for (i = 0; i < sizeof(t) / 2; i += 2) wr_reg(t[i], t[i + 1]);",
    "circuitpython": r'INIT = b"\x0d\x82\x00\x12\x32" b"\x0e\x02\x2b\x0f"',
    "one index": "wr_cmd(13); wr_dat(0x12); wr_cmd(12); wr_dat(2);"
                 "wr_cmd(14); wr_dat(0); wr_dat(0x2b0f);",
    "no chip select": "".join(f"spi-1: {byte}\n" for byte in
                              "70 00 22 72 70 00 0E 11 70 00 0E 72 2B 0F".split()),
    "device code": "void begin(int id) { if (id == 0x9341) wr_reg(0xcf, 1); else if (id == 0x770)"
                   "{ wr_reg(12, 2); wr_reg(13, 0x12); wr_reg(14, 0x2b0f); } }",
})
def reads_registers(name, text):
    result = imports("hd66770", text)
    same((result.properties["hit,vcom-high"], result.properties["hit,vcom-amplitude"]),
         ("<15>", "<11>"))
    assert "hit,gate-start" not in result.out
    has(result.err, "never switches the display on")


@case
def takes_definitions_from_headers():
    (SCRATCH / "level.h").write_text("#ifndef H\n#define H\nenum { A = 39, LEVEL };\n#endif\n")
    code = start_up("write_cmd(0x81); write_cmd(LEVEL);")
    same(imports("nju6680", f'#include "level.h"\n{code}').properties[CONTRAST], "<40>")
    same(imports("nju6680", code, "--include", SCRATCH / "level.h").properties[CONTRAST], "<40>")


@each({"gbk": "对比度 乗", "shift_jis": "コントラスト表", "latin-1": "\x85réglé ÿ", "utf-8": "\u2028对",
       "utf-8-sig": "é", "utf-16": "é", "utf-16-be": "é", "utf-16-le": "é", "utf-32": "é"})
def encoding_changes_nothing(encoding, comment):
    """In GBK and Shift-JIS these end in the byte of a backslash."""
    lines = ("write_cmd(0xab); write_cmd(0x81); // {0}", "write_cmd(40); /* {0} */",
             'puts("{0}"); write_cmd(0xa5);', "write_cmd(0x2f); write_cmd(0xaf);", "")
    expected = imports("nju6680", "\n".join(lines).format(""))
    has(expected.err, ":3: warning")
    same(expected.properties[CONTRAST], "<40>")
    for end in "\n", "\r\n", "\r", "\r\r\n":
        same(imports("nju6680", end.join(lines).format(comment).encode(encoding)), expected)


TWO = "".join(f"void {name}(void) {{ {start_up(f'write_cmd(0x81); write_cmd({level});')} }}\n"
              for name, level in (("old_glass", 1), ("new_glass", 40)))


@each({
    "name": (start_up("write_cmd(0x81); write_cmd(LEVEL);"), 2, "-D LEVEL=40"),
    "#ifdef": (start_up("#ifdef NEW\nwrite_cmd(0x81); write_cmd(40);\n#endif"), 2, "-D NEW"),
    "#define under #if": (start_up("#ifndef OLD\n#define V 40\n#else\n#define V 1\n#endif\n"
                                   "write_cmd(0x81); write_cmd(V);"), 2, "-U OLD"),
    "#if": (start_up("write_cmd(0x81);\n#if KIND == 2\nwrite_cmd(40);\n#else\nwrite_cmd(1);\n"
                     "#endif"), 3, "-D KIND=2"),
    "if": (start_up("if (cold) { write_cmd(0x81); write_cmd(40); }"), 2, "-D cold=1"),
    "if on a variable": (start_up("v = 40; if (hot) v = 1;\nwrite_cmd(0x81); write_cmd(v);"), 2,
                         "-D hot=0"),
    "two functions": (start_up("a(0x81); a(40);\nb(0xff);", "a"), 3, "--data b"),
    "operand as data": (start_up("write_cmd(0x81); lcd_data(40);"), 2, "--command lcd_data"),
    "two sequences": (TWO, 5, "--from new_glass"),
    "two of a name": (re.sub("(old|new)_glass", "init", TWO), 5, "--from 5"),
    "no name": (start_up("if (sense(3) > 1) { write_cmd(0x81); write_cmd(40); }"), 2,
                "--assume 2=yes"),
    "early return": ("void init() {" + start_up(
        "if (cold) { write_cmd(0x81); write_cmd(40); write_cmd(0xaf); return; }\n"
        "write_cmd(0x81); write_cmd(1);") + "}", 2, "-D cold=1"),
    "two returns": ("int level(int k) { if (cold) return 40; return k; }\n" +
                    start_up("write_cmd(0x81); write_cmd(level(1));"), 1, "-D cold=1"),
    "out parameter": (start_up("int v = 1; load(&v); write_cmd(0x81); write_cmd(v);"), 2,
                      "-D v=40"),
    "another device": (start_up("write_cmd(0x81); write_cmd(40);\ncam_write_reg(0x81, 1);"), 3,
                       "--ignore cam_write_reg"),
    "two by lines": (TWO, None, "--lines 5-7"),
    "two inits": ("a { init = <0x1000081 1>; };\nb { init = <0x1000081 40>; };", 2, "--lines 2-2"),
    "no RS": ("spi-1: AB 81 28\nspi-1: B0 10 00\nspi-1: 81 00\n", 2, "--lines 1-1"),
    "stranger": (start_up("write_cmd(0x81); write_cmd(40);\nwrite_cmd(0x7b);"), 3, "--force"),
})
def asks(name, question):
    """Nothing is printed, the line and the option are named, and the option settles it."""
    text, line, option = question
    result = imports("nju6680", text)
    same((result.status, result.out), (1, ""))
    if line:
        has(result.err, rf":{line}: error: .*{re.escape(option.split('=')[0].split(' lcd')[0])}")
    same(imports("nju6680", text, *option.split()).properties[CONTRAST], "<40>")


@case
def a_pattern_overrules_a_guess():
    text = "w(1, 0xff);\n" + "".join(f"w(0, {code});\n" for code in (0xab, 0x26, 0x81, 40, 0xaf))
    has(imports("nju6680", text).err, r":1: warning: w\(1,_\) is taken to send commands")
    same(imports("nju6680", text, "--command", "w(0,_)", "--data", "w(1, _)").properties[CONTRAST],
         "<40>")


@each({chip: figures.loss for chip, figures in CHIPS.items() if figures.loss})
def names_what_no_property_gives(chip, loss):
    result = imports(chip, loss[0])
    assert result.properties
    has(result.err, f":2: warning: .*{loss[1]}")
    assert "--skip" not in result.err


STRANGERS = {
    "ssd1306": "ae d5=80 a8=3f d3=0 40 8d=14 20=0 a1 c8 da=12 81=cf d9=f1 db=40 a4 a6 af",
    "st7565": "a2 a0 c8 25 81=20 2f 40 af",
    "st7571": "ae 38=b8 a0 c8 44=0 40=0 ab 25 81=33 54 2c 2e 2f 7b 11 0 af",
    "st7735": "1 11 b1=1=2c=2d b4=7 c0=a2=2=84 c5=e 36=c8 3a=5 29",
    "ili9225": "1=11c 2=100 3=1030 8=808 b=1100 f=d01 10=800 11=103b 12=6121 13=6f 14=495f 15=20 "
               "50=0 51=808 54=a08 58=710 7=1017",
    "ili9320": "e5=8000 0=1 1=100 2=700 10=17b0 11=31 12=138 13=1800 29=8 60=2700 61=1 7=173",
}


@each(SAMPLES)
def refuses_other_chips(chip, own):
    others = {name: sequences.steps(text) for name, text in STRANGERS.items()}
    for name, sequence in {**SAMPLES, **others}.items():
        if name != chip and name not in CHIPS[chip].also_takes:
            like = name if name in CHIPS else "hd66770" if name[:3] == "ili" else "nju6680"
            result = imports(chip, spellings.c_calls(like, sequence))
            assert (result.status, result.out) == (1, ""), f"{name}:\n{result.out}"
            has(result.err, "not code for the|nothing in it sets|in none of the layouts")
    has(imports(chip, "# chip sink spi3 8\n").err, ":1: error: .*another chip")


@case
def runs_nothing_and_quotes_nothing():
    witness = SCRATCH / "witness"
    for text in (
        f"import os\nos.system('touch {witness}')\nopen('{witness}', 'w')\ncmd(0x81, 40)\n",
        f'#define SECRET 40\nsystem("touch {witness} \x1b[2J");\n'
        "SECRET_cmd(0x81, SECRET); // SECRET",
    ):
        for options in (), ("--config-txt",):
            result = imports("nju6680", text, *options)
            has(result.out, "contrast(=| = <)40")
            assert "SECRET" not in result.out
            assert not re.search("touch|\x1b", result.out + result.err)
    assert not witness.exists()


@case
def refuses_a_large_file_at_once():
    with open(SCRATCH / "large", "wb") as file:
        file.truncate((16 << 20) + 1)
    for path in SCRATCH / "large", "/dev/zero":
        has(run("import", "nju6680", path).err, "over 16 MiB")
    has(run("import", "nju6680", SCRATCH / "absent").err, "cannot read .*No such file")


@each({
    "empty": ("", "nothing in it"),
    "binary": ("PK\3\4\0\0\0\0\1\2", "not text"),
    "open comment": ("cmd(1);\n/* cmd(2);", ":2: error: this comment never ends"),
    "open #if": ("#if 0\ncmd(1);\n#define X\n", ":1: error: this #if has no #endif"),
    "python 2": ("def f():\n    print 'x'\n", ":2: error: this is not Python 3"),
    "short firmware": ("MIPI DBI\0\0\0\0\0\0\0\1\x01\x05\x01", ":1: error: the file ends"),
    "broken line": (start_up("write_cmd(0x2O 5);"), ":2: error: cannot read this"),
    "broken number": (start_up("write_cmd(0x2O);"), ":2: error: cannot work out this value"),
    "mipi line": ("command 0xab\ncommand 0x81 40\ncommand 0x100\n", ":3: error: expected"),
    "bits": ("spi-1: 1\nspi-1: 0\n", "mosi-transfer"),
    "brackets": ("cmd(" + "(" * 9999 + "1" + ")" * 9999 + ");", "nested too deeply"),
    "macros": ("".join(f"#define M{i + 1} M{i} M{i}\n" for i in range(60)) + "M60;", "without end"),
    "endless": ("void f() { again: goto again; }", "too long to follow"),
    "tables": ("a = [1]\n" + "a = [a, a, a, a, a, a, a, a, a, a]\n" * 12 + "cmd(a)\n",
               "past the limit of 4096 items"),
    "shift": ("cmd(1 << 99999999999);", "cannot work out this value"),
})
def bad_input(name, fault):
    result = imports("nju6680", fault[0])
    same((result.status, result.out), (1, ""))
    has(result.err, fault[1])


@case
def damaged_files_never_crash():
    rng = random.Random(0)
    marks = b'( ) { } [ ] , ; - * # 0x ff = " : .'.split()
    for _ in range(int(os.environ.get("DAMAGED_FILES", 100))):
        chip = rng.choice(list(SAMPLES))
        text = rng.choice(spellings.ALL)(chip, SAMPLES[chip][:8])
        data = bytearray(text if isinstance(text, bytes) else text.encode())
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at:at + rng.randrange(12)] = rng.choice(marks)
        result = imports(rng.choice((chip, *SAMPLES)), bytes(data))
        assert result.status in (0, 1), result.err
        assert (result.status == 0) == bool(result.out) and (result.out or result.err)
