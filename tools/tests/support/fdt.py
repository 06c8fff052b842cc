# SPDX-License-Identifier: GPL-2.0-only
"""Compiled device trees, read without auo-panel's help, so that they can judge it."""

import re
import struct

BEGIN, END, PROPERTY, FINISH = 1, 2, 3, 9


class Node(dict):
    """Its properties, as bytes."""

    def __init__(self, name, parent):
        self.name, self.parent, self.children = name, parent, {}
        self.root = parent.root if parent else self
        self.path = f"{parent.path.rstrip('/')}/{name}" if parent else "/"

    def __bool__(self):
        return True

    def __eq__(self, other):
        return self is other

    def __ne__(self, other):
        return self is not other

    def __hash__(self):
        return id(self)

    def __repr__(self):
        return self.path

    def walk(self):
        yield self
        for child in self.children.values():
            yield from child.walk()

    def at(self, path):
        node = self
        for name in filter(None, path.split("/")):
            node = node and node.children.get(name)
        return node

    def cells(self, name):
        data = self.get(name, b"")
        return list(struct.unpack(f">{len(data) // 4}I", data))

    def cell(self, name, otherwise=None):
        return (self.cells(name) or [otherwise])[0]

    def strings(self, name):
        return self.get(name, b"").decode().split("\0")[:-1]

    def is_a(self, pattern):
        return any(re.fullmatch(pattern, name) for name in self.strings("compatible"))

    def find(self, pattern):
        return [node for node in self.walk() if node.is_a(pattern)]

    def follow(self, name):
        return self.root.phandles.get(self.cell(name))

    def specs(self, name, count="#clock-cells"):
        """Each entry of a list of phandles with arguments, as (node, *arguments)."""
        cells, found = self.cells(name), []
        while cells:
            node = self.root.phandles.get(cells.pop(0))
            found.append((node, *(cells.pop(0) for _ in range(node.cell(count, 0) if node else 0))))
        return found

    @property
    def enabled(self):
        return self.strings("status") in ([], ["okay"], ["ok"]) and (
            not self.parent or self.parent.enabled)

    def numbered(self, kind):
        """Its ports or endpoints by number."""
        group = self.at("ports") or self
        return {child.cell("reg", 0): child for child in group.children.values()
                if child.name.split("@")[0] == kind}

    def endpoint(self, port, number=0):
        port = self.numbered("port").get(port)
        return port and port.numbered("endpoint").get(number)

    def peer(self, port):
        """The endpoint at the other end of a port, as drivers look for it."""
        end = self.endpoint(port)
        return end and end.follow("remote-endpoint")

    @property
    def device(self):
        """Of an endpoint."""
        owner = self.parent.parent
        return owner.parent if owner.name == "ports" else owner


def read(path):
    blob = path.read_bytes()
    at, strings = struct.unpack_from(">2I", blob, 8)
    node = root = None
    while (token := struct.unpack_from(">I", blob, at)[0]) != FINISH:
        at += 4
        if token == BEGIN:
            name = blob[at:blob.index(0, at)].decode()
            at += len(name) + 4 & ~3
            node = Node(name, node)
            root = root or node
            if node.parent:
                node.parent.children[name] = node
        elif token == END:
            node = node.parent
        elif token == PROPERTY:
            size, name = struct.unpack_from(">2I", blob, at)
            name = blob[strings + name:blob.index(0, strings + name)].decode()
            node[name] = blob[at + 8:at + 8 + size]
            at += size + 11 & ~3
    root.phandles = {node.cell("phandle"): node for node in root.walk() if "phandle" in node}
    return root
