# SPDX-License-Identifier: GPL-2.0-only
"""Overlay parameters, applied as Raspberry Pi's documentation says that its firmware does.

This is not the firmware. It knows only the forms that our overlays use, and fails on any other,
and on whatever Raspberry Pi's dtmerge of April or of June 2026 rejects.
"""

import re
import struct
from pathlib import Path

from board import fdt
from board.fdt import Node
from board.machine import GuestError

WORDS = {**dict.fromkeys(("y", "yes", "on", "true", "down"), "1"), "up": "2",
         **dict.fromkeys(("n", "no", "off", "false"), "0")}
BYTES_LIMIT = 32


def patch(node: Node, name: str, offset: int, value: int) -> None:
    old = node.get(name, b"").ljust(offset + 4, b"\0")
    node[name] = old[:offset] + struct.pack(">I", value) + old[offset + 4:]


def labelled(tree: Node, label: str) -> Node:
    if label not in tree.at("__symbols__"):
        raise GuestError(f"the DTB has no label {label}, so the firmware would skip the overlay")
    node: Node = tree.at(tree.at("__symbols__").strings(label)[0])
    return node


def resolve(overlay: Node, base: Node) -> None:
    """Moves the overlay's phandles past the base's, and looks up the base's labels."""
    shift = max(base.phandles)
    for mirror in overlay.at("__local_fixups__").walk():
        node = overlay.at(mirror.path.removeprefix("/__local_fixups__"))
        for name in mirror:
            for offset in mirror.cells(name):
                patch(node, name, offset, struct.unpack_from(">I", node[name], offset)[0] + shift)
    overlay.phandles = {number + shift: node for number, node in overlay.phandles.items()}
    for number, node in overlay.phandles.items():
        patch(node, "phandle", 0, number)
    for label in overlay.at("__fixups__"):
        for path, name, at in (use.split(":") for use in overlay.at("__fixups__").strings(label)):
            patch(overlay.at(path), name, int(at), labelled(base, label).cell("phandle"))


def number_of(text: str) -> int:
    if not re.fullmatch(r"0x[0-9a-fA-F]+|[1-9]\d*|0", text := WORDS.get(text, text)):
        raise GuestError(f"invalid override value '{text}'")
    return int(text, 0)


def switch_fragments(overlay: Node, switches: str, given: str) -> None:
    is_on = bool(number_of(given))
    for how, number in re.findall(r"([-+=!])(\d+)", switches):
        [body] = overlay.at(f"fragment@{number}").children.values()
        active = how == "+" or how != "-" and is_on == (how == "=")
        body.name = "__overlay__" if active else "__dormant__"


def set_property(node: Node, declaration: str, given: str) -> None:
    match = re.fullmatch(r"([\w,-]+)(?::(\d+)|([?!\[]))?(?:=(.+))?", declaration)
    assert match, declaration
    name, offset, kind, value = *match.groups()[:3], match[4] or given
    if offset:
        patch(node, name, int(offset), number_of(value))
    elif kind == "[":
        if not re.fullmatch(f"([0-9a-fA-F]{{2}}){{0,{BYTES_LIMIT}}}", value):
            raise GuestError(f"invalid bytestring '{value}'")
        node[name] = bytes.fromhex(value)
    elif not kind:
        node.put({name: value})
    elif bool(number_of(value)) == (kind == "?"):
        node[name] = b""
    else:
        node.pop(name, None)
    if name == "reg":
        node.name = f"{node.name.split('@')[0]}@{node.cell('reg'):x}"


def set_parameter(overlay: Node, parameter: str, given: str) -> None:
    if parameter not in overlay.at("__overrides__"):
        raise GuestError(f"unknown param '{parameter}'")
    data = overlay.at("__overrides__")[parameter]
    while data:
        node = overlay.phandles.get(struct.unpack_from(">I", data)[0])
        text, data = data[4:].split(b"\0", 1)
        if text.endswith(b"="):
            text, data = text + b"%d" % struct.unpack_from(">I", data)[0], data[4:]
        if node:
            set_property(node, text.decode(), given)
        else:
            switch_fragments(overlay, text.decode(), given)


def merge(target: Node, source: Node, top: bool = True) -> None:
    target.update({name: value for name, value in source.items() if not top or name != "phandle"})
    for child in source.children.values():
        found = [node for node in target.children.values() if node.name == child.name]
        merge(found[0] if found else target.add(child.name, {}), child, top=False)


def target_of(fragment: Node, base: Node) -> Node:
    if "target" in fragment:
        return base.phandles[fragment.cell("target")]
    [path] = fragment.strings("target-path")
    node: Node = base.at(path if path.startswith("/") else base.at("aliases").strings(path)[0])
    return node


def apply(base_path: Path, overlay_path: Path, parameters: str, out: Path) -> Path:
    """parameters is what follows the overlay's name in config.txt."""
    base, overlay = fdt.read(base_path), fdt.read(overlay_path)
    resolve(overlay, base)
    for parameter in filter(None, parameters.split(",")):
        name, _, value = parameter.partition("=")
        set_parameter(overlay, name, value or "true")

    active = [(fragment, body) for fragment in overlay.children.values()
              for body in fragment.children.values()
              if fragment.name.startswith("fragment") and body.name == "__overlay__"]
    # Fragments whose target is within the overlay go first.
    for fragment, body in active:
        if fragment.follow("target"):
            merge(fragment.follow("target"), body)
    for fragment, body in active:
        if not fragment.follow("target"):
            merge(target_of(fragment, base), body)
    fdt.write(base, out)
    return out
