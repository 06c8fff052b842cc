# SPDX-License-Identifier: GPL-2.0-only
"""Boots a real board's DTB on its SoC's drivers, enables the panel, and records the result."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from board import fdt
from board.datasheets import DATASHEETS, DELAYS, GENERIC
from board.machine import TRACING, GuestError, Machine
from board.rig import Rig
from board.sequence import SN65_ADDRESS, Edge, Trace
from board.socs import SOCS
from board.socs.qemu_dtb import QemuDtb
from board.socs.soc import Output, Soc, State

PANELS = "|".join([*(f"auo,{model}" for model in DATASHEETS), GENERIC])
# The three initcalls would call firmware, or wait for an interrupt controller that is not there.
OPTIONS = ("soc_of_ram mem=256M cma=48M loglevel=0 deferred_probe_timeout=0 cpuidle.off=1 "
           "initcall_blacklist=imx9_soc_init,imx8_soc_init,init_machine_late "
           "fw_devlink=permissive regulator_ignore_unused")
EVENTS = ("gpio:gpio_value i2c:i2c_write regulator:regulator_enable "
          "regulator:regulator_disable_complete pwm:pwm_apply printk:console")
MODULES = "gpio-sim gpio_backlight board-i2c fsl-ldb lvds-codec ti-sn65dsi83 display-connector"
# Each bridge's module, the line that stops its signal, and whether it does so when active
BRIDGES = {"ti,sn65dsi8[34]": ("ti-sn65dsi83", "enable-gpios", False),
           "lvds-encoder": ("lvds-codec", "powerdown-gpios", True)}
SN65_FORMAT = 0x18
LOGGED_LINES = 12


class Run(NamedTuple):
    kernel: str
    connector: str
    mode: dict[str, Any]
    output: Output
    trace: "SocTrace"
    log: list[str]
    stubs: list[str]
    levels: dict[str, str]  # of each GPIO that the drivers set to enable the panel
    dmesg: str
    lvds_pins: int  # the number of pins that the pinctrl driver muxed for LVDS


class NoDisplay(GuestError):
    def __init__(self, message: str, dmesg: str) -> None:
        super().__init__(message)
        self.dmesg = dmesg


def soc_of(tree: fdt.Node) -> Soc | None:
    return next((soc for soc in SOCS if tree.is_a(soc.compatible)), None)


class SocTrace(Trace):
    """The sequence check, for the signals of a real board that appear in the trace.

    unmeasurable: the intervals in which a driver's wait for a vblank timed out
    """

    def __init__(self, text: str, board: "SocBoard") -> None:
        self.soc, self.numbers = board.soc, board.lines
        # A supply that the kernel never disables does not count as a switch.
        self.switches = [name for name in board.supplies
                         if f"regulator_disable_complete: name={name}\n" in text.replace("\r", "")]
        self.switches += [name for name, _ in self.numbers.values() if name == "enable"]
        self.registers: dict[int, int] = {}
        self.unmeasurable: set[str] = set()
        self.timeout = -1
        self.has_transmitter_gpio = "transmitter-enable-gpios" in board.panel
        sn65 = any(node.enabled for node in board.panel.root.find("ti,sn65dsi8[34]"))
        delays = tuple((name, board.panel.cell(name)) for name in DELAYS if name in board.panel)
        super().__init__(text, Rig(board.model, bridge="sn65dsi84" if sn65 else "codec",
                                   delays=delays), 0)

    def measure(self, name: str, now: int, since: tuple[str, bool]) -> None:
        if self.switches or since[0] != "vdd":
            super().measure(name, now, since)
        if self.timeout > self.last[since]:
            self.unmeasurable.add(name)

    def wired(self) -> dict[str, bool]:
        return {"vdd": all(self.line_levels[name] for name in self.switches),
                "backlight": self.line_levels["backlight"]}

    def event(self, us: int, event: str, detail: str, gpio_base: int) -> None:
        if event == "board_writel":
            address, value = (int(word, 16) for word in detail.split("="))
            self.registers[address] = value
            if address in self.soc.signal and self.has_transmitter_gpio:
                # The pixel clock can end the signal, but only that GPIO starts it.
                if not value & self.soc.signal[address]:
                    self.wire(Edge(us, "lvds", False))
            elif address in self.soc.signal:
                self.wire(Edge(us, "lvds", bool(value & self.soc.signal[address])))
            elif address in self.soc.stop:
                self.wire(Edge(us, "lvds", not value & self.soc.stop[address]))
        elif event == "console" and re.search("timed out|timeout", detail, re.I):
            self.timeout = us
        elif event.startswith("regulator_") and detail.strip()[len("name="):] in self.switches:
            self.line(Edge(us, detail.strip()[len("name="):], event == "regulator_enable"))
        elif event == "pwm_apply":
            on = "enabled=1" in detail and "duty_cycle=0 " not in detail
            self.line(Edge(us, "backlight", on))
        elif event == "gpio_value" and " set " in detail:
            number, _, level = detail.split()
            if int(number) in self.numbers:
                name, inverted = self.numbers[int(number)]
                self.line(Edge(us, name, (level != "0") != inverted))
        elif event == "i2c_write":
            super().event(us, event, detail, gpio_base)


class SocBoard(Machine):
    timeout = 60

    def __init__(self, image: Path, dtb: Path, model: str, files: dict[str, bytes],
                 mutation: Any = None) -> None:
        """Each of the files is a module that replaces the kernel's own. The mutation is applied
        last, so that it does not change which devices become stubs."""
        super().__init__()
        tree = fdt.read(dtb)
        soc = soc_of(tree)
        assert soc
        self.soc, self.model = soc, model
        self.panel = next(node for node in tree.find(PANELS) if node.enabled)
        mutated = mutation and tree.at(mutation.path)
        qemu_dtb = QemuDtb(tree, soc, self.panel)
        self.stubs, self.has_foreign_bridge = qemu_dtb.stubs, qemu_dtb.has_foreign_bridge
        # The bridge's GPIO is traced even if the mutation cuts the panel's link to the bridge.
        self.bridge = self.panel.peer(0) and self.panel.peer(0).device
        if mutation:
            mutation.apply(mutated)
        fdt.write(tree, self.dtb)
        self.panel = fdt.read(self.dtb).at(self.panel.path)
        self.lines: dict[int, tuple[str, bool]] = {}
        self.supplies: list[str] = []
        supply = self.panel.follow("power-supply")
        while supply:
            # A fixed regulator without a GPIO is always on, although the kernel disables it.
            if not supply.is_a("regulator-fixed") or {"gpio", "gpios"} & set(supply):
                self.supplies += supply.strings("regulator-name") or [supply.name]
            supply = supply.follow("vin-supply")
        presets = [("-device", f"loader,addr={address + 0x80000000 * (address < 0x50000000)},"
                    f"data={value},data-len=4") for address, value in soc.reset.items()]
        self.start(image, ["-M", "virt,highmem=off", "-cpu", "cortex-a15", "-m", "3G", "-monitor",
                           "none", *(word for pair in presets for word in pair)], OPTIONS, files)
        self.replaced = list(files)

    def take_trace(self) -> str:
        return self.run(f"cat {TRACING}/trace && : >{TRACING}/trace") + "\n"

    def lines_set_by(self, module: str) -> list[int]:
        """The numbers of the GPIOs that a driver sets during its probe, in order"""
        self.take_trace()
        self.run(f"modprobe {module} && sleep 1")
        return [*map(int, re.findall(r"gpio_value: (\d+) set", self.take_trace()))] or [-1]

    def load(self) -> None:
        """Loads the modules, and finds the role and polarity of each GPIO of the sequence."""
        for name in self.replaced:
            self.run(f"mv /{name} /lib/modules/*/")
        self.run(f"echo {EVENTS} >{TRACING}/set_event && modprobe -a gpio-sim board-i2c && sleep 1")
        lines = self.lines
        backlight = self.lines_set_by("gpio_backlight")[0]
        if self.panel.root.at("stub-gpio"):
            lines[backlight] = ("backlight", False)
        ours = self.lines_set_by("panel-auo-lvds")
        if "enable-gpios" in self.panel:
            lines[ours[0]] = ("enable", bool(self.panel.cells("enable-gpios")[-1] & 1))
        elif "transmitter-enable-gpios" in self.panel:
            # The probe turns the backlight off first.
            lines[ours[-1]] = ("bridge", bool(self.panel.cells("transmitter-enable-gpios")[-1] & 1))
        for pattern, (module, name, stops) in BRIDGES.items():
            if self.bridge and self.bridge.is_a(pattern) and name in self.bridge:
                lines[self.lines_set_by(module)[0]] = (
                    "bridge", bool(self.bridge.cells(name)[-1] & 1) != stops)
        self.run(f"modprobe -a {MODULES} {self.soc.modules} && sleep 5")

    def state(self, trace: SocTrace) -> State:
        rows = re.findall(r"(?m)^ *(\S+) +(\d+) +\d+ +\d+ +(\d+)",
                          self.run("cat /sys/kernel/debug/clk/clk_summary"))
        clocks = {name: int(hz) for name, users, hz in rows if int(users)}
        for node in self.panel.root.find("renesas,du-.*"):
            inputs = dict(zip(node.strings("clock-names"), node.specs("clocks")))
            if "dclkin.0" in inputs:
                clocks["dclkin"] = inputs["dclkin.0"][0].cell("clock-frequency")
        return State(clocks, trace.registers)

    def driver_log(self) -> list[str]:
        return re.findall(r"panel-auo-lvds\S* \S+ (.*)", self.run("dmesg"))

    def kernel_errors(self) -> list[str]:
        """The drivers' last errors and warnings. Booting on QEMU causes earlier ones."""
        lines = re.findall(r"(?m)^<[0-4]>\[.*?\] ((?:[\w-]+ \S+:|OF:|\[drm).*)",
                           self.run("dmesg -r"))
        return [f"kernel: {line.strip()}" for line in dict.fromkeys(lines)][-LOGGED_LINES:]

    def cycle_panel(self) -> Run:
        self.load()
        info, status = self.try_run(
            "card=$(cd /sys/class/drm; { ls -d card*-LVDS-* || ls -d card*-*; } 2>/dev/null) && "
            "exec 3<>/dev/dri/${card%%-*} && kms info")
        if status:
            waiting = self.run("cat /sys/kernel/debug/devices_deferred").splitlines()
            raise NoDisplay("\n".join(["the display did not come up", *filter(None, [info]),
                                       *self.driver_log(), *self.kernel_errors(),
                                       *(f"waiting: {line}" for line in waiting)]),
                            self.run("dmesg"))

        # The first cycle turns off whatever the device tree marks as boot-on.
        first = self.run("kms on && kms off") + self.take_trace()
        enabled = self.run("sleep 2 && kms on") + self.take_trace()
        state = self.state(SocTrace(first + enabled, self))
        cycles = self.run("kms off && kms on && kms off") + self.take_trace()
        trace = SocTrace(enabled + cycles, self)
        output = self.soc.output(state)
        for transfer in trace.transfers:
            if transfer.address == SN65_ADDRESS and transfer.written[0] == SN65_FORMAT:
                output = output._replace(links=1 if transfer.written[1] & 0x10 else 2,
                                         bits=24 if transfer.written[1] & 0x08 else 18)
        if self.has_foreign_bridge:
            output = Output({name: hz for name, hz in state.clocks.items()
                             if name in ("media_disp1_pix", "lcdif_pixel")})
        found = json.loads(info)
        pins = self.try_run("grep -h function /sys/kernel/debug/pinctrl/*/pinmux-pins")[0]
        return Run(self.run("uname -r"), found["connector"], found["modes"][0], output, trace,
                   self.driver_log(), self.stubs,
                   dict(re.findall(r"gpio_value: (\d+) set (\d)", enabled)),
                   self.run("dmesg"), pins.count("function lvds"))
