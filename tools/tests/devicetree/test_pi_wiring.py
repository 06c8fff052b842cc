# SPDX-License-Identifier: GPL-2.0-only
"""The wiring options on a Raspberry Pi, from the command line to the device tree that boots."""

import re
import shutil
from xml.etree import ElementTree

import pytest

from board import fdt, pi_config
from board.datasheets import RELEASED_MODELS
from board.guest import TOP
from edids import LED_PANEL, MODES, panel_timing
from host import has_values, reported, run, tool, tool_json
from host_rules import DisplayChain
from pi_dtbs import pi_dtbs
from trees import compile_tree

PI4, CM4, PI5 = "bcm2711-rpi-4-b", "bcm2711-rpi-cm4", "bcm2712-rpi-5-b"
CM5 = "bcm2712-rpi-cm5-cm5io"
# The pin of the 40-pin header that has each GPIO
HEADER = [27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15,
          16, 18, 22, 37, 13]


class Booted:
    """The lines of auo-panel overlay, and the device tree that they give."""

    def __init__(self, directory, board, *words):
        self.path = directory / "board.dtb"
        shutil.copyfile(pi_dtbs() / f"{board}.dtb", self.path)
        self.output = tool("overlay", *words, self.path)
        self.tree = fdt.read(pi_config.apply_lines(self.path, self.output))
        self.panel = self.tree.at("panel-auo")
        self.vdd, self.backlight = self.panel.follow("power-supply"), self.panel.follow("backlight")
        self.peer = self.panel.peer(0)

    def findings(self):
        return reported(tool_json("check", "--errors-only", self.path))


def line(node, *names):
    """The number and flags of the first of these GPIOs that the node has"""
    return next((node.cells(name)[1:] for name in names if name in node), None)


def pins_of(device):
    group = device.follow("pinctrl-0")
    return group.cells("brcm,pins") or [int(name[4:]) for name in group.strings("pins")]


@pytest.mark.parametrize("board, width", [(PI4, 18), (PI5, 24)])
@pytest.mark.parametrize("model", RELEASED_MODELS)
def test_dpi(tmp_path, model, board, width):
    pi = Booted(tmp_path, board, model, "--dpi")
    timing = pi.panel.at("panel-timing")
    totals = [sum(timing.cell(axis + part) for part in (
        "active", "front-porch", "sync-len", "back-porch")) for axis in "hv"]
    assert pi.peer.device.is_a(".*dpi") and pi.peer.cell("bus-width") == width
    assert (timing.cell("clock-frequency") == 1000 * MODES[model][0][0] if board == PI5 else
            750_000_000 % timing.cell("clock-frequency") == 0)
    assert line(pi.panel, "transmitter-enable-gpios") == [19 if board == PI5 else 22, 0]
    assert timing.cell("clock-frequency") / totals[0] / totals[1] == pytest.approx(60, abs=0.7)
    assert not pi.tree.find("lvds-encoder|ti,sn65dsi8.") and pi.findings() == []
    assert "shutdown" in pi.output and "serial console" in pi.output
    assert ("splits" in pi.output) == (model not in ("b150xg02", "b154ew02"))


@pytest.mark.parametrize("board, khz", [(PI4, 68181), (PI5, 69300)])
def test_dpi_with_another_panel(tmp_path, board, khz):
    (tmp_path / "dump").write_bytes(LED_PANEL)
    pi = Booted(tmp_path, board, "--edid", tmp_path / "dump", "--generic", "--dpi", "--links", "2",
                "--clock-edge", "rising")
    timing = pi.panel.at("panel-timing")
    assert (timing.cell("clock-frequency"), timing.cell("pixelclk-active")) == (1000 * khz, 0)
    assert pi.panel.cell("link-count") == 2
    found = tool_json("check", pi.path)
    assert found["findings"] == found["notes"] == []


@pytest.mark.parametrize("options, gpio, findings", [
    ("--bridge-gpio gpio:25:low", [25, 1], []), ("--bridge-gpio none", None, ["t2", "t3"])])
def test_shutdown_pin_on_dpi(tmp_path, options, gpio, findings):
    pi = Booted(tmp_path, PI4, "b154pw02", "--dpi", *options.split())
    assert line(pi.panel, "transmitter-enable-gpios") == gpio and pi.findings() == findings
    assert ("violates T3" in pi.output) == bool(findings)


@pytest.mark.parametrize("lanes, most", [(2, 83333), (3, 125000), (4, 154000)])
@pytest.mark.parametrize("model", RELEASED_MODELS[:4])
@pytest.mark.parametrize("board", [CM4, PI5])
def test_clock_is_printed_and_a_pi_5_has_the_panels_own(tmp_path, board, model, lanes, most):
    pi = Booted(tmp_path, board, model, "--lanes", lanes)
    chain = DisplayChain(pi.tree, model)
    assert has_values(pi.output, f"{chain.khz / 1000:.3f} MHz",
                      f"{1000 * chain.khz / chain.htotal / chain.vtotal:.2f} Hz")
    if board == PI5 and MODES[model][0][0] <= most:
        assert (chain.khz, chain.htotal, chain.vtotal) == tuple(MODES[model][0])
    assert chain.timing.cell("hback-porch") <= 255 and pi.findings() == []


def test_inverted_pwm_without_an_on_off_input_is_a_hazard(tmp_path):
    words = ["b154pw02", "--pwm", "gpio:18:low"]
    assert "full brightness" not in Booted(tmp_path, PI4, *words).output
    output = Booted(tmp_path, PI4, *words, "--backlight-gpio", "none").output
    assert re.search("(?s)\ngpio=18=op,dh\n.*HAZARDS.*full brightness.*Routine", output)


def test_fixed_pull_up_holds_an_active_low_switch_off(tmp_path):
    pi = Booted(tmp_path, PI4, "b154pw02", "--bridge-bus", "connector",
                "--enable-gpio", "gpio:2:low")
    assert line(pi.vdd, "gpio") == [2, 1] and pi.findings() == []


def test_back_porch_of_another_panel_fits_an_old_bridge_driver(tmp_path):
    pi = Booted(tmp_path, PI5, "--generic", "--lanes", "4", "--size", "331x207", "--modeline",
                "108.02 1440 1504 1536 1974 900 903 906 912")
    assert [pi.panel.at("panel-timing").cell(name)
            for name in ("hfront-porch", "hsync-len", "hback-porch")] == [248, 32, 254]


def test_active_low_gpios(tmp_path):
    pi = Booted(tmp_path, PI4, "b154ew02", "--enable-gpio", "gpio:17:low", "--bridge-gpio",
                "gpio:16:low", "--backlight-gpio", "gpio:23:low")
    assert [line(node, "gpio", "enable-gpios") for node in (pi.vdd, pi.peer.device, pi.backlight)
            ] == [[17, 1], [16, 1], [23, 1]]
    assert "enable-active-high" not in pi.vdd and pi.findings() == []
    assert re.findall(r"(?m)^gpio=(\d+)=op,dh$", pi.output) == ["16", "17", "23"]
    assert len(re.findall("CHECK.*pull-up", pi.output)) == 3


def test_absent_gpios(tmp_path):
    pi = Booted(tmp_path, PI4, "b154ew02", "--enable-gpio", "none", "--bridge-gpio", "none",
                "--backlight-gpio", "none")
    assert not any(line(node, "gpio", "enable-gpios")
                   for node in (pi.vdd, pi.peer.device, pi.backlight))
    assert pi.findings() == ["supply-unswitched", "smbus"]


@pytest.mark.parametrize("board", [CM4, PI5])
def test_dsi0_with_the_bus_of_its_connector(tmp_path, board):
    pi = Booted(tmp_path, board, "b154pw02", "--dsi-port", "0", "--bridge-bus", "connector")
    symbols, bridge = pi.tree.at("__symbols__"), pi.peer.device
    assert [bridge.parent.path, bridge.peer(0).device.path] == [
        *symbols.strings("i2c_csi_dsi0"), *symbols.strings("dsi0")]
    assert pi.findings() == []


def test_smbus_on_another_bus(tmp_path):
    pi = Booted(tmp_path, PI4, "b154pw04")
    assert [line(pi.backlight.parent, f"{name}-gpios")[0] for name in ("sda", "scl")] == [23, 24]
    pi = Booted(tmp_path, PI4, "b154pw04", "--smbus", "gpio:5:6", "--bridge-address", "0x2c")
    assert [line(pi.backlight.parent, f"{name}-gpios")[0] for name in ("sda", "scl")] == [5, 6]
    assert "1.8 kOhm" not in pi.output and pi.findings() == []
    pi = Booted(tmp_path, PI4, "b154pw04", "--smbus", "i2c3")
    assert pins_of(pi.backlight.parent) == [4, 5] and pi.backlight.enabled and pi.findings() == []


@pytest.mark.parametrize("model, options, kind, gpio, warning", [
    ("b154pw04", "--pwm gpio:18", "pwm-backlight", None, "dark"),
    ("b154ew02", "--pwm gpio:18", "pwm-backlight", [22, 0], "reset level"),
    ("b154ew02", "--pwm gpio:18 --dpi --dpi-layout padded", "pwm-backlight", [26, 0], "reset"),
    ("b154ew02", "--backlight none --backlight-gpio gpio:23", "gpio-backlight", [23, 0], "reset"),
    ("b154ew02", "--smbus none", "gpio-backlight", [22, 0], "reset level"),
    ("b154pw04", "--smbus none --backlight-gpio gpio:23", "gpio-backlight", [23, 0], "dark"),
    ("b154pw04", "--smbus none", None, None, "dark"),
    ("b154ew02", "--backlight none", None, None, "reset level"),
    ("b154pw04", "--backlight none --dpi", None, None, "dark")])
def test_fallbacks_for_the_smbus(tmp_path, model, options, kind, gpio, warning):
    pi = Booted(tmp_path, PI4, model, *options.split())
    assert warning in pi.output and not pi.tree.find("auo,.*-backlight|i2c-gpio")
    assert pi.findings() == ["backlight"] * (not kind) + ["smbus"]
    if kind:
        assert pi.backlight.is_a(kind)
        assert line(pi.backlight, "enable-gpios" if "pwm" in kind else "gpios") == gpio


@pytest.mark.parametrize("board, options, values", [
    (PI4, "b154ew02 --lanes 3", [3, 2]), (CM4, "b154ew02 --lanes 5", [2, 4]),
    (PI4, "b154ew02 --dpi --lanes 2", ["--lanes", "--dpi"]),
    (PI4, "b154ew02 --clock-edge rising", ["--dpi"]),
    (PI4, "b154ew02 --dpi --clock-edge up", ["falling", "rising"]),
    (PI4, "b154ew02 --dpi --enable-gpio gpio:17", ["DPI", 17]),
    (PI5, "b154ew02 --dpi --enable-gpio gpio:22", ["DPI", 22]),
    (PI4, "b154ew02 --dpi --smbus i2c1", ["DPI", 2]),
    (PI4, "b154pw02 --dpi --pwm gpio:18", ["padded"]),
    (PI4, "b154ew02 --smbus gpio:5", ["gpio:SDA:SCL"]), (PI4, "b154ew02 --smbus gpio:5:5", [5]),
    (PI4, "b154ew02 --smbus gpio:5:28", [27]), (PI4, "b154ew02 --smbus dsi1", ["gpio:SDA:SCL"]),
    (PI4, "b154ew02 --smbus i2c3 --enable-gpio gpio:4", ["i2c3", 4]),
    (PI4, "b154pw02 --smbus i2c3", ["B154PW02"]), (PI4, "b154pw02 --backlight pwm", ["none"]),
    (PI4, "b154pw02 --pwm none", ["gpio:18"]),
    (PI4, "b154pw02 --bridge-bus connector --enable-gpio gpio:2", ["GPIO 2", "1.8 kOhm"]),
    (PI5, "b154ew02 --bridge-bus connector --smbus gpio:5:6 --backlight-gpio gpio:3",
     ["GPIO 3", "--backlight-gpio"]),
    (PI4, "b154pw02 --enable-gpio gpio:14:low", ["GPIO 14", "UART"]),
    (PI5, "b154pw02 --backlight-gpio gpio:15", ["GPIO 15", "UART"]),
    (PI4, "b154pw04 --bridge-bus connector --smbus gpio:2:3", ["1.8 kOhm", "gpio:23:24"]),
    (PI4, "b154pw04 --smbus i2c1", ["1.8 kOhm", "gpio:23:24"]),
    (PI4, "b154ew02 --bridge-address 0x2c", ["0x2c", "--smbus"]),
    (CM5, "b154pw02 --bridge-bus connector --bridge-gpio gpio:1", ["DSI1", "GPIO 1"]),
    (PI5, "b154pw02 --dpi --pwm gpio:19", ["GPIO 19"])])
def test_impossible_wiring_is_refused(board, options, values):
    output = tool("overlay", *options.split(), pi_dtbs() / f"{board}.dtb", status=1)
    assert has_values(output, *values) and "dtoverlay" not in output


def with_hat(directory, group="dpi_18bit_gpio0", bus_format=0x1009, more=""):
    """A Pi 4 with a hat, as vc4-kms-dpi-generic describes it"""
    timing = panel_timing(71143, (1280, 48, 32, 80), (800, 3, 6, 14))
    compile_tree(f"""/dts-v1/; /plugin/;
        &{{/}} {{
            light: light {{ compatible = "gpio-backlight"; gpios = <&gpio 27 1>; }};
            old: panel {{ compatible = "panel-dpi"; bus-format = <{bus_format}>;
                backlight = <&light>; enable-gpios = <&gpio 26 0>;
                {timing.replace("{", "{ pixelclk-active = <0>;")}
                port {{ in: endpoint {{ remote-endpoint = <&out>; }}; }}; }}; }};
        &dpi {{ status = "okay"; pinctrl-names = "default"; pinctrl-0 = <&{group}>;
            port {{ out: endpoint {{ remote-endpoint = <&in>; }}; }}; }}; {more}""",
                 directory / "hat.dtbo")
    run("fdtoverlay", "-i", pi_dtbs() / f"{PI4}.dtb", "-o", directory / "hat.dtb",
        directory / "hat.dtbo")
    return directory / "hat.dtb"


def test_working_dpi_hat_keeps_its_wiring(tmp_path):
    hat = with_hat(tmp_path, "dpi_18bit_cpadhi_gpio0", 0x1015)
    assert pi_config.overlays_of(tool("overlay", "b150xg02", hat))[1] == (
        "auo-lvds-dpi",
        "b150xg02,padded,rising-edge,vdd-gpio=26,backlight-gpio=27,backlight-active-low")
    assert "hactive=1280" in tool("overlay", "--generic", hat)


HAT_PWM = """&gpio { pwm_pins: pwm-pins { brcm,pins = <18>; brcm,function = <2>; }; };
    &pwm { status = "okay"; pinctrl-names = "default"; pinctrl-0 = <&pwm_pins>; };
    &light { compatible = "pwm-backlight"; pwms = <&pwm 0 200000 0>; };"""


@pytest.mark.parametrize("panel", ["--generic", "b150xg02"])
def test_hat_keeps_its_rotation_pwm_and_order_of_colours(tmp_path, panel):
    hat = with_hat(tmp_path, "dpi_18bit_cpadhi_gpio0", 0x1015, HAT_PWM +
                   '&old { rotation = <180>; }; &dpi { rgb_order = "bgr"; };')
    output = tool("overlay", panel, hat)
    shutil.copyfile(pi_dtbs() / f"{PI4}.dtb", tmp_path / "new.dtb")
    new = fdt.read(pi_config.apply_lines(tmp_path / "new.dtb", output)).at("panel-auo")
    backlight = new.follow("backlight")
    assert new.cell("rotation") == 180 and new.peer(0).device.strings("rgb_order") == ["bgr"]
    assert backlight.cells("pwms")[1:] == [0, 200000, 0] and "enable-gpios" not in backlight
    assert pins_of(backlight.follow("pwms")) == [18] and "violates T3" in output


@pytest.mark.parametrize("hat, options, values", [
    ({"more": HAT_PWM.splitlines()[-1]}, [], ["/light", "--pwm"]),
    ({"bus_format": 0x1023}, [], ["/panel", 21]), ({}, ["--lanes", "2"], ["/soc/dpi@7e208000", 2]),
    ({"more": '&i2c1 { status = "okay"; };'}, [], ["/soc/i2c@7e804000", 2])])
def test_hat_that_cannot_work_is_refused(tmp_path, hat, options, values):
    assert has_values(tool("overlay", "b150xg02", with_hat(tmp_path, **hat), *options, status=1),
                      *values)


@pytest.mark.parametrize("width, kind", [(16, "property"), (24, "pins")])
def test_bus_width_must_match_the_pins(tmp_path, width, kind):
    pi = Booted(tmp_path, PI4, "b150xg02", "--dpi")
    run("fdtput", pi.path, pi.peer.path, "bus-width", width)
    assert reported(tool_json("check", pi.path, status=1)) == [kind]


def gpios_in(picture):
    """The GPIOs on each labelled wire. Also asserts that the header pins belong to them."""
    wires = {}
    for text in ElementTree.parse(TOP / "Documentation/images" / picture).iterfind(".//*[@id]"):
        first, last, pins = re.fullmatch(r"GPIO (\d+)-?(\d*), pins? (.*)", text.text).groups()
        wires[text.get("id")] = gpios = [*range(int(first), int(last or first) + 1)]
        assert [HEADER[gpio] for gpio in gpios] == [*map(int, pins.split())]
    return wires


def test_dsi_diagram_has_the_default_gpios(tmp_path):
    pi = Booted(tmp_path, PI4, "b154ew02")
    wires = {"vdd": line(pi.vdd, "gpio")[:1], "bridge": line(pi.peer.device, "enable-gpios")[:1],
             "backlight": line(pi.backlight, "enable-gpios")[:1]}
    for name, device in ("bridge", pi.peer.device), ("smbus", pi.backlight):
        wires[f"{name}-sda"], wires[f"{name}-scl"] = ([pin] for pin in pins_of(device.parent))
    assert gpios_in("raspberry-pi-dsi.svg") == wires


def test_dpi_diagram_has_the_default_gpios(tmp_path):
    pi, wires = Booted(tmp_path, PI4, "b154ew02", "--dpi"), gpios_in("raspberry-pi-dpi.svg")
    assert [gpio for name in ("clock", "de", "vsync", "hsync", "blue", "green", "red")
            for gpio in wires.pop(name)] == pins_of(pi.peer.device)
    assert wires == {"vdd": line(pi.vdd, "gpio")[:1],
                     "backlight": line(pi.backlight, "enable-gpios")[:1],
                     "shutdown": line(pi.panel, "transmitter-enable-gpios")[:1],
                     "smbus-sda": line(pi.backlight.parent, "sda-gpios")[:1],
                     "smbus-scl": line(pi.backlight.parent, "scl-gpios")[:1]}
