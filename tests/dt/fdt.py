# SPDX-License-Identifier: GPL-2.0
"""Flattened device trees as objects, with libfdt's rules for names and paths"""

import struct

MAGIC, BEGIN, END_NODE, PROPERTY, END = 0xd00dfeed, 1, 2, 3, 9


def cell(value):
    return (value & 0xffffffff).to_bytes(4, "big")


def cells(data):
    return [int.from_bytes(data[i:i + 4], "big") for i in range(0, len(data), 4)]


def string(data):
    return data.rstrip(b"\0").decode()


class Node:
    def __init__(self, name):
        self.name, self.props, self.children = name, {}, []

    def child(self, name):
        """A name without a unit address matches a node with any."""
        return next((node for node in self.children
                     if name in (node.name, node.name.partition("@")[0])), None)

    def make_child(self, name):
        if not self.child(name):
            self.children.insert(0, Node(name))
        return self.child(name)

    def find(self, path):
        full = path
        if not path.startswith("/"):
            alias, _, rest = path.partition("/")
            aliases = self.child("aliases")
            if not aliases or alias not in aliases.props:
                raise LookupError(f"there is no alias {alias}")
            full = f"{string(aliases.props[alias])}/{rest}"
        node = self
        for name in filter(None, full.split("/")):
            node = node.child(name)
            if not node:
                raise LookupError(f"there is no {path}")
        return node

    def walk(self, path=""):
        yield path or "/", self
        for node in self.children:
            yield from node.walk(f"{path}/{node.name}")

    def path_of(self, wanted):
        return next(path for path, node in self.walk() if node is wanted)

    def by_phandle(self, phandle):
        return next((node for _, node in self.walk()
                     if node.props.get("phandle") == phandle), None)

    def by_label(self, label):
        return self.find(string(self.child("__symbols__").props[label]))

    def copy(self):
        node = Node(self.name)
        node.props = dict(self.props)
        node.children = [child.copy() for child in self.children]
        return node

    def patch(self, name, offset, value):
        old = self.props.get(name, b"").ljust(offset + len(value), b"\0")
        self.props[name] = old[:offset] + value + old[offset + len(value):]


def load(path):
    def text(at):
        return data[at:data.index(b"\0", at)].decode()

    with open(path, "rb") as file:
        data = file.read()
    magic, _, at, names = struct.unpack_from(">4I", data)
    if magic != MAGIC:
        raise ValueError(f"{path} is not a device tree")
    stack = [Node("")]
    while (tag := cells(data[at:at + 4])[0]) != END:
        at += 4
        if tag == BEGIN:
            node = Node(text(at))
            stack[-1].children.append(node)
            stack.append(node)
            at += len(node.name) + 1
        elif tag == END_NODE:
            stack.pop()
        elif tag == PROPERTY:
            size, name = cells(data[at:at + 8])
            stack[-1].props[text(names + name)] = data[at + 8:at + 8 + size]
            at += 8 + size
        at += -at % 4
    return stack[0].children[0]


def save(tree, path):
    def padded(data):
        return data + bytes(-len(data) % 4)

    def write(node):
        yield cell(BEGIN) + padded(node.name.encode() + b"\0")
        for name, value in node.props.items():
            if name not in offsets:
                offsets[name] = len(names)
                names.extend(name.encode() + b"\0")
            yield cell(PROPERTY) + cell(len(value)) + cell(offsets[name]) + padded(value)
        for child in node.children:
            yield from write(child)
        yield cell(END_NODE)

    names, offsets = bytearray(), {}
    body = b"".join(write(tree)) + cell(END)
    # The header, and an empty list of reserved memory
    start = 40 + 16
    with open(path, "wb") as file:
        file.write(struct.pack(">10I16x", MAGIC, start + len(body) + len(names), start,
                               start + len(body), 40, 17, 16, 0, len(names), len(body)))
        file.write(body + names)
