# SPDX-License-Identifier: GPL-2.0-only
"""Compiling device trees and validating them against schemas."""

import re
import shutil

from board import fdt
from board.datasheets import DATASHEETS
from board.guest import TOP
from host import kernel_source, run
from patches.panel_simple import insert_sorted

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
    for compatible in [f"auo,{model}" for model in DATASHEETS]:
        text = insert_sorted(text, r"^ {12}- (.*)", compatible, f"{' ' * 12}- {compatible}\n")
    return text


def gather_bindings(source, directory, project=TOP):
    for pattern in STOCK:
        for path in (source / BINDINGS).glob(pattern):
            target = directory / path.relative_to(source / BINDINGS)
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, target)
    shutil.copy(kernel_source("newest") / BINDINGS / "display/lvds-dual-ports.yaml",
                directory / "display")
    fallback = directory / "display/panel/panel-lvds.yaml"
    fallback.write_text(leave_to_our_binding(fallback.read_text()))
    shutil.copytree(project / BINDINGS, directory, dirs_exist_ok=True)
    return directory


def schema_errors(bindings, dtbs):
    """dt-validate's messages for each DTB. Its exit status is always 0."""
    schema = bindings.parent / "schema.json"
    output = run("/usr/bin/dt-mk-schema", "-j", "-o", schema, bindings)
    assert "auo," not in output, output
    output = run("/usr/bin/dt-validate", "-s", schema, *dtbs)
    assert "Traceback" not in output, output
    return {dtb: set(re.findall(rf"{re.escape(str(dtb))}: (.*)", output)) for dtb in dtbs}


def hide_identical_nodes(nodes):
    """Renames the nodes that all trees share to start with __, so that dt-validate skips them.
    Providers stay, because it needs their #cells. Returns whether the nodes are identical."""
    alike = [name for name in nodes[0].children if all(name in node.children for node in nodes)
             and hide_identical_nodes([node.children[name] for node in nodes])]
    if all(dict(node) == dict(nodes[0]) and len(node.children) == len(alike) for node in nodes):
        return True
    for node in nodes:
        for name in alike if not node.parent or node.is_a("simple-bus") else []:
            if not any(re.match("#(?!address|size)", key)
                       for part in node.children[name].walk() for key in part):
                node.children[name].name = f"__{name}"
    return False


def new_schema_errors(bindings, families):
    """For each DTB, the schema errors that the first DTB of its family does not have."""
    copies = {}
    for family in families:
        roots = [fdt.read(dtb) for dtb in family]
        hide_identical_nodes(roots)
        for dtb, root in zip(family, roots):
            copies[dtb] = bindings.parent / f"changes-{len(copies)}.dtb"
            fdt.write(root, copies[dtb])
    output = {copy: {re.sub(r"\{.*\}|\[\[.*\]\]", "", line) for line in lines}
              for copy, lines in schema_errors(bindings, list(copies.values())).items()}
    return {dtb: output[copies[dtb]] - output[copies[base]]
            for base, *rest in families for dtb in rest}


def compile_tree(text, dtb):
    run("dtc", "-q", "-o", dtb, "-", input=text)
    return dtb


def board_around(nodes, dtb):
    """A DTB with these nodes, and a stub node for each label that they refer to."""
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


def contents(path, with_disabled_links=True):
    """A DTB's properties with phandles as paths, because tools number new phandles differently."""
    tree = fdt.read(path)
    pointers = r"remote-endpoint|.*-supply|backlight|.*-i2c-bus|nvidia,panel|ti,comp.*|pinctrl-0"
    counted = {"enable-gpios": "#gpio-cells", "pwms": "#pwm-cells",
               "gpios": "#gpio-cells", "clocks": "#clock-cells",
               "assigned-clocks": "#clock-cells", "assigned-clock-parents": "#clock-cells"}

    def value(node, name):
        if re.fullmatch(pointers, name):
            return str(node.follow(name))
        if name in counted and "gpio-hog" not in node:
            return str(node.specs(name, counted[name]))
        return node[name]

    return {node.path: {name: value(node, name) for name in node if name != "phandle" and (
                node.enabled or name != "remote-endpoint" or with_disabled_links)}
            for node in tree.walk() if not node.name.startswith("__")}
