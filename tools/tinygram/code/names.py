# SPDX-License-Identifier: GPL-2.0
"""What programmers' names say of a function or a pin."""

from __future__ import annotations

import re
from enum import Enum
from functools import lru_cache

from .syntax import Node


class Role(Enum):
    # Its first argument is a command or an index, and any others go with that.
    COMMAND = "commands"
    DATA = "data"
    # It does not reach the chip.
    NONE = "nothing"


VERB = r"(?:write|wrt|wr|send|out|put|tx|transfer|trans|w)"
COMMAND = r"(?:command|cmd|comm|com|instruction|instruct|instr|inst|ins|index|idx|register|reg|" \
          r"ctrl|control)s?"
DATA = r"(?:data|dat|parameter|param|para|value|val|gram|ram)s?"
FILLER = rf"(?:{VERB}|byte|word|bit|double|single|multi|list|seq|sequence|table|buf|buffer|" \
         r"lcd|tft|spi|ic|ili|st|hd|nju|to|and|with|only|s)*"

DELAY = re.compile(r"(?i)delay|dly|sleep|wait|pause|(?:^|_)nop|^_*[mu]s$")
ASIDE = re.compile(r"(?i)print|puts|^serial\d?\.|(?<![a-z])log|debug|dbg|assert|"
                   r"gpio|(?<![a-z])pin(?!g)|(?-i:Pin)|digital|analog|"
                   r"^mem(set|cpy)|alloc|rcc|clock|timer|backlight|^[sc]bi$|^bit(set|clear)$|"
                   r"(^|[._])(cs|ce|rst|res|reset|rd|wr|bl|led|en)\.|(^|\.)_?(cs|rst|reset)$|"
                   r"begin|settings|setdatamode|setbitorder|^spi$|^i2c$|(?<!th)read")
HANDLE = re.compile(r"(?i)_*p?_?(par|dev|device|self|this|ctx|handle|fd|spi\w*|hspi\d?|i2c\w*|bus|"
                    r"h?lcd\w{0,4}|tft|disp|display|panel|dbi|io|u8g|u8x8|ucg|priv|drv|"
                    r"obj|object|inst|context|g|p|d|s)")

DISPLAY = re.compile(r"(?i)lcd|tft|disp|ili|panel|screen|fsmc|fmc|nju|hd66|st7")
# What a function that serves the display may be named after, beside that
OURS = re.compile(r"|bus|io|dbi|iface|interface|port|mode|drv|dev|hal|ll|soft|self|this|u|ucg")
# Under a way to the chip, these are the registers of something else.
OTHER_BUS = re.compile(r"(?i)spi|i2c|twi|wire|mcp|pcf")
# A microcontroller's library switches its own parts on and off with functions named ...Cmd,
# and has macros for its own registers.
PERIPHERAL = re.compile(r"(RCC|FS?MC|TIM\d*|DMA\d*|U?S?ART|ADC|DAC|NVIC|PWR|EXTI|RTC|SysTick|"
                        r"SYSTICK|FLASH|CLK|SPI|SSP|I2C|SDIO|DCMI|BKP|CAN)"
                        r"_(?!Wr|Send|Tx|LCD)\w*Cmd|"
                        r"port(Output|Input|Mode)Register|p?REG(8|16|32)|HWREG[BH]?")
SETS = re.compile(r"(?i)gamma|power|contrast|orient|rotat|bias|volt|entry|scan")
ENDS = re.compile(r"(?i)off|down|sleep|standby")
NOUNS = ("data", "value", "register", "command", "control", "cmd", "reg", "index", "ctrl")
PORT = re.compile(r"(?i)gpio|_pin\b")

RS_PIN = {"rs", "dc", "cd", "a0", "di", "dcx"}
LOW = set("l lo low 0 clr clear reset off cmd command cbi false brr w1tc".split())
HIGH = set("h hi high 1 set on data dat sbi true w1ts".split())


def words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d{4})(?=[A-Z])", "_", name).lower()
    return [word for word in re.split(r"[^a-z0-9]+", spaced) if word]


@lru_cache(maxsize=4096)
def role(name: str) -> Role | None:
    """Return what a function does, if its dotted name leaves no doubt."""
    last = name.rpartition(".")[2]
    if DELAY.search(last) or PERIPHERAL.fullmatch(last):
        return Role.NONE
    if re.fullmatch(r"U8X8_(C|CA|CAA|CAAA|A)|UCG_C[12]\d", last):
        return Role.COMMAND
    if re.fullmatch(r"UCG_(CFG_CD|RST|CS|DATA|END)", last):
        return Role.NONE
    # Such as set_com0 and select_regulator_register, which send more than their argument
    parts = words(last)
    if {"read", "rd", "get", "select", "init"}.intersection(parts) or (
            "set" in parts and parts[-1] not in ("reg", "register", "index")):
        return Role.NONE if ASIDE.search(name) else None

    return _split(last)[1] or (Role.NONE if ASIDE.search(name) else None)


def _split(name: str) -> tuple[str, Role | None]:
    """Return what comes before the words that give a name its role, and that role."""
    letters = [re.sub(r"\d", "", part) for part in words(name)]
    for i in range(len(letters)):
        tail = "".join(letters[i:])
        if re.fullmatch(rf"{FILLER}{COMMAND}(?:{FILLER}(?:{COMMAND}|{DATA}))?{FILLER}", tail):
            return "".join(letters[:i]), Role.COMMAND
        if re.fullmatch(rf"{FILLER}{DATA}{FILLER}", tail):
            return "".join(letters[:i]), Role.DATA
    return "", None


@lru_cache(maxsize=4096)
def family(name: str) -> str:
    """Return the device that a writer's dotted name speaks of; "" may be the display."""
    owner, _, last = name.rpartition(".")
    device = re.split("write|send|put", _split(last)[0])[0] or (
        owner.rpartition(".")[2].strip("_").lower())
    return "" if DISPLAY.search(name) or OURS.fullmatch(device) else device


def flag_role(name: str) -> Role | None:
    """The same for a constant that is passed along, as in send(LCD_CMD, 0xae)."""
    last = words(name)[-1:] or [""]
    if re.fullmatch(r"command|cmd|comm?|instruction|instr?|index|reg", last[0]):
        return Role.COMMAND
    return Role.DATA if last[0] in ("data", "dat") else None


def _level(parts: list[str]) -> bool | None:
    if not RS_PIN.intersection(parts):
        return None
    # In CLR_CS_CD_SET_RD_WR, the last level is other pins'.
    while parts[-1] in ("cs", "rd", "wr"):
        parts = parts[:-1]
        if parts[-1] in ("set", "clr") and len(parts) > 2:
            parts = parts[:-1]
    return next((word in HIGH for word in reversed(parts) if word in LOW or word in HIGH), None)


def tells_enough(macro: str, called: bool) -> bool:
    """Whether a macro's name says more than its text would."""
    parts = words(macro)
    if called:
        return role(macro) is not None or _level(parts) is not None
    return _level(parts) is not None


def rs_source(node: Node) -> str | None:
    """Return the variable that a statement puts on RS, as in RS = flag or write(DC, flag)."""
    if node.kind not in ("assign", "call") or not node.kids or node.kids[-1].kind != "name":
        return None
    pin = [node.text, *(part.text for kid in node.kids[:-1] for part in kid.walk())]
    return node.kids[-1].text if RS_PIN.intersection(words(" ".join(pin))) and not (
        node.kind == "assign" and node.text) else None


@lru_cache(maxsize=4096)
def rs_level(node: Node) -> bool | None:
    """Return the level that a statement puts on RS: RS = 0, dc.high(), CD_DATA and so on."""
    if node.kind not in ("assign", "call", "name"):
        return None
    parts: list[str] = []
    for part in node.walk():
        if part.kind == "number" and not part.text:
            parts.append(str(part.value))
        elif part.kind in ("name", "member", "call", "number"):
            parts += words(part.text)
        if len(parts) > 16:
            return None
    if node.kind == "assign" and node.text:
        return node.text == "|" if node.text in "&|" and RS_PIN.intersection(parts) else None
    if node.kind == "call" and RS_PIN.intersection(parts) and node.kids:
        # A pin's own number must not pass for its level.
        last = node.kids[-1]
        if last.kind == "number" and RS_PIN.intersection(words(last.text)):
            return _level(words(node.text) + ["rs"])
        if last.kind == "number":
            return bool(last.value) if last.value in (0, 1) and "mode" not in parts else None
    return _level(parts)
