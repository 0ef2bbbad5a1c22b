# SPDX-License-Identifier: GPL-2.0
"""import follows what a file defines, in the shapes that published start-up code has."""

import tempfile
from pathlib import Path

from harness import SCRATCH, case, each, has, imports, run, same

VCOM = "ilitek,vcom-high"
REGISTERS = ((0x02, 0x700), (0x10, 0x1690), (0x11, 0x227), (0x12, 0x9d), (0x13, 0x1900))


def writes(vcom="40", form="lcd_write_reg({}, {});"):
    """An ILI9325's start-up on one line"""
    return " ".join(form.format(*pair) for pair in (*REGISTERS, (0x29, vcom), (0x07, 0x133)))


def init(before="", vcom="40", form="lcd_write_reg({}, {});", inside=""):
    return f"{before}\nvoid panel_init(void) {{ {inside}\n{writes(vcom, form)}\n}}\n"


@each({
    "clock gates": init(inside="RCC_APB2PeriphClockCmd(RCC_GPIOC, ENABLE); Pump_Cmd(P1, ENABLE);"
                        "port = portOutputRegister(where); *pREG32(BASE) = 1;"),
    "a writer that changes the value": init(
        "void lcd_write_reg(int r, int v) { lcd_cmd(r); lcd_data(r == 0x29 ? v + 1 : v); }", "39"),
    "swapped arguments": init("void set_reg(int v, int r) { wr_index(r); wr_data(v); }",
                              form="set_reg({1}, {0});"),
    "a name that deceives": init("void write_ctrl(int v) { lcd_write_reg(0x29, v); }", "1")
    .replace("\n}", " write_ctrl(40);\n}"),
    "RS as an argument": init(
        "void out(int k, int v) { if (k) DC = 0; else DC = 1; shift(v); }",
        form="out(1, {}); out(0, {});", inside="out(0, 0);"),
    "pins by function": init(
        "void write_reg(int r, int v) { lcdSelect(0); wr_cmd(r); wr_dat(v); lcdSelect(1); }",
        form="write_reg({}, {});", inside="lcdSelect(1); lcdSelect(0); lcdSelect(1); wr_cmd(0);"),
    "a guard that the program passes": init("int width = 0; void size(int w) { width = w; }",
                                            inside="if (width == 0) return;"),
    "a handle": init(form="write_reg(thing, {}, {});"),
    "a function that sets RS": init(
        "void pick(struct lcd *l) { pin_reset(l->rs); }\n"
        "void send_index(struct lcd *l, int r) { pick(l); bus_put(l->bus, r); }\n"
        "void write_reg(struct lcd *l, int r, int v) { send_index(l, r); bus_put(l->bus, v); }",
        form="write_reg(lcd, {}, {});", inside="pin_write(lcd->rs, 0); select_chip(lcd);"),
    "two structures": init(inside="a.level = 40; b.level = 1;", vcom="a.level"),
    "cleared gaps": init(inside="for (int i = 0x14; i < 0x20; i++) lcd_write_reg(i, 0);"),
    "ports by macro": init("#define LCD_REG (*(volatile u16 *)0x60000000)\n"
                           "#define LCD_RAM (*(volatile u16 *)0x60020000)",
                           form="LCD_REG = {}; LCD_RAM = {};"),
    "ports in a structure": init(form="LCD->REG = {}; LCD->RAM = {};", inside="SysTick->CTRL = 5;"),
    "ports by address": init(form="*(vu16 *)0x6c00007e = {}; *(vu16 *)0x6c000080 = {};",
                             inside="*(vu32 *)0x40021018 = 0x29;"),
    "ports in a helper": init("void w(int a, int b) { *(vu16 *)0x100 = a; *(vu16 *)0x102 = b; }",
                              form="w({}, {});"),
    "scoped constants": init("struct A { enum { V = 40 }; }; namespace b { enum class C { V }; }",
                             "A::V + static_cast<uint16_t>(b::C::V)"),
    "a class's own constant": "class A { static const int V = 40; void init(); };\n"
    f"class B {{ static constexpr int V = 1; }};\nvoid A::init() {{ {writes('V')} }}",
    "a class's own method": "class B { int level() { return 1; } };\n"
    f"class A {{ int level() {{ return 40; }} void init() {{ {writes('level()')} }} }};",
    "templates": "template<class Bus, int N> struct G { enum { V = 40 }; };\n"
    f"template<class Bus>\ninline void Panel<Bus>::init() const {{ {writes('G<Bus, 2>::V')} }}",
    "a value by its address": init(
        "void put_reg(u8 r, u16 v) { io_write_reg(r); io_write_data((u8 *)&v, 2); }",
        form="put_reg({}, {});"),
    "rows by macro": "#define SET(c, d) { .cmd = c, .data = d }\n#define DELAY(t) { .cmd = -2 }\n"
    f"const step s[] = {{ {writes(form='SET({}, {}), DELAY(5),')} {{ .cmd = -1 }} }};",
    "a Python class's own method": "class B:\n    def level(self):\n        return 1\n"
    "class A:\n    def level(self):\n        return 40\n"
    f"    def init(self):\n        {writes('self.level()')}\n",
    "u8glib": "const uint8_t s[] = { U8G_ESC_CS(1), " + " ".join(
        f"U8G_ESC_ADR(0), 0, {index}, U8G_ESC_ADR(1), {value >> 8}, {value & 255}, U8G_ESC_DLY(5),"
        for index, value in (*REGISTERS, (0x29, 40))) + " U8G_ESC_END };",
    "ucglib": "const uint8_t s[] = { UCG_CS(0), " + " ".join(
        f"UCG_C22(0, {index}, {value >> 8}, {value & 255}), UCG_DLY_MS(5),"
        for index, value in (*REGISTERS, (0x29, 40))) + " UCG_END() };",
    "an unused font": init("const char font[][2] = {\n" + "{1, 2}, /* ';' */\n" * 4200 + "};"),
    "an unused font in Python": "FONT = (\n" + ("    b'" + "\\x01" * 20 + "'\n") * 1200 +
    f")\ndef init():\n    {writes()}\n",
})
def follows(name, text):
    same(imports("ili9325", text).properties[VCOM], "<40>")


@case
def a_helper_is_followed_before_its_name_is_guessed_at():
    result = imports("nju6680", """enum { ORDER, DOTS };
        int ink;
        void put(int rs, char b) { A0_LINE(rs); shift(b); }
        void pen(int dark) { ink = dark; }
        void knob(char n) { put(ORDER, 0x81); put(ORDER, n); }
        void init() { pen(1); put(ORDER, 0xab); put(ORDER, 0x2f); put(DOTS, 0xa7); put(ORDER, 0xaf);
            for (int n = 38; n <= 40; n++) knob(n); pen(0); pen(1); }""")
    same((result.properties["njr,contrast"], result.err), ("<40>", ""))
    assert "negative" not in result.out


@each({
    "chain": "if (glass.id == 0x9325) {25} else if (glass.id == 0x9328) {28}",
    "reversed": "if (0x9328 != id) { if (0x9325 == id) {25} } else {28}",
    "switch on a call": "switch (read_id()) { case 0x9325: {25} break; case ID_28: {28} }",
    "not yet read": "if (code == 0x9325) {25} else if (code == 0x9328) {28} else {0}",
})
def each_part_takes_its_own_branch(name, code):
    for level in "25", "28", "0":
        code = code.replace(f"{{{level}}}", f"{{ {writes(level)} }}")
    for level in "25", "28":
        result = imports(f"ili93{level}", "enum { ID_28 = 0x9328 }; int code = 0;\n"
                         f"void init() {{ {code} }}")
        same(result.properties[VCOM], f"<{level}>")


@case
def a_sibling_s_branch_is_taken_only_if_there_is_no_other():
    code = f"void init(int id) {{ if (id == 0x9328) {{ {writes()} }}"
    same(imports("ili9325", code + "}").properties[VCOM], "<40>")
    has(imports("ili9325", f"{code} else {{ {writes(1)} }} }}").err, "error: .*-D id=0x9325")


def project(files, *options):
    top = Path(tempfile.mkdtemp(dir=SCRATCH))
    for name, text in files.items():
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).write_text(text)
    return run("import", "ili9325", top / "lib/src/lcd.c",
               *(option.format(top) for option in options))


def with_header(include, path, *options):
    return project({"lib/src/lcd.c": init(f"#include {include}\n#ifndef V\n#define V 1\n#endif",
                                          "V"), path: "#define V 40\n"}, *options)


@each({
    "letter case": ('"conf.h"', "lib/src/Conf.H"),
    "brackets": ("<conf.h>", "lib/src/conf.h"),
    "from the top": ('"lib/src/conf.h"', "lib/src/conf.h"),
    "backslash": ('"sub\\conf.h"', "lib/src/Sub/conf.h"),
    "include folder": ('"conf.h"', "lib/Inc/conf.h"),
    "given folder": ('"conf.h"', "far/conf.h", "--include", "{}/far"),
    "given file": ('"conf.h"', "far/conf.h", "--include", "{}/far/conf.h"),
})
def finds_a_header(name, places):
    result = with_header(*places)
    same((result.properties[VCOM], result.err), ("<40>", ""))


@case
def a_default_in_place_of_a_missing_header_is_named():
    """Nor can a file name one from anywhere."""
    result = with_header('"../../far/conf.h"', "far/conf.h")
    same(result.properties[VCOM], "<1>")
    has(result.err, ":3: warning: V has this default, unless it is set in ../../far/conf.h")


@case
def headers_are_not_counted():
    files = {f"lib/src/h{i}.h": f"#define V {i}\n" for i in range(41)}
    files["lib/src/lcd.c"] = init("".join(f'#include "h{i}.h"\n' for i in range(41)), "V")
    same(project(files).properties[VCOM], "<40>")


@case
def a_header_s_lines_are_its_own():
    files = {"lib/src/lcd.c": 'void init() {\n#include "seq.h"\n}',
             "lib/src/seq.h": f"{writes('1')}\nif (sense(1)) lcd_write_reg(0x29, 40);"}
    has(project(files).err, "(?m)^seq.h:2: error: .*--assume seq.h:2=yes")
    has(project(files, "--assume", "seq.h:2=yes", "--explain").out, "0x0028 from line seq.h:2")


@each({
    "Rust": "pub fn init(&mut self) -> Result<(), E> {\n" +
            writes(form="self.write_reg(Reg::R{} as u8, {})?;\n") + "}",
    "Lua": f"local function init()\n{writes(form='lcd:write_reg({}, {}) -- set it')}\nend",
    "BASIC": f"Sub Init\n{writes(form='Lcd_write_reg &H{:x} , {} :')}\nEnd Sub",
})
def another_language_gets_one_message(language, text):
    result = imports("ili9325", text)
    same((result.status, result.err.count("\n")), (1, 1))
    has(result.err, f"this is {language}, .*copy its start-up")


@case
def a_specialisation_is_not_guessed():
    text = init("template<> struct G<Old> { enum { V = 1 }; };\n"
                "template<> struct G<New> { enum { V = 40 }; };", "G<Glass>::V")
    has(imports("ili9325", text).err, "^[^\n]*G::V has no value.*-D G::V=VALUE\n$")
    same(imports("ili9325", text, "-D", "G::V=40").properties[VCOM], "<40>")


@case
def nor_is_a_method_of_several_classes():
    text = init("struct Old { int level() { return 1; } };\n"
                "struct New { int level() { return 40; } };", "glass.level()")
    has(imports("ili9325", text).err, "several classes .*--assume 1=yes or --assume 2=yes")
    same(imports("ili9325", text, "--assume", "2=yes").properties[VCOM], "<40>")
