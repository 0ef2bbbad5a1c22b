# SPDX-License-Identifier: GPL-2.0
"""What the Raspberry Pi's loaders make of an overlay and its parameters.

apply() follows dtmerge, whose library the firmware shares, and for_kernel() the
dtoverlay command; Debian 12 packages neither. Where they report an error, this
raises Refused. It leaves out what concerns no overlay of ours: the overlay map,
exported labels, the base tree's own parameters, aliases and bootargs.
"""

import re

from fdt import Node, cell, cells, string

WORDS = {**dict.fromkeys(("y", "yes", "on", "true", "down"), 1),
         **dict.fromkeys(("n", "no", "off", "false", ""), 0), "up": 2}
STATUS = {**dict.fromkeys(("y", "yes", "on", "true", "enable", "1"), "okay"),
          **dict.fromkeys(("n", "no", "off", "false", "0"), "disabled")}
SIZES = {".": 1, ";": 2, ":": 4, "#": 8}
ESCAPES = dict(zip("abfnrtv\\'\"", "\a\b\f\n\r\t\v\\'\""))


class Refused(Exception):
    pass


def number(text, for_fragment=False):
    """C's notation, in which a leading zero means octal, or a word"""
    if match := re.fullmatch(r"\s*([-+]?)(0[xX][0-9a-fA-F]+|0[0-7]*|[1-9][0-9]*)", text):
        sign, digits = match.groups()
        return int(sign + digits, 8 if re.fullmatch("0[0-7]*", digits) else 0)
    if text in WORDS or for_fragment:
        return WORDS.get(text, 1)
    raise Refused(f"{text} is not a number")


def unescape(text):
    def one(match):
        code = match[1]
        if re.fullmatch("[0-3]?[0-7]{1,2}", code):
            return chr(int(code, 8))
        if re.fullmatch("x..", code):
            return chr(int(code[1:], 16))
        if code not in ESCAPES:
            raise Refused(f"{text} has a bad escape")
        return ESCAPES[code]

    return re.sub(r"\\([0-7]{1,3}|x[0-9a-fA-F]{2}|.?)", one, text)


def byte_string(text):
    if not re.fullmatch(r"[: \t]*([0-9a-fA-F]{2}[: \t]*){0,32}", text):
        raise Refused(f"{text} is not up to 32 bytes in hexadecimal")
    return bytes.fromhex(text.replace(":", " "))


def look_up(table, key):
    """An entry is KEY, KEY=VALUE or, with no key, the default."""
    entries = {}
    for name, equals, value in re.findall(r"(?!$)([^=,]*)(?:(=)('[^']*'|[^,]*))?,?", table):
        entries.setdefault(name, value.strip("'") if equals else key)
    if key not in entries and "" not in entries:
        raise Refused(f"{key} is not one of {', '.join(entries)}")
    return entries.get(key, entries.get(""))


def targets(data):
    """Split a parameter into (phandle, property, kind, offset, operator, operand, where).

    An operand that is a cell comes as a number, and "where" is its offset in data.
    """
    at = 0
    while at < len(data):
        phandle, end = data[at:at + 4], data.index(b"\0", at + 4)
        text, at, where = data[at + 4:end].decode(), end + 1, None
        if phandle == cell(0):
            yield None, text, "", 0, "", "", None
            continue
        name, kind, offset, operator, operand = re.fullmatch(
            r"([^.;:#?![{=]*)([.;:#?![]?)(\d*)([={]?)(.*)", text).groups()
        if operator == "=" and not operand and not kind:
            operand = data[at:].split(b"\0")[0].decode()
            at += len(operand) + 1
        elif operator == "=" and not operand and kind != "[":
            operand, where, at = str(cells(data[at:at + 4])[0]), at, at + 4
        elif operator == "{":
            if not operand.endswith("}"):
                raise NotImplementedError("a table with cells in it")
            operand = operand[:-1]
        yield phandle, name, kind, int(offset or 0), operator, operand, where


def merge(target, source, top=True):
    """Only the outermost node keeps its phandle; one below it gets the overlay's."""
    target.props.update((name, value) for name, value in source.props.items()
                        if name != "name" and not (top and name == "phandle"))
    for node in source.children:
        merge(target.make_child(node.name), node, False)


class Overlay:
    """Its references are held by node, so that they follow a change of name."""

    def __init__(self, tree):
        self.tree = tree = tree.copy()
        self.labels, self.local = [], []
        for label, uses in self.take("__fixups__").props.items():
            for use in string(uses).split("\0"):
                path, name, offset = use.split(":")
                self.labels.append((tree.find(path), name, int(offset), label))
        for path, node in self.take("__local_fixups__").walk():
            self.local += [(tree.find(path), name, offset)
                           for name, offsets in node.props.items() for offset in cells(offsets)]
        self.take("__symbols__")

    def take(self, name):
        node = self.tree.make_child(name)
        self.tree.children.remove(node)
        return node

    def resolve(self, base):
        """Fill in the base's labels, and move our phandles past the base's."""
        last = max(cells(node.props.get("phandle", cell(0)))[0] for _, node in base.walk())
        for node, name, offset, label in self.labels:
            try:
                target = base.by_label(label)
            except (LookupError, AttributeError):
                raise Refused(f"the tree has no label {label}") from None
            if "phandle" not in target.props:
                last += 1
                target.props["phandle"] = cell(last)
            node.patch(name, offset, target.props["phandle"])
        own = [(node, "phandle", 0) for _, node in self.tree.walk() if "phandle" in node.props]
        for node, name, offset in self.local + own:
            node.patch(name, offset, cell(cells(node.props[name][offset:offset + 4])[0] + last))

    def forget(self, *place):
        use = next((use for use in self.labels if use[:3] == place), None)
        if use:
            self.labels.remove(use)

    def switch(self, switches, value):
        on = bool(number(value, for_fragment=True))
        for sign, index in re.findall(r"([-+=!])(\d+)", switches):
            fragment = self.tree.child(f"fragment@{index}")
            if not fragment:
                raise Refused(f"there is no fragment {index}")
            active = {"+": True, "-": False, "=": on, "!": not on}[sign]
            fragment.children[0].name = "__overlay__" if active else "__dormant__"

    def write(self, node, name, kind, offset, value):
        if kind in SIZES:
            size, value = SIZES[kind], number(value)
            if name != "reg" or len(node.props.get(name, b"")) >= offset + size:
                node.patch(name, offset, (value % 256 ** size).to_bytes(size, "big"))
            if name == "reg" and not offset and "@" in node.name:
                node.name = f"{node.name.split('@')[0]}@{value:x}"
        elif kind in ("?", "!"):
            present = bool(number(value)) == (kind == "?")
            # Those of further cells stay, and the kernel then refuses the overlay.
            self.forget(node, name, 0)
            node.props.pop(name, None)
            if present:
                node.props[name] = b""
        elif kind == "[":
            node.props[name] = byte_string(value)
        elif name == "name":
            node.name = unescape(value)
        else:
            value = STATUS.get(value, value) if name == "status" else value
            node.props[name] = unescape(value).encode("latin-1") + b"\0"

    def set(self, parameter, given):
        overrides = self.tree.child("__overrides__")
        if not overrides or parameter not in overrides.props:
            raise Refused(f"there is no parameter {parameter}")
        for phandle, name, kind, offset, operator, operand, where in targets(
                overrides.props[parameter]):
            if not phandle:
                self.switch(name, given)
                continue
            node = self.tree.by_phandle(phandle)
            if not node:
                raise Refused(f"{parameter} points at no node")
            value = look_up(operand, given) if operator == "{" else operand if operator else given
            self.write(node, name, kind, offset, value)
            # A copied reference to the base's label is kept; one to our own node is not.
            if where is not None and kind == ":":
                self.forget(node, name, offset)
                self.labels += [(node, name, offset, use[3]) for use in self.labels
                                if use[:3] == (overrides, parameter, where)]

    def active(self):
        return [(node, node.child("__overlay__")) for node in self.tree.children
                if re.match("fragment[@-]", node.name) and node.child("__overlay__")]

    def configure(self, parameters):
        """Apply the parameters, then the fragments whose target is in the overlay itself."""
        for parameter in filter(None, parameters.split(",")):
            name, equals, value = parameter.partition("=")
            self.set(name, value if equals else "true")
        for fragment, body in self.active():
            target = "target" in fragment.props and self.tree.by_phandle(fragment.props["target"])
            if not target or "target-path" in fragment.props:
                continue
            merge(target, body)
            body.name = "__dormant__"
            self.labels = [(target, *use[1:]) if use[0] is body else use for use in self.labels]
            own = [(target, *use[1:]) for use in self.local if use[0] is body]
            self.local = [use for use in self.local
                          if use[:2] not in [new[:2] for new in own]] + own


def apply(base, tree, parameters):
    """Return what a line dtoverlay=OVERLAY,PARAMETERS in config.txt makes of base."""
    base, overlay = base.copy(), Overlay(tree)
    overlay.resolve(base)
    overlay.configure(parameters)
    for fragment, body in overlay.active():
        try:
            target = (base.find(string(fragment.props["target-path"]))
                      if "target-path" in fragment.props
                      else base.by_phandle(fragment.props["target"]))
        except LookupError as error:
            raise Refused(str(error)) from None
        if not target:
            raise Refused(f"{fragment.name} has no target")
        merge(target, body)
    return base


def for_kernel(tree, parameters):
    """Return the overlay that the command dtoverlay hands to a running kernel."""
    overlay = Overlay(tree)
    overlay.configure(parameters)
    tree, labels, local = overlay.tree, Node("__fixups__"), Node("__local_fixups__")
    paths = {node: path for path, node in tree.walk()}
    for node, name, offset, label in overlay.labels:
        use = f"{paths[node]}:{name}:{offset}\0".encode()
        labels.props[label] = labels.props.get(label, b"") + use
    for node, name, offset in overlay.local:
        entry = local
        for step in paths[node].split("/")[1:]:
            entry = entry.make_child(step)
        entry.props[name] = entry.props.get(name, b"") + cell(offset)
    tree.children += [labels, local]
    return tree
