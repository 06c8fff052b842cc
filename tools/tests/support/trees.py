# SPDX-License-Identifier: GPL-2.0-only
"""Compiling device trees and validating them against schemas."""

import re
import shutil

import fdt
from datasheets import SHEETS
from guest import TOP
from host import kernel_source, run
from panel_simple import insert_sorted

BINDINGS = "Documentation/devicetree/bindings"
# The kernel's bindings for what the overlays add or change.
STOCK = ["display/*.yaml", "display/panel/panel-common.yaml", "display/panel/panel-timing.yaml",
         "display/panel/panel-lvds.yaml", "display/bridge/fsl,ldb.yaml",
         "display/bridge/lvds-codec.yaml", "display/bridge/ti,sn65dsi83.yaml",
         "display/imx/fsl,imx6q-ldb.yaml", "leds/backlight/common.yaml",
         "leds/backlight/gpio-backlight.yaml", "leds/backlight/pwm-backlight.yaml",
         "media/video-interfaces.yaml", "pinctrl/pinctrl.yaml", "pinctrl/fsl,imx35-pinctrl.yaml",
         "regulator/regulator.yaml", "regulator/fixed-regulator.yaml"]


def leave_to_our_binding(text):
    """panel-lvds.yaml claims every node with its fallback but those that it lists."""
    for compatible in [f"auo,{model}" for model in SHEETS]:
        text = insert_sorted(text, r"^ {12}- (.*)", compatible, f"{' ' * 12}- {compatible}\n")
    return text


def gather_bindings(source, folder, project=TOP):
    for pattern in STOCK:
        for path in (source / BINDINGS).glob(pattern):
            target = folder / path.relative_to(source / BINDINGS)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target)
    shutil.copy(kernel_source("newest") / BINDINGS / "display/lvds-dual-ports.yaml",
                folder / "display")
    fallback = folder / "display/panel/panel-lvds.yaml"
    fallback.write_text(leave_to_our_binding(fallback.read_text()))
    shutil.copytree(project / BINDINGS, folder, dirs_exist_ok=True)
    return folder


def complaints(bindings, dtbs):
    """For each blob, what dt-validate says of it. It exits 0 whatever it finds."""
    schema = bindings.parent / "schema.json"
    said = run("/usr/bin/dt-mk-schema", "-j", "-o", schema, bindings)
    assert "auo," not in said, said
    said = run("/usr/bin/dt-validate", "-s", schema, *dtbs)
    assert "Traceback" not in said, said
    return {dtb: set(re.findall(rf"{re.escape(str(dtb))}: (.*)", said)) for dtb in dtbs}


def hide_what_is_alike(nodes):
    """dt-validate passes over a node whose name starts with __. It needs providers to count
    cells by, so those stay. Returns whether the nodes are alike."""
    alike = [name for name in nodes[0].children if all(name in node.children for node in nodes)
             and hide_what_is_alike([node.children[name] for node in nodes])]
    if all(dict(node) == dict(nodes[0]) and len(node.children) == len(alike) for node in nodes):
        return True
    for node in nodes:
        for name in alike if not node.parent or node.is_a("simple-bus") else []:
            if not any(re.match("#(?!address|size)", key)
                       for part in node.children[name].walk() for key in part):
                node.children[name].name = f"__{name}"
    return False


def new_complaints(bindings, families):
    """For each blob but the first of its family, what dt-validate does not say of that first."""
    copies = {}
    for family in families:
        roots = [fdt.read(dtb) for dtb in family]
        hide_what_is_alike(roots)
        for dtb, root in zip(family, roots):
            copies[dtb] = bindings.parent / f"changes-{len(copies)}.dtb"
            fdt.write(root, copies[dtb])
    said = {copy: {re.sub(r"\{.*\}|\[\[.*\]\]", "", line) for line in lines}
            for copy, lines in complaints(bindings, list(copies.values())).items()}
    return {dtb: said[copies[dtb]] - said[copies[base]] for base, *rest in families for dtb in rest}


def compile_tree(text, dtb):
    run("dtc", "-q", "-o", dtb, "-", input=text)
    return dtb


def board_around(nodes, dtb):
    """A tree with these nodes, and something behind each label that they use."""
    labels = set(re.findall(r"&(\w+)", nodes)) - set(re.findall(r"(\w+):", nodes))
    gpio = "gpio-controller; #gpio-cells = <2>;"
    stubs = "".join(f"{label}: stub{i} {{ {gpio * ('gpio' in label)} }};"
                    for i, label in enumerate(sorted(labels)))
    return compile_tree(f"""/dts-v1/; / {{ compatible = "test,board"; model = "test";
        #address-cells = <1>; #size-cells = <1>; {stubs} {nodes} }};""", dtb)


def compile_case(name, edit, dtb):
    """One of the small boards in auo-panel/cases/trees, with more source after it."""
    run("dtc", "-q", "-i", TOP / "tools/tests/auo-panel/cases/trees", "-o", dtb, "-",
        input=f'/include/ "{name}.dts"\n{edit}')
    return dtb
