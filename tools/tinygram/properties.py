# SPDX-License-Identifier: GPL-2.0
"""A display's properties, and their form in a device tree."""

from __future__ import annotations

from typing import Mapping, Union

# A flag that is False is absent. The names in TIMING stand for panel-timing's.
Value = Union[bool, int, str, tuple[int, ...]]
Properties = dict[str, Value]

TIMING = ("hactive", "vactive", "hback-porch", "vback-porch")
# The binding of panel-timing requires them, though the drivers ignore them.
UNUSED_TIMING = ("clock-frequency", "hfront-porch", "hsync-len", "vfront-porch", "vsync-len")


def statement(name: str, value: Value) -> str:
    if isinstance(value, bool):
        return f"{name};" if value else f"/delete-property/ {name};"
    if isinstance(value, str):
        return f'{name} = "{value}";'
    cells = value if isinstance(value, tuple) else (value,)
    form = "{:#x}" if "register" in name else "{}"
    return f"{name} = <{' '.join(map(form.format, cells))}>;"


def to_dts(properties: Mapping[str, Value]) -> list[str]:
    lines = [statement(name, value) for name, value in properties.items() if name not in TIMING]
    if TIMING[0] in properties:
        lines += ["", "panel-timing {"]
        lines += ["\t" + statement(name, properties.get(name, 0)) for name in TIMING]
        lines += ["\t" + statement(name, 0) for name in UNUSED_TIMING]
        lines.append("};")
    return lines
