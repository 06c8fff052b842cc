# SPDX-License-Identifier: GPL-2.0-only
"""Makes the minimal changes that let a real board's DTB boot on QEMU's virt machine."""

import re

from board.fdt import Node
from board.rig import LINES
from board.socs.soc import WATCH, Rule, Soc

GIC, CLOCK, GPIO = 0x7000, 0x7001, 0x7002
EMULATED_BY_QEMU = r".*(timer.*|-gpt|pl310-cache|psci.*|-pmu|optee.*|primecell)|arm,cortex-a9-scu"
CONTROLLERS = r"fsl,imx.*-ipu|renesas,du-.*|rockchip,.*-vop.*"
OTHER_OUTPUTS = r".*(hdmi.*|-tve|-dp|vga.*)|adi,adv7.*"
# The display controller would wait for these, and they for a chip of OTHER_OUTPUTS.
OTHER_ENCODERS = r"fsl,imx-parallel-display|rockchip,.*-(edp|mipi-dsi)|renesas,.*-lvds"


class QemuDtb:
    """stubs lists what replaces each chip of the display that this kernel has no driver for."""

    def __init__(self, tree: Node, soc: Soc, panel: Node) -> None:
        self.tree, self.panel = tree, panel
        self.stubs: list[str] = []
        self.has_foreign_bridge = False  # a bridge's stub has another clock than the real chip
        self.needed: set[Node] = set()
        self.need(panel)
        for name in ("reserved-memory", "__symbols__"):
            tree.children.pop(name, None)
        self.add_machine(self.remove_machine(soc), soc)
        self.watch_backlight()
        for node in [node for node in tree.walk() if node in self.needed]:
            if re.search(r"/(i2c|spi|rsb)[^/]*/", node.path) or node.is_a("pwm-regulator"):
                self.replace_chip(node)
        panel.pop("ddc-i2c-bus", None)
        if soc.adapt:
            self.stubs += soc.adapt(tree)

    def need(self, node: Node | None) -> None:
        """Marks as needed the OF graph back to the display controller, and all its suppliers."""
        if not node or node in self.needed or not node.enabled:
            return
        self.needed.add(node)
        for name in node:
            if re.fullmatch(r"(.*-)?(supply|gpios?)|backlight|pwms", name):
                self.need(node.follow(name))
        for port in () if node.is_a(CONTROLLERS) else node.numbered("port").values():
            for end in port.numbered("endpoint").values():
                far = end.follow("remote-endpoint")
                if far and not far.device.is_a(OTHER_OUTPUTS):
                    self.need(far.device)
        for other in self.tree.walk() if node == self.panel else ():
            if other.follow("nvidia,panel") == node:
                self.need(other)

    def reg(self, address: int, size: int) -> list[int]:
        return [*[0, address][-self.tree.cell("#address-cells"):],
                *[0, size][-self.tree.cell("#size-cells"):]]

    def remove_machine(self, soc: Soc) -> int:
        """Returns the phandle that QEMU's interrupt controller is to have."""
        gic = GIC
        for node in self.tree.walk():
            for name in ("interconnects", *soc.strip):
                node.pop(name, None)
            if node.is_a(r"arm,.*gic(-400|-v3)?"):
                gic = node.cell("phandle")
                del node["compatible"], node["interrupt-controller"], node["phandle"]
            elif node.is_a("fsl,tzic"):
                del node["compatible"], node["interrupt-controller"]
                node.put({"#address-cells": [0], "interrupt-map": [
                    cell for irq in range(128) for cell in (irq, GIC, 0, irq + 2, 4)]})
            elif node.is_a(soc.drop) or (
                    node.is_a(EMULATED_BY_QEMU) and not node.is_a("rockchip,.*")):
                del node["compatible"]
            elif node not in self.needed and (node.name.startswith("lvds-channel") or node.is_a(
                    f"{OTHER_OUTPUTS}|{OTHER_ENCODERS}")):
                node.put({"status": "disabled"})
        return gic

    def add_machine(self, gic: int, soc: Soc) -> None:
        add = self.tree.add
        add("qemu-gic", {"compatible": "arm,cortex-a15-gic", "phandle": [gic],
                         "interrupt-parent": [gic], "interrupt-controller": b"",
                         "#interrupt-cells": [3], "#address-cells": [0],
                         "reg": self.reg(0x8000000, 0x1000) + self.reg(0x8010000, 0x2000)})
        add("qemu-timer", {"compatible": "arm,armv7-timer", "interrupt-parent": [gic],
                           "always-on": b"", "interrupts": [
                               cell for irq in (13, 14, 11, 10) for cell in (1, irq, 0x104)]})
        add("qemu-clock", {"compatible": "fixed-clock", "#clock-cells": [0], "phandle": [CLOCK],
                           "clock-frequency": [24_000_000]})
        add("qemu-uart", {"compatible": "arm,pl011\0arm,primecell", "interrupt-parent": [gic],
                          "reg": self.reg(0x9000000, 0x1000), "interrupts": [0, 1, 4],
                          "clocks": [CLOCK, CLOCK], "clock-names": "uartclk\0apb_pclk"})
        rules = soc.rules + [Rule(WATCH, address, address) for address in soc.watch]
        add("chosen", {"stdout-path": "/qemu-uart",
                       "board,rules": [cell for rule in rules for cell in rule]})

    def move(self, node: Node, kind: str, properties: dict[str, object], *kept: str) -> Node:
        """Replaces a chip with a stub node at the root, which takes the chip's phandle."""
        self.stubs.append(f"{kind} for {node.path}")
        node.pop("compatible", None)
        return self.tree.add(f"stub-{len(self.stubs)}", {
            name: node.pop(name) for name in ("phandle", *kept) if name in node} | properties)

    def watch_backlight(self) -> None:
        """A SoC's PWM appears in the trace. Any other backlight is replaced by a GPIO one."""
        backlight = self.panel.follow("backlight")
        pwm = backlight and backlight.follow("pwms")
        if not backlight or (backlight.is_a("pwm-backlight") and pwm and "/i2c" not in pwm.path):
            return
        self.needed.discard(backlight)
        self.tree.add("stub-gpio", {"compatible": "gpio-simulator"}).add("bank", {
            "gpio-controller": b"", "#gpio-cells": [2], "ngpios": [32], "phandle": [GPIO]})
        self.move(backlight, "a GPIO backlight", {"compatible": "gpio-backlight",
                                                  "gpios": [GPIO, LINES.index("backlight"), 0]})

    def replace_chip(self, node: Node) -> None:
        if node.is_a("toshiba,tc358767") and 1 in node.numbered("port"):
            self.has_foreign_bridge = True
            node.put({"compatible": "ti,sn65dsi83"}).numbered("port")[1].put({"reg": [2]})
        if node.is_a("ti,sn65dsi8[34]"):
            self.stubs.append(f"a model of an SN65DSI8x's registers for {node.path}")
            del node.parent.children[node.name]
            bus = self.tree.add("stub-i2c", {
                "compatible": "test,i2c", "#address-cells": [1], "#size-cells": [0]})
            bus.children[node.name] = node.put({"reg": [0x2d]})
            for name in ("interrupts", "interrupts-extended"):
                node.pop(name, None)
        elif "gpio-controller" in node:
            bank = {name: node.pop(name) for name in ("phandle", "gpio-controller", "#gpio-cells")}
            self.move(node, "a GPIO port", {"compatible": "gpio-simulator"}).add(
                "bank", bank | {"ngpios": [64]})
        elif "phandle" in node and not node.numbered("port") and "#pwm-cells" not in node:
            volts = [node.cell("regulator-min-microvolt", 3_300_000)]
            self.move(node, "a fixed regulator", {
                "compatible": "regulator-fixed", "regulator-name": node.name,
                "regulator-min-microvolt": volts, "regulator-max-microvolt": volts},
                "regulator-always-on")
