# SPDX-License-Identifier: GPL-2.0
"""The Raspberry Pi loader's overlay parameters, as far as overlays/ uses them.

Debian 12 does not package the loader's own dtmerge. Anything that this does not
understand raises an exception.
"""

import re

import libfdt


def cell(value):
    return value.to_bytes(4, "big")


def cells(data):
    return [int.from_bytes(data[i:i + 4], "big") for i in range(0, len(data), 4)]


def string(data):
    return data.rstrip(b"\0").decode()


class Node:
    def __init__(self, name):
        self.name, self.props, self.children = name, {}, []

    def child(self, name):
        return next((node for node in self.children if node.name == name), None)

    def find(self, path):
        if not path.startswith("/"):
            path = string(self.child("aliases").props[path])
        node = self
        for name in filter(None, path.split("/")):
            node = node.child(name)
            if not node:
                raise LookupError(f"there is no {path}")
        return node

    def walk(self, path=""):
        yield path or "/", self
        for node in self.children:
            yield from node.walk(f"{path}/{node.name}")

    def by_phandle(self, phandle):
        return next((node for _, node in self.walk()
                     if node.props.get("phandle") == phandle), None)

    def copy(self):
        node = Node(self.name)
        node.props = dict(self.props)
        node.children = [child.copy() for child in self.children]
        return node

    def patch(self, name, offset, value):
        old = self.props.get(name, b"").ljust(offset + 4, b"\0")
        self.props[name] = old[:offset] + value + old[offset + 4:]

    def merge(self, other):
        self.props.update(other.props)
        for node in other.children:
            if not self.child(node.name):
                self.children.append(Node(node.name))
            self.child(node.name).merge(node)


def load(path):
    def read(offset):
        node = Node(fdt.get_name(offset))
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            node.props[prop.name] = bytes(prop)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            node.children.append(read(at))
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)
        return node

    with open(path, "rb") as file:
        fdt = libfdt.Fdt(file.read())
    return read(0)


def save(tree, path):
    def write(node):
        with out.add_node(node.name):
            for name, value in node.props.items():
                out.property(name, value)
            for child in node.children:
                write(child)

    out = libfdt.FdtSw()
    out.finish_reservemap()
    write(tree)
    with open(path, "wb") as file:
        file.write(out.as_fdt().as_bytearray())


def resolve(base, overlay):
    """Move the overlay's phandles past the base's, and fill in the base's labels."""
    shift = max(cells(node.props.get("phandle", cell(0)))[0] for _, node in base.walk())

    def move(node, name, offset):
        node.patch(name, offset, cell(cells(node.props[name][offset:])[0] + shift))

    for path, fixups in overlay.child("__local_fixups__").walk():
        for name, offsets in fixups.props.items():
            for offset in cells(offsets):
                move(overlay.find(path), name, offset)
    for _, node in overlay.walk():
        if "phandle" in node.props:
            move(node, "phandle", 0)
    for label, uses in overlay.child("__fixups__").props.items():
        phandle = base.find(string(base.child("__symbols__").props[label])).props["phandle"]
        for use in string(uses).split("\0"):
            path, name, offset = use.split(":")
            overlay.find(path).patch(name, int(offset), phandle)


def number(value):
    return 1 if value == "true" else int(value, 0)


def switch_fragments(overlay, switches, value):
    for sign, index in re.findall(r"(\D)(\d+)", switches):
        active = {"+": True, "-": False, "=": number(value)}[sign]
        body, = overlay.find(f"/fragment@{index}").children
        body.name = "__overlay__" if active else "__dormant__"


def set_parameter(overlay, parameter, given):
    data = overlay.child("__overrides__").props[parameter]
    while data:
        phandle = data[:4]
        target, data = data[4:].split(b"\0", 1)
        if phandle == cell(0):
            switch_fragments(overlay, target.decode(), given)
            continue

        node = overlay.by_phandle(phandle)
        if not node:
            raise LookupError(f"{parameter} points at no node")
        name, flag, offset, value = re.fullmatch(
            r"([\w,-]+)(?:(\?)|:(\d+))?(?:=(\S*))?", target.decode()).groups()
        if value == "":
            value, data = str(cells(data)[0]), data[4:]
        value = value or given

        if flag and number(value):
            node.props[name] = b""
        elif flag:
            node.props.pop(name, None)
        elif offset:
            node.patch(name, int(offset), cell(number(value)))
            if name == "reg":
                node.name = f"{node.name.split('@')[0]}@{number(value):x}"
        else:
            node.props[name] = value.encode() + b"\0"


def apply(base, overlay, parameters):
    """Return the tree that a line dtoverlay=OVERLAY,PARAMETERS makes of base."""
    base, overlay = base.copy(), overlay.copy()
    resolve(base, overlay)
    for parameter in filter(None, parameters.split(",")):
        name, _, value = parameter.partition("=")
        set_parameter(overlay, name, value or "true")

    for fragment in overlay.children:
        body = fragment.child("__overlay__")
        if not body:
            continue
        body.props.pop("phandle", None)
        if "target" in fragment.props:
            base.by_phandle(fragment.props["target"]).merge(body)
        else:
            base.find(string(fragment.props["target-path"])).merge(body)
    return base
