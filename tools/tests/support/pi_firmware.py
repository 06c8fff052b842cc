# SPDX-License-Identifier: GPL-2.0-only
"""Overlay parameters, applied as Raspberry Pi's documentation says that its firmware does.

This follows the description, and is not the firmware. It knows only the forms that
auo-lvds.dtbo uses, and fails on any other.
"""

import re
import struct

import fdt
from host import run


def patch(node, name, offset, value):
    old = node.get(name, b"").ljust(offset + 4, b"\0")
    node[name] = old[:offset] + struct.pack(">I", value) + old[offset + 4:]


def resolve(overlay, base):
    """Move the overlay's phandles past the base's, and look up the base's labels."""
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
        target = base.at(base.at("__symbols__").strings(label)[0])
        for path, name, offset in (at.split(":") for at in overlay.at("__fixups__").strings(label)):
            patch(overlay.at(path), name, int(offset), target.cell("phandle"))


def set_parameter(overlay, parameter, given):
    data = overlay.at("__overrides__")[parameter]
    while data:
        node = overlay.phandles.get(struct.unpack_from(">I", data)[0])
        text, data = data[4:].split(b"\0", 1)
        if not node:
            assert re.fullmatch(rb"([+=]\d+)+", text)
            for how, number in re.findall(r"([+=])(\d+)", text.decode()):
                fragment = overlay.at(f"fragment@{number}")
                fragment.children[""] = fragment.at("__dormant__")
                if how == "=" and given in ("off", "no", "false", "0"):
                    del fragment.children[""]
            continue
        if text.endswith(b"["):
            node[text[:-1].decode()] = bytes.fromhex(given)
            continue
        name, offset, literal = re.fullmatch(r"([\w,-]+)(?::(\d+))?(=.*)?", text.decode()).groups()
        if offset is None:
            node[name] = (literal[1:] if literal else given).encode() + b"\0"
        elif literal == "=":
            patch(node, name, int(offset), struct.unpack_from(">I", data)[0])
            data = data[4:]
        else:
            patch(node, name, int(offset), int(literal[1:] if literal else given, 0))
        if name == "reg":
            node.name = f"{node.name.split('@')[0]}@{node.cell('reg'):x}"


def merge(target, source, top=True):
    target.update({name: value for name, value in source.items() if not top or name != "phandle"})
    for child in source.children.values():
        found = [node for node in target.children.values() if node.name == child.name]
        if not found:
            found = [target.children.setdefault(child.name, fdt.Node(child.name, target))]
        merge(found[0], child, top=False)


def source_of(node):
    return (f"{node.name or '/'} {{" +
            "".join(f"{name} = [{value.hex()}];" for name, value in node.items()) +
            "".join(source_of(child) for child in node.children.values()) + "};")


def apply(base_path, overlay_path, parameters, out):
    """parameters is what follows the overlay's name in config.txt."""
    base, overlay = fdt.read(base_path), fdt.read(overlay_path)
    resolve(overlay, base)
    for parameter in filter(None, parameters.split(",")):
        name, _, value = parameter.partition("=")
        set_parameter(overlay, name, value or "on")

    active = [(fragment, body) for fragment in overlay.children.values()
              if (body := fragment.children.get("") or fragment.at("__overlay__"))
              and fragment.name.startswith("fragment")]
    # Fragments whose target is within the overlay go first.
    for fragment, body in active:
        if fragment.follow("target"):
            merge(fragment.follow("target"), body)
    for fragment, body in active:
        if not fragment.follow("target"):
            merge(base.phandles[fragment.cell("target")] if "target" in fragment else
                  base.at(fragment.strings("target-path")[0]), body)
    run("dtc", "-q", "-o", out, "-", input="/dts-v1/;" + source_of(base))
    return out
