# SPDX-License-Identifier: GPL-2.0
"""Know the languages that are not read, to say so once."""

from __future__ import annotations

import re

# The suffixes, and how a line that no other language has starts
LANGUAGES = {
    "Rust": ("rs", r"(?:pub(?:\(crate\))? )?(?:async )?fn \w+[(<]|use \w+::|impl[ <]"),
    "Go": ("go", r"func (?:\([^)\n]{0,80}\) )?\w+\("),
    "Lua": ("lua", r"local (?:function )?\w+ ?[=(]"),
    "JavaScript": ("js mjs ts", r"(?:export |async )*function \w+\(|module\.exports|exports\.\w"),
    "Java": ("java", r"import java"),
    "C#": ("cs", r"using System"),
    "Pascal": ("pas mpas", r"[Pp]rocedure \w+ ?[(;]"),
    "Ada": ("adb ads", r"package body "),
    "BASIC": ("bas", r"(?i:end sub)\b"),
    "assembler": ("s asm a51", r"(?i:movlw|ldi|[alr]call)[ \t]+\w+(?:,|[ \t]*$|[ \t]+;)"),
    "Verilog": ("v sv", r"endmodule\b"),
    "VHDL": ("vhd vhdl", r"(?i:library ieee)"),
    "Forth": ("fs fth 4th", ""),
    "Spin": ("spin spin2", ""),
    "Zig": ("zig", ""),
    "Swift": ("swift", ""),
}


def other(text: str, suffix: str) -> str | None:
    suffix = suffix.lower().lstrip(".")
    if suffix in "c h cc cpp hpp ino pde py".split():
        return None
    return next((name for name, (suffixes, _) in LANGUAGES.items() if suffix in suffixes.split()),
                None) or next((name for name, (_, sign) in LANGUAGES.items() if sign and re.search(
                    rf"(?m)^[ \t]*(?:{sign})", text[:1 << 16])), None)
