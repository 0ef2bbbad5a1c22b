# SPDX-License-Identifier: GPL-2.0
"""Each write is in the result or is named; only what changes the result is asked, at once."""

import random
import re

from chips import CHIPS
from following import VCOM, init, writes
from harness import case, each, has, imports, same
from spellings import c_calls

# Places for the write W, on the line that has it, in which it does not reach the result
HIDDEN = {
    "a hook": ("void hook(int n) {\nW\n}", "", "does not call hook"),
    "a branch": ("", "if (0) {\nW\n}", "does not come there"),
    "a case": ("", "switch (1) { case 2:\nW\n}", "does not come there"),
    "after the main loop": ("void idle() { for (;;) ;\nW\n}", "idle();", "does not come there"),
    "an #if": ("", "\n#if 0\nW\n#endif\n", "#if that is not taken"),
    "outside": ("W", "", "outside the start-up"),
    "what cannot be read": ("void f @ () { W }", "", "cannot be read"),
}


@each(HIDDEN)
def a_write_that_is_left_out_is_named(name, place):
    text = init(place[0], inside=place[1])
    line = text[:text.index("W")].count("\n") + 1
    result = imports("ili9325", text.replace("W", "lcd_write_reg(0x03, 0x1030);"))
    assert "ilitek,bgr" not in result.properties
    has(result.err, f":{line}: warning: .*{place[2]}")
    # Where to draw is no setting.
    if name != "what cannot be read":
        same(imports("ili9325", text.replace("W", "lcd_write_reg(0x20, 0);")).err, "")


@each(CHIPS)
def no_line_is_lost_without_a_word(chip, figures):
    """Move a part of a start-up to where nothing calls it: the result stays, or a line is named."""
    rng = random.Random(chip)
    steps = [step for step in figures.random(rng) if not isinstance(step, float)]
    whole = imports(chip, c_calls(chip, steps)).out
    changed = 0
    for at in rng.sample(range(min(len(steps), 16)), 6):
        rest = c_calls(chip, steps[:at] + steps[at + 1:])
        result = imports(chip, rest + c_calls(chip, steps[at:at + 1]).replace("LCD_Init", "other"))
        if result.out != whole:
            changed += 1
            line = rest.count("\n") + 5
            assert result.status or re.search(rf":{line}: warning", result.err), steps[at]
    assert changed


@each({
    "a call": ("void turn(int q) { lcd_write_reg(3, q ? 0x1028 : 0x1030); }", "turn(q)", "turn(0)"),
    "whatever its argument": ("void turn(int q) { lcd_write_reg(3, q ? 0x1028 : 0x1030); }",
                              "turn(q)", "turn"),
    "a table": ("const u16 more[] = {3, 0x1030, 0x30, 7};", "more", "more"),
})
def then_adds_what_the_program_sends_later(name, hook):
    text = init(hook[0])
    has(imports("ili9325", text).err, f":1: warning: .*--then '?{re.escape(hook[1])}")
    result = imports("ili9325", text, "--then", hook[2])
    assert "ilitek,bgr" in result.properties and result.properties[VCOM] == "<40>"


@case
def no_option_is_offered_that_would_spoil_the_result():
    text = init("void display_off() { lcd_write_reg(0x10, 0); }", inside="lcd_write_reg(5, 1);")
    result = imports("ili9325", text)
    has(result.err, ":1: warning: .*does not call display_off(?s:.*):2: warning: R05h")
    assert "--" not in result.err
    has(imports("ili9325", text, "--skip", "2").err, ":2: warning: .*R05h.*--skip says so")


@case
def rows_and_arguments_that_are_not_sent_are_named():
    text = init("const u16 t[][2] = {\n{0x30, 1},\n{0x31, 2}};\n"
                "void level(int v) { lcd_write_reg(0x2b, v); }\nvoid dim() { level(8); }",
                inside="level(12); lcd_write_reg(t[0][0], t[0][1]); lcd_cmd(0x61); set_gamma();")
    err = imports("ili9325", text).err
    for pattern in (":3: warning: the rows", ":5: warning: the writes to R2Bh",
                    ":6: warning: R61h is selected", ":6: warning: set_gamma is not in this file"):
        has(err, pattern)


@each({
    "generator": "any(lcd_write_reg(3, v) for v in [0x1030])",
    "lambda": "later(lambda: lcd_write_reg(3, 0x1030))",
    "handler": "try: pass\n    except OSError: lcd_write_reg(3, 0x1030)",
})
def python_hides_no_write(name, code):
    has(imports("ili9325", f"def init():\n    {writes()}\n    {code}\n").err,
        ":3: error: cannot read this|:4: warning: the writes to R03h")


@case
def a_limit_that_cuts_a_loop_is_named():
    text = init(inside="for (i = 0; i < 99999; i++) lcd_write_reg(0x30, i & 7);")
    has(imports("ili9325", text).err, ":2: warning: only the first rounds.*the limit is")


@each({
    "#ifdef": "\n#ifdef WIDE\nlcd_write_reg(3, 0x1028);\n#else\nlcd_write_reg(3, 0x1030);\n#endif",
    "switch": "switch (way) { case 1: v = 0x1028; break; default: v = 0x1030; }"
              "lcd_write_reg(3, v);",
    "nothing else starts": f"if (present) {{ lcd_write_reg(3, 0x1030); {writes()} }} return;",
})
def no_question_whose_answer_changes_nothing(name, code):
    result = imports("ili9325", init(inside=code))
    assert "ilitek,bgr" in result.properties
    has(result.err, "the result is the same")


@case
def all_questions_come_in_one_round():
    text = init('#include "gone.h"', "HIGH_BITS | LOW_BITS", inside="""
        #ifdef NEW
        if (fast) lcd_write_reg(0x2b, RATE); else lcd_write_reg(0x2b, 8);
        #endif
        #ifdef QUIET
        lcd_write_reg(0x20, 1);
        #endif""")
    err = imports("ili9325", text).err
    same(err.count("\n"), 3)
    for word in "-D NEW", "-D fast=", "RATE, HIGH_BITS, LOW_BITS have no value", "gone.h":
        has(err, word)
    options = [f"-D{word}" for word in "NEW fast=1 RATE=12 HIGH_BITS=32 LOW_BITS=8".split()]
    same(imports("ili9325", text, *options).properties[VCOM], "<40>")


@case
def an_answer_that_leads_nowhere_brings_up_no_more():
    text = init("#if SWAP == 0\n#define W(a) a\n#endif\n#if SWAP == 1\n#define W(a) ((a) << 8)\n"
                "#endif", form="lcd_write_reg(W({}), W({}));")
    has(imports("ili9325", text).err, "^(.*warning.*\n)*.*error: .*-D SWAP=VALUE.*\n$")


@case
def explains_each_property():
    text = init(inside="lcd_write_reg(0x29, 1); lcd_write_reg(0x20, 0);")
    out = imports("ili9325", text, "--explain").out
    assert out.startswith(imports("ili9325", text).out)
    # 2.5 V x 1.85 is 4.625 V; VCOMH is 0.885 of that, and the swing 1.12.
    for pattern in (r"vcom-high = <40>;\n// +R29h = 0x0028 from line 3",
                    r"front-porch = <8>;\n// +R08h = 0x0808 from reset",
                    "R29h in line 2: gives way to line 3", "R20h in line 2: the driver sets",
                    "VCOMH = 4.09 V", "VCOML = -1.09 V", "VGH = 13.20 V"):
        has(out, pattern)
    lines = imports("ili9325", text, "--explain", "--config-txt").out.splitlines()
    same({line[:2] for line in lines}, {"dt", "", "# "})
