# SPDX-License-Identifier: GPL-2.0-only
"""Boot a real board's tree on its SoC's drivers, light its panel, and see what they did."""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

import fdt
from datasheets import GENERIC, SHEETS
from machine import TRACING, GuestError, Machine
from rig import Rig
from sequence import SN65_ADDRESS, Edge, Trace
from socs import SOCS
from socs.soc import Output, Soc, State
from socs.transplant import Transplant

PANELS = "|".join([*(f"auo,{model}" for model in SHEETS), GENERIC])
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


class Run(NamedTuple):
    kernel: str
    connector: str
    mode: dict[str, Any]
    output: Output
    trace: "SocTrace"
    log: list[str]
    stand_ins: list[str]
    levels: dict[str, str]  # of each GPIO that the drivers set to light the panel
    lvds_pins: int  # those that the SoC's pin driver says are muxed for LVDS


def soc_of(tree: fdt.Node) -> Soc | None:
    return next((soc for soc in SOCS if tree.is_a(soc.compatible)), None)


class SocTrace(Trace):
    """The judge of the emulated board, on a real board's wires as far as they can be seen.

    blurred: the intervals in which a driver waited for a vblank, until its timeout
    """

    def __init__(self, text: str, board: "SocBoard") -> None:
        self.soc, self.numbers = board.soc, board.lines
        # A supply that the kernel never turns off is no switch.
        self.switches = [name for name in board.supplies
                         if f"regulator_disable_complete: name={name}\n" in text.replace("\r", "")]
        self.switches += [name for name, _ in self.numbers.values() if name == "enable"]
        self.registers: dict[int, int] = {}
        self.blurred: set[str] = set()
        self.timeout = -1
        sn65 = any(node.enabled for node in board.panel.root.find("ti,sn65dsi8[34]"))
        super().__init__(text, Rig(board.model, bridge="sn65dsi84" if sn65 else "codec"), 0)

    def measure(self, name: str, now: int, since: tuple[str, bool]) -> None:
        if self.switches or since[0] != "vdd":
            super().measure(name, now, since)
        if self.timeout > self.last[since]:
            self.blurred.add(name)

    def wired(self) -> dict[str, bool]:
        return {"vdd": all(self.line_levels[name] for name in self.switches),
                "backlight": self.line_levels["backlight"]}

    def event(self, us: int, event: str, detail: str, gpio_base: int) -> None:
        if event == "board_writel":
            address, value = (int(word, 16) for word in detail.split("="))
            self.registers[address] = value
            if address in self.soc.signal:
                self.wire(Edge(us, "lvds", bool(value & self.soc.signal[address])))
            elif address in self.soc.stop:
                self.wire(Edge(us, "lvds", not value & self.soc.stop[address]))
        elif event == "console" and re.search("timed out|timeout", detail, re.I):
            self.timeout = us
        elif event.startswith("regulator_") and detail.strip()[len("name="):] in self.switches:
            self.line(Edge(us, detail.strip()[len("name="):], event == "regulator_enable"))
        elif event == "pwm_apply":
            lit = "enabled=1" in detail and "duty_cycle=0 " not in detail
            self.line(Edge(us, "backlight", lit))
        elif event == "gpio_value" and " set " in detail:
            number, _, level = detail.split()
            if int(number) in self.numbers:
                name, inverted = self.numbers[int(number)]
                self.line(Edge(us, name, (level != "0") != inverted))
        elif event == "i2c_write":
            super().event(us, event, detail, gpio_base)


class SocBoard(Machine):
    patience = 60

    def __init__(self, image: Path, dtb: Path, model: str, files: dict[str, bytes],
                 broken: Any = None) -> None:
        """Each of the files is a module, loaded in place of the kernel's own. A Break is applied
        last, so that it does not change what is played."""
        super().__init__()
        tree = fdt.read(dtb)
        soc = soc_of(tree)
        assert soc
        self.soc, self.model = soc, model
        self.panel = next(node for node in tree.find(PANELS) if node.enabled)
        victim = broken and tree.at(broken.path)
        transplant = Transplant(tree, soc, self.panel)
        self.stand_ins, self.has_stranger = transplant.stand_ins, transplant.has_stranger
        if broken:
            broken.apply(victim)
        fdt.write(tree, self.dtb)
        self.panel = fdt.read(self.dtb).at(self.panel.path)
        self.lines: dict[int, tuple[str, bool]] = {}
        self.supplies: list[str] = []
        supply = self.panel.follow("power-supply")
        while supply:
            self.supplies += supply.strings("regulator-name") or [supply.name]
            supply = supply.follow("vin-supply")
        presets = [("-device", f"loader,addr={address + 0x80000000 * (address < 0x50000000)},"
                    f"data={value},data-len=4") for address, value in soc.reset.items()]
        self.start(image, ["-M", "virt,highmem=off", "-cpu", "cortex-a15", "-m", "3G", "-monitor",
                           "none", *(word for pair in presets for word in pair)], OPTIONS, files)
        self.replaced = list(files)

    def take_trace(self) -> str:
        return self.run(f"cat {TRACING}/trace && : >{TRACING}/trace") + "\n"

    def first_line_set_by(self, module: str) -> int:
        """A driver that has one GPIO sets it at its probe, which tells its number."""
        self.take_trace()
        self.run(f"modprobe {module} && sleep 1")
        return int([*re.findall(r"gpio_value: (\d+) set", self.take_trace()), -1][0])

    def load(self) -> None:
        """Finds the GPIOs of the sequence: what each is, and whether it is active low."""
        for name in self.replaced:
            self.run(f"mv /{name} /lib/modules/*/")
        self.run(f"echo {EVENTS} >{TRACING}/set_event && modprobe -a gpio-sim board-i2c && sleep 1")
        lines = self.lines
        light = self.first_line_set_by("gpio_backlight")
        if self.panel.root.at("stand-in-gpio"):
            lines[light] = ("backlight", False)
        enable = self.first_line_set_by("panel-auo-lvds")
        if "enable-gpios" in self.panel:
            lines[enable] = ("enable", bool(self.panel.cells("enable-gpios")[-1] & 1))
        bridge = self.panel.peer(0) and self.panel.peer(0).device
        for pattern, (module, name, stops) in BRIDGES.items():
            if bridge and bridge.is_a(pattern) and name in bridge:
                lines[self.first_line_set_by(module)] = (
                    "bridge", bool(bridge.cells(name)[-1] & 1) != stops)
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

    def play(self) -> Run:
        self.load()
        info, status = self.attempt(
            "card=$(cd /sys/class/drm; { ls -d card*-LVDS-* || ls -d card*-*; } 2>/dev/null) && "
            "exec 3<>/dev/dri/${card%%-*} && kms info")
        if status:
            waiting = self.run("cat /sys/kernel/debug/devices_deferred").splitlines()
            raise GuestError("\n".join(["the display did not come up", *filter(None, [info]),
                                        *self.driver_log(),
                                        *(f"waiting: {line}" for line in waiting)]))

        # The first cycle ends whatever the tree says that a boot loader began.
        first = self.run("kms on && kms off") + self.take_trace()
        lit = self.run("sleep 2 && kms on") + self.take_trace()
        state = self.state(SocTrace(first + lit, self))
        trace = SocTrace(lit + self.run("kms off && kms on && kms off") + self.take_trace(), self)
        output = self.soc.output(state)
        for transfer in trace.transfers:
            if transfer.address == SN65_ADDRESS and transfer.written[0] == SN65_FORMAT:
                output = output._replace(links=1 if transfer.written[1] & 0x10 else 2,
                                         bits=24 if transfer.written[1] & 0x08 else 18)
        if self.has_stranger:
            output = Output({name: hz for name, hz in state.clocks.items()
                             if name in ("media_disp1_pix", "lcdif_pixel")})
        found = json.loads(info)
        pins = self.attempt("grep -h function /sys/kernel/debug/pinctrl/*/pinmux-pins")[0]
        return Run(self.run("uname -r"), found["connector"], found["modes"][0], output, trace,
                   self.driver_log(), self.stand_ins,
                   dict(re.findall(r"gpio_value: (\d+) set (\d)", lit)),
                   pins.count("function lvds"))
