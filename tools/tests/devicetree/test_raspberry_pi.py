# SPDX-License-Identifier: GPL-2.0-only
"""dtoverlay=auo-lvds: each parameter yields the tree that it should."""

import re
from fractions import Fraction

import pytest

import fdt
import pi_firmware
from datasheets import RELEASED_MODELS
from edids import DATASHEET, FOREIGN, LED_PANEL
from guest import TOP
from host import pi_trees, run, tool, tool_json
from hostrules import Verdict
from kernel_trees import board_tree
from trees import complaints, gather_bindings

pytestmark = pytest.mark.kernel

RELEASED = TOP / "tools/tests/devicetree/released"
VENDOR = {"pi4": "bcm2711-rpi-4-b", "vendor-cm4": "bcm2711-rpi-cm4", "pi5": "bcm2712-rpi-5-b"}


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pi")
    run(TOP / "dts/build.sh", folder)
    return folder


def boot(work, parameters, board="cm4", overlay="auo-lvds", folder=None):
    """Raspberry Pi's own trees get its display driver's overlay first, as config.txt has it."""
    if board == "cm4":
        base = board_tree("bcm2711-rpi-cm4-io", symbols=True)
    else:
        base = work / f"{board}.dtb"
        tree = fdt.read(pi_trees() / f"{VENDOR[board]}.dtb")
        for node in tree.find(r"brcm,bcm27\d\d-(vc5|hvs|pixelvalve\d)"):
            node.put({"status": "okay"})
        fdt.write(tree, base)
    return pi_firmware.apply(base, (folder or work) / f"{overlay}.dtbo", parameters,
                             work / f"{parameters[:200]}.dtb")


def panel_of(path):
    tree = fdt.read(path)
    return tree, tree.at("panel-auo"), tree.find("ti,sn65dsi8.")[0]


@pytest.mark.parametrize("board", ["cm4", "vendor-cm4", "pi5"])
@pytest.mark.parametrize("form", ["{}", "{},four-lanes", "four-lanes,{}"])
@pytest.mark.parametrize("model", RELEASED_MODELS)
def test_each_model(work, model, form, board):
    path = boot(work, form.format(model), board)
    verdict = Verdict(fdt.read(path), model)
    lanes = len(verdict.host.endpoint(0).cells("data-lanes"))
    assert lanes == (4 if "four" in form or model == "b154sw01" else 2)
    assert verdict.khz * 1000 / verdict.htotal / verdict.vtotal == pytest.approx(60, abs=0.7)
    assert verdict.panel.follow("backlight").is_a(
        f"auo,{model}-backlight" if model in ("b154ew02", "b154pw04") else "gpio-backlight")
    # RP1 makes an even multiple of 50 MHz over a divider of 2 to 10.
    assert any(abs(Fraction(50_000 * m, n) * lanes / 24 - verdict.khz) < 1
               for m in range(2, 300, 2) for n in range(2, 11))
    found = tool_json("check", path)
    assert found["findings"] == [] and "clock" not in [note["id"] for note in found["notes"]]


def test_without_a_model_nothing_is_powered(work):
    assert not panel_of(boot(work, ""))[1].enabled


def test_pins(work):
    def pins(parameters):
        tree, panel, bridge = panel_of(boot(work, parameters))
        light = panel.follow("backlight")
        return [(node.cells(name) or [None] * 2)[1] for node, name in (
            (panel.follow("power-supply"), "gpio"), (bridge, "enable-gpios"),
            (light, "gpios" if "gpios" in light else "enable-gpios"))]

    for model in ("b150xg02", "b154ew02"):
        assert pins(model) == [27, 26, 22]
        assert pins(f"{model},vdd-gpio=5,bridge-gpio=6,backlight-gpio=13") == [5, 6, 13]
    assert pins("b154pw04,vdd-gpio=17") == [17, 26, None]


def test_address_host_and_rotation(work):
    tree, panel, bridge = panel_of(boot(work, "b154pw02,addr=0x2c,dsi0,rotation=180", "pi5"))
    assert (bridge.name, bridge.cell("reg"), panel.cell("rotation")) == ("bridge@2c", 0x2c, 180)
    assert Verdict(tree, "b154pw02").source(bridge).name == "dsi@110000"
    assert not next(node for node in tree.walk() if node.name == "dsi@128000").enabled


def test_nodes_validate(work, bases):
    trees = [boot(work, model) for model in RELEASED_MODELS]
    said = complaints(gather_bindings(bases, work / "bindings"), trees)
    assert [line for lines in said.values() for line in lines
            if re.match(r"\S*(auo|bridge@|backlight@)", line)] == []


def test_manual_lists_every_parameter(work):
    page = (TOP / "Documentation/raspberry-pi.md").read_text()
    cells = "".join(re.findall(r"^\| (`.*?) \|", page, re.M))
    assert set(re.findall(r"`([\w-]+)", cells)) == {
        name for overlay in ("auo-lvds", "auo-lvds-pwm")
        for name in fdt.read(work / f"{overlay}.dtbo").at("__overrides__")}


@pytest.mark.parametrize("board, parameters, words", [
    ("pi4", "b154sw01", "4 DSI lanes, and this output has 2"),
    ("pi4", "b154ew02,four-lanes", "4 DSI lanes, and this output has 2"),
    ("vendor-cm4", "b154ew02,dsi0,four-lanes", "4 DSI lanes, and this output has 2"),
    ("pi4", "b154ew02,vdd-gpio=99", "line 99 of /soc/gpio@7e200000, must be 0 to 57"),
    ("pi4", "b154ew02,vdd-gpio=2", "which is a pin of /soc/i2c@7e804000"),
    ("pi5", "b154ew02,vdd-gpio=2", "which is a pin of")])
def test_what_the_board_cannot_do(work, board, parameters, words):
    assert words in tool("check", boot(work, parameters, board), status=1)


def test_four_lanes_can_be_turned_off(work):
    assert panel_of(boot(work, "b154ew02,four-lanes=off"))[2].endpoint(0).cells(
        "data-lanes") == [1, 2]


@pytest.mark.parametrize("board, channel", [("pi4", 0), ("pi5", 2)])
@pytest.mark.parametrize("release", [None, RELEASED / "3"], ids=["now", "3"])
def test_connectors_bus_and_pwm(work, board, channel, release):
    first = boot(work, "b154pw02", board, "auo-lvds-dsi-i2c", release)
    tree, panel, bridge = panel_of(first)
    assert bridge.enabled and bridge.parent.path == tree.at("__symbols__").strings("i2c_csi_dsi")[0]
    tree.at(tree.at("__symbols__").strings("pwm")[0]).put({"status": "okay"})
    fdt.write(tree, first)
    both = pi_firmware.apply(first, (release or work) / "auo-lvds-pwm.dtbo", f"channel={channel}",
                             first)
    light = panel_of(both)[1].follow("backlight")
    assert light.is_a("pwm-backlight") and light.cells("pwms")[1:] == [channel, 5000000, 0]
    assert tool_json("check", both)["findings"] == []


def test_overlay_prints_the_lines_for_config_txt():
    pi4 = pi_trees() / f"{VENDOR['pi4']}.dtb"
    said = tool("overlay", "b154pw04", pi4, "--enable-gpio", "gpio:17")
    assert "dtoverlay=auo-lvds,b154pw04,vdd-gpio=17\n" in said and "1.8 V" in said
    assert "four DSI lanes" in tool("overlay", "b154sw01", pi4, status=1)
    assert "lines 2, 3" in tool("overlay", "b154pw04", pi4, "--enable-gpio", "gpio:2", status=1)


@pytest.mark.parametrize("board, options, khz", [
    ("pi4", [], 62500), ("pi5", [], 69300), ("vendor-cm4", ["--lanes", "4"], 71428),
    ("pi5", DATASHEET, 69300)])
def test_generic_panel(work, board, options, khz):
    (work / "dump").write_bytes(LED_PANEL)
    said = tool("overlay", "--edid", work / "dump", "--generic", *options,
                pi_trees() / f"{VENDOR[board]}.dtb")
    lines = re.findall(r"(?m)^(?:dtoverlay=auo-lvds,|dtparam=)(.*)", said)
    assert ("62.500 MHz for 54.1 Hz" in said) == (board == "pi4")
    path = boot(work, ",".join(lines), board)
    _, panel, bridge = panel_of(path)
    times = panel.at("panel-timing")
    assert [times.cell("clock-frequency")] + [sum(times.cell(axis + part) for part in (
        "active", "front-porch", "sync-len", "back-porch")) for axis in "hv"] == [
        1000 * khz, 1456, 793]
    assert (bridge.strings("compatible"), panel.strings("data-mapping"),
            panel.cells("backlight-on-delay-ms")) == (
        (["ti,sn65dsi84"], ["vesa-24"], [400]) if options == DATASHEET else
        (["ti,sn65dsi83"], ["jeida-18"], []))
    found = tool_json("check", path)
    assert found["findings"] == [] and "clock" not in [note["id"] for note in found["notes"]]


def test_generic_panel_that_is_too_fast(work):
    (work / "dump").write_bytes(FOREIGN)
    words = ["overlay", "--edid", work / "dump", pi_trees() / f"{VENDOR['pi5']}.dtb"]
    assert "needs --generic" in tool(*words, status=1)
    assert "give --lanes 4" in tool(*words, "--generic", status=1)
    assert "clock=131500000" in tool(*words, "--generic", "--lanes", "4")


@pytest.mark.parametrize("release", "234")
@pytest.mark.parametrize("model", RELEASED_MODELS)
def test_released_overlay_still_applies(work, model, release):
    path = pi_firmware.apply(board_tree("bcm2711-rpi-cm4-io", symbols=True),
                             RELEASED / release / "auo-lvds.dtbo", model, work / "released.dtb")
    assert tool_json("check", path)["findings"] == []
