# SPDX-License-Identifier: GPL-2.0-only
"""Device trees for the emulated board: a rig is one panel with its suppliers, bridge and host."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

from board.datasheets import DATASHEETS

# The lines of a rig's GPIO chip. Their trace events show the state of the panel's inputs.
LINES = ["marker", "vdd", "enable", "backlight", "bridge", "vedid", "logic", "rail", "inverter"]
ODD, EVEN = "dual-lvds-odd-pixels;", "dual-lvds-even-pixels;"
SRAM = 0x48000000
CLCDS = ("/clcd@10020000", "/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000/clcd@1f000")
HOST_NODES = ("host", "pm")


def gpio(line: str, flags: int = 0) -> str:
    return f"<&%gpio {LINES.index(line)} {flags}>"


def supply(name: str, extra: str = "", uv: int = 3300000, driver: str = "regulator-fixed") -> str:
    return f"""%{name}: {name} {{ compatible = "{driver}"; regulator-name = "{name}";
        regulator-min-microvolt = <{uv}>; regulator-max-microvolt = <{uv}>; {extra} }};"""


def switched(name: str, extra: str = "", uv: int = 3300000,
             driver: str = "regulator-fixed") -> str:
    return supply(name, f"gpios = {gpio(name)}; enable-active-high; {extra}", uv, driver)


def ports(*ends: tuple[int, str, str, str]) -> str:
    """Each end is a port's number, its properties, its label and its peer's."""
    return "ports { #address-cells = <1>; #size-cells = <0>;" + "".join(
        f"port@{number} {{ reg = <{number}>; {props} "
        f"%{label}: endpoint {{ remote-endpoint = <&%{peer}>; }}; }};"
        for number, props, label, peer in ends) + "};"


@dataclass(frozen=True)
class Rig:
    """In the fields that hold device-tree source, % starts a label of this rig."""

    model: str
    compatible: str = ""
    bridge: str = "ldb"  # or "encoder", "slow-encoder", "free-encoder", "sn65dsi84"
    host: str = "arcpgu"  # or "pl111", which QEMU can show
    ldb_khz: int = 65000  # the pixel clock of one link that the LDB's fixed clock suits
    slow_host: bool = False  # the host's pixel clock is limited to 70 MHz
    marks: tuple[str, ...] | None = None  # the properties of each port, if not the model's
    power: str = "power-supply = <&%vdd>;"
    vdd_uv: int = 3300000
    vdd_driver: str = "regulator-fixed"  # or "test,supply", which can fail
    enable_gpio: bool = False
    # What drives the last switch of VDD: the GPIO chip, "expander", or else a pad with these
    # properties of board-gpio
    pad: str | None = None
    transmitter_gpio: bool = False  # the panel's node enables the free encoder
    shared: str = ""  # another device uses the "switch" of VDD, or a regulator on the same "gpio"
    backlight: bool = True
    pwm: bool = False  # the backlight is a pwm-backlight
    ddc: bool = False
    vedid: str = ""  # the panel's vedid-supply: "vedid", "vdd", "after_vdd", "pmic" or "loop"
    eeprom: str = ""  # the supply that the EEPROM is really on; none means always on
    bus_extra: str = ""  # further properties of the I2C bus
    smbus: str | None = None  # has an SMBus backlight, with these further properties
    switched_rails: bool = True  # or else as in our overlays, which give them no GPIO
    vdd_extra: str = ""  # further properties of the regulator "vdd"
    backlight_extra: str = ""  # and of the GPIO backlight
    logic_extra: str = ""  # and of the SMBus backlight's 5 V
    parent: bool = False  # VDD is fed by the regulator "rail", which can fail
    converter: bool = False  # VDD comes from "vdd" through a regulator without a switch
    converter_extra: str = ""
    framebuffer: bool = False  # a simple-framebuffer node names the panel
    twin: bool = False  # a second panel, bridge and host share "vdd"
    clone: bool = False  # the host has a second output on the same CRTC; needs board-clone
    at_boot: bool = False  # probed by the kernel as a real board is, and not plugged
    host_first: bool = False  # the host's device is registered before the panel's
    extra: str = ""  # further properties and nodes of the panel
    delays: tuple[tuple[str, int], ...] = ()  # properties of DELAYS that replace the limits

    @property
    def port_marks(self) -> tuple[str, ...]:
        if self.marks is not None:
            return self.marks
        return (ODD, EVEN) if DATASHEETS[self.model].links == 2 and self.bridge in (
            "ldb", "sn65dsi84") else ("",)

    @property
    def lines(self) -> dict[int, str]:
        return dict(enumerate(LINES))

    @property
    def vdd_lines(self) -> list[str]:
        """The lines that must all be high for VDD to be up."""
        switched = "vdd>" in self.power and "always-on" not in self.vdd_extra
        return ["rail"] * self.parent + ["vdd"] * switched + ["enable"] * self.enable_gpio

    def switch_gpio(self, line: str) -> str:
        """The GPIO that closes a switch of VDD"""
        if self.pad is None or line != self.vdd_lines[-1]:
            return gpio(line)
        return f"<&%pad 0 {int('active-low' in self.pad)}>"

    def pad_node(self) -> str:
        line = gpio(self.vdd_lines[-1])
        if self.pad != "expander":
            return f"""%pad: pad {{ compatible = "test,gpio"; gpio-controller; #gpio-cells = <2>;
                out-gpios = {line}; {self.pad} }};"""
        return f"""pad {{ compatible = "test,i2c"; expander-gpios = {line};
            #address-cells = <1>; #size-cells = <0>;
            %pad: gpio@20 {{ compatible = "nxp,pca9554"; reg = <0x20>;
                gpio-controller; #gpio-cells = <2>; }}; }};"""

    def vdd_nodes(self) -> dict[str, str]:
        line = self.switch_gpio("vdd")
        switch = f"gpios = {line};" + "enable-active-high;" * line.endswith(" 0>")
        nodes = {} if self.pad is None else {"pad": self.pad_node()}
        if self.parent:
            nodes["rail"] = switched("rail", driver="test,supply")
        props = switch + self.vdd_extra + "vin-supply = <&%rail>;" * self.parent
        nodes["vdd"] = supply("vdd", props, self.vdd_uv, self.vdd_driver)
        if self.converter:
            nodes["converter"] = supply("converter", "vin-supply = <&%vdd>;" + self.converter_extra)
        if self.shared == "gpio":
            nodes["sibling"] = supply("sibling", switch + "regulator-boot-on;" * (
                "boot-on" in self.vdd_extra))
        if self.shared:
            nodes["consumer"] = f"""consumer {{ compatible = "test,consumer";
                power-supply = <&%{"sibling" if "sibling" in nodes else "vdd"}>; }};"""
        return nodes

    def nodes(self) -> dict[str, str]:
        """Each device's source, suppliers first."""
        nodes = {
            "gpio": """gpio { compatible = "gpio-simulator";
                %gpio: bank { gpio-controller; #gpio-cells = <2>; ngpios = <32>;
                    marker-hog { gpio-hog; gpios = <0 0>; output-high; }; }; };"""}
        nodes |= self.vdd_nodes()
        if self.vedid == "pmic":
            nodes["pmic"] = f"""pmic {{ compatible = "test,supply"; gpios = {gpio("vedid")};
                ldo-in-supply = <&%vdd>; regulators {{ %pmic: ldo {{ }}; }}; }};"""
        if "vedid" in (self.vedid, self.eeprom):
            nodes["vedid"] = switched("vedid")
        if parent := {"after_vdd": "vdd", "loop": "loop"}.get(self.vedid):
            nodes[self.vedid] = supply(self.vedid, f"vin-supply = <&%{parent}>;")
        if self.pwm:
            nodes["pwm"] = f"""%pwm: pwm {{ compatible = "test,pwm"; #pwm-cells = <3>;
                out-gpios = {gpio("backlight")}; }};"""
            nodes["five"] = supply("five", uv=5000000)
            nodes["backlight"] = """%backlight: backlight { compatible = "pwm-backlight";
                pwms = <&%pwm 0 5000000 0>; power-supply = <&%five>; brightness-levels = <0 239>;
                num-interpolated-steps = <239>; default-brightness-level = <229>; };"""
        elif self.smbus is None:
            nodes["backlight"] = f"""%backlight: backlight {{ compatible = "gpio-backlight";
                gpios = {gpio("backlight")}; {self.backlight_extra} }};"""
        else:
            rail = switched if self.switched_rails else supply
            nodes["logic"] = rail("logic", self.logic_extra, 5000000)
            nodes["rail"] = rail("rail", uv=12000000)
        if self.bridge == "slow-encoder":
            nodes["slow"] = supply("slow", f"gpios = {gpio('logic')}; startup-delay-us = <70000>;")
        if self.bridge == "sn65dsi84":
            nodes["vcc"] = supply("vcc", uv=1800000)
            nodes["dsi"] = 'dsi { compatible = "test,dsi-host"; host = <&%host>; };'
        if self.ddc or self.smbus is not None:
            nodes["i2c"] = self.i2c()
        nodes["panel"] = self.panel()
        if self.bridge == "ldb":
            nodes["syscon/bridge"] = self.ldb()
        elif self.bridge == "sn65dsi84":
            nodes["i2c"] = self.i2c()
        else:
            nodes["bridge"] = f"""bridge {{ compatible = "lvds-encoder";
                {f"powerdown-gpios = {gpio('bridge', 1)};" * (self.bridge != "free-encoder")}
                power-supply = <&%{"slow" if "slow" in nodes else "fixed"}>;
                {self.bridge_ports(1)} }};"""
            nodes = {"fixed": supply("fixed"), **nodes}
        if self.clone:
            nodes["clone"] = """clone { compatible = "test,clone"; next-bridge = <&%ldb_bridge>;
                port { %clone_in: endpoint { }; }; };"""
        clock = "oscclk0" if self.slow_host else "oscclk1"
        if self.bridge == "free-encoder":
            # Nothing stops this encoder, so the signal runs whenever the pixel clock does.
            line = "logic" if self.transmitter_gpio else "bridge"
            nodes["gate"] = f"""%gate: gate {{ compatible = "gpio-gate-clock"; #clock-cells = <0>;
                clocks = <&{clock}>; enable-gpios = {gpio(line)}; }};"""
            clock = "%gate"
        if self.framebuffer:
            nodes["framebuffer"] = """framebuffer { compatible = "simple-framebuffer";
                panel = <&%panel>; };"""
        if self.host == "arcpgu":
            sink = "clone" if self.clone else "bridge"
            nodes["host"] = f"""%host: host {{ compatible = "snps,arcpgu"; reg = <{SRAM} 0x400>;
                clocks = <&{clock}>; clock-names = "pxlclk";
                port {{ %host_out: endpoint {{ remote-endpoint = <&%{sink}_in>; }}; }}; }};"""
            nodes["pm"] = 'pm { compatible = "test,host-pm"; host = <&%host>; };'
        return nodes | (self.second_display() if self.twin else {})

    def second_display(self) -> dict[str, str]:
        return {
            "panel2": f"""panel2 {{ compatible = "auo,{self.model}"; {self.power}
                port {{ %twin_in: endpoint {{ remote-endpoint = <&%twin_out>; }}; }}; }};""",
            "bridge2": f"""bridge2 {{ compatible = "lvds-encoder"; {ports(
                (0, "", "twin_bridge", "twin_host"), (1, "", "twin_out", "twin_in"))} }};""",
            "host2": f"""host2 {{ compatible = "snps,arcpgu"; reg = <{SRAM + 0x400} 0x400>;
                clocks = <&oscclk1>; clock-names = "pxlclk";
                port {{ %twin_host: endpoint {{ remote-endpoint = <&%twin_bridge>; }}; }}; }};"""}

    def bridge_ports(self, first: int) -> str:
        marks = self.port_marks[:2]
        text = ports((0, "", "bridge_in", "host_out"), *(
            (first + i, (ODD, EVEN)[i] if len(marks) == 2 else "", f"out{i}", f"in{i}")
            for i in range(len(marks))))
        return text.replace("<&%host_out>;", "<&%host_out>; data-lanes = <1 2 3 4>;")

    def ldb(self) -> str:
        return f"""syscon {{ compatible = "syscon", "simple-mfd";
            reg = <{SRAM + 0x1000} 0x200>;
            #address-cells = <1>; #size-cells = <1>;
            {"%ldb_bridge:" * self.clone}
            bridge {{ compatible = "fsl,imx8mp-ldb"; reg = <0x5c 4>, <0x128 4>;
                reg-names = "ldb", "lvds"; clocks = <&%ldb_clock>; clock-names = "ldb";
                {self.bridge_ports(1)} }}; }};"""

    def i2c(self) -> str:
        props = self.bus_extra + f"eeprom-supply = <&%{self.eeprom}>;" * bool(self.eeprom)
        chips = ""
        if self.smbus is not None:
            props += f"backlight-supply = <&%logic>; backlight-gpios = {gpio('backlight')};"
            enable = f"enable-gpios = {gpio('inverter')};" if self.model == "b154ew02" else ""
            chips += f"""%backlight: backlight@2c {{ compatible = "auo,{self.model}-backlight";
                {"" if "reg =" in self.smbus else "reg = <0x2c>;"} {enable} {self.smbus}
                power-supply = <&%rail>; logic-supply = <&%logic>; }};"""
        if self.bridge == "sn65dsi84":
            chips += f"""bridge@2d {{ compatible = "ti,sn65dsi84"; reg = <0x2d>;
                enable-gpios = {gpio("bridge")}; vcc-supply = <&%vcc>;
                {self.bridge_ports(2)} }};"""
        return f"""%i2c: i2c {{ compatible = "test,i2c"; {props}
            #address-cells = <1>; #size-cells = <0>; {chips} }};"""

    def panel(self) -> str:
        props = "power-supply = <&%converter>;" if self.converter else self.power
        if self.backlight:
            props += "backlight = <&%backlight>;"
        if self.enable_gpio:
            props += f"enable-gpios = {self.switch_gpio('enable')};"
        if self.transmitter_gpio:
            props += f"transmitter-enable-gpios = {gpio('bridge')};"
        if self.ddc:
            props += "ddc-i2c-bus = <&%i2c>;"
        if self.vedid:
            props += f"vedid-supply = <&%{self.vedid}>;"
        if not self.port_marks:
            graph = ""
        elif self.port_marks == ("",):
            graph = "port { %in0: endpoint { remote-endpoint = <&%out0>; }; };"
        else:
            graph = ports(*((i, mark, f"in{i}", f"out{i % 2}")
                            for i, mark in enumerate(self.port_marks)))
        return f"""%panel: panel {{ compatible = "{self.compatible or "auo," + self.model}";
            {props} {self.extra} {graph} }};"""


def build_dtb(source: Path, rigs: dict[str, Rig], dtb: Path, cpus: int = 1) -> None:
    """The kernel's own tree for the board, with each rig under /rigs."""
    dts = source / "arch/arm/boot/dts"
    base = next(dts.rglob("vexpress-v2p-ca9.dts"))
    cells = "#address-cells = <1>; #size-cells = <1>; ranges;"
    # Each CPU that QEMU lacks would delay the boot, and so would calibrating the per-CPU timer.
    # The board's oscillators take 40 ms to set, which a PLL does not, so the LDB, whose clock is
    # set inside T2, gets a fixed one.
    text = f"""#include "{base}"
        /delete-node/ &{{/pmu}};
        {" ".join(f"/delete-node/ &A9_{cpu};" for cpu in range(cpus, 4))}
        {"/delete-node/ &{/timer@1e000600};" * (cpus == 1)}
        &oscclk1 {{ freq-range = <10000000 200000000>; }};
        &oscclk0 {{ freq-range = <10000000 70000000>; }};
        &{{/clcd@10020000}} {{ /delete-property/ max-memory-bandwidth; }};
        """
    if all(rig.host != "pl111" for rig in rigs.values()):
        # The probe of these is deferred for ever, and an aborted suspend then warns of them.
        text += "".join(f'&{{{path}}} {{ status = "disabled"; }};' for path in CLCDS)
    for number, (name, rig) in enumerate(rigs.items()):
        bus = cells + ('compatible = "simple-bus";' if rig.at_boot else "")
        nodes = rig.nodes()
        if rig.host_first:
            nodes = {node: nodes[node] for node in HOST_NODES} | nodes
        part = f"/ {{ rigs {{ {bus} {name} {{ {bus} {' '.join(nodes.values())} }}; }}; }};"
        part += f"""/ {{ %ldb_clock: ldb-clock-{number} {{ compatible = "fixed-clock";
            #clock-cells = <0>; clock-frequency = <{7000 * rig.ldb_khz}>; }}; }};"""
        if rig.host == "pl111":
            part += "%host_out: &clcd_pads_ct { remote-endpoint = <&%bridge_in>; };"
        text += part.replace("%", f"r{number}_") + "\n"
    expanded = subprocess.run(
        ["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I", source / "include", "-"],
        input=text, stdout=subprocess.PIPE, text=True, check=True).stdout
    subprocess.run(["dtc", "-q", "-o", dtb, "-"], input=expanded, text=True, check=True)
