# SPDX-License-Identifier: GPL-2.0-only
"""dtoverlay=auo-lvds: each parameter yields the tree that it should."""

import re
from fractions import Fraction

import pytest

from board import fdt, pi_firmware
from board.board_dtbs import board_tree
from board.datasheets import RELEASED_MODELS
from board.guest import TOP, GuestError
from edids import DATASHEET, FOREIGN, LED_PANEL
from host import has_values, reported, run, tool, tool_json
from host_rules import DisplayChain
from pi_dtbs import pi_dtbs
from trees import gather_bindings, schema_errors

RELEASED = TOP / "tools/tests/devicetree/released"
MAINLINE_CM4 = pytest.param("cm4", marks=pytest.mark.full)
both_cm4s = pytest.mark.parametrize("board", [MAINLINE_CM4, "vendor-cm4"])
VENDOR = {"pi4": "bcm2711-rpi-4-b", "vendor-cm4": "bcm2711-rpi-cm4", "pi5": "bcm2712-rpi-5-b"}


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    directory = tmp_path_factory.mktemp("pi")
    run(TOP / "dts/build.sh", directory)
    return directory


def boot(work, parameters, board, overlay="auo-lvds", directory=None):
    """Raspberry Pi's own trees get its display driver's overlay first, as config.txt has it."""
    if board == "cm4":
        base = board_tree("bcm2711-rpi-cm4-io", symbols=True)
    else:
        base = work / f"{board}.dtb"
        tree = fdt.read(pi_dtbs() / f"{VENDOR[board]}.dtb")
        for node in tree.find(r"brcm,bcm27\d\d-(vc5|hvs|pixelvalve\d)"):
            node.put({"status": "okay"})
        fdt.write(tree, base)
    return pi_firmware.apply(base, (directory or work) / f"{overlay}.dtbo", parameters,
                             work / f"{parameters[:200]}.dtb")


def panel_of(path):
    tree = fdt.read(path)
    return tree, tree.at("panel-auo"), tree.find("ti,sn65dsi8.")[0]


@pytest.mark.parametrize("board", [MAINLINE_CM4, "vendor-cm4", "pi5"])
@pytest.mark.parametrize("form", ["{}", "{},three-lanes", "{},four-lanes", "four-lanes,{}"])
@pytest.mark.parametrize("model", RELEASED_MODELS)
def test_each_model(work, model, form, board):
    path = boot(work, form.format(model), board)
    chain = DisplayChain(fdt.read(path), model)
    lanes = len(chain.host.endpoint(0).cells("data-lanes"))
    assert lanes == (3 if "three" in form else 4 if "four" in form or model == "b154sw01" else 2)
    assert chain.panel.at("panel-timing").cell("hback-porch") <= 255
    assert chain.khz * 1000 / chain.htotal / chain.vtotal == pytest.approx(60, abs=0.7)
    assert chain.panel.follow("backlight").is_a(
        f"auo,{model}-backlight" if model in ("b154ew02", "b154pw04") else "gpio-backlight")
    # RP1 makes an even multiple of 50 MHz over a divider of 2 to 10.
    assert any(abs(Fraction(50_000 * m, n) * lanes / 24 - chain.khz) < 1
               for m in range(2, 300, 2) for n in range(2, 11))
    found = tool_json("check", path)
    assert found["findings"] == [] and "clock" not in [note["id"] for note in found["notes"]]
    assert ("lanes" in reported(found, "notes")) == (lanes == 4 and board != "pi5")


@both_cm4s
def test_without_a_model_nothing_is_powered(work, board):
    assert not panel_of(boot(work, "", board))[1].enabled


@both_cm4s
def test_pins(work, board):
    def pins(parameters):
        tree, panel, bridge = panel_of(boot(work, parameters, board))
        backlight = panel.follow("backlight")
        return [(node.cells(name) or [None] * 2)[1] for node, name in (
            (panel.follow("power-supply"), "gpio"), (bridge, "enable-gpios"),
            (backlight, "gpios" if "gpios" in backlight else "enable-gpios"))]

    for model in ("b150xg02", "b154ew02"):
        assert pins(model) == [27, 26, 22]
        assert pins(f"{model},vdd-gpio=5,bridge-gpio=6,backlight-gpio=13") == [5, 6, 13]
    assert pins("b154pw04,vdd-gpio=17") == [17, 26, None]


def test_address_host_and_rotation(work):
    tree, panel, bridge = panel_of(boot(work, "b154pw02,addr=0x2c,dsi0,rotation=180", "pi5"))
    assert (bridge.name, bridge.cell("reg"), panel.cell("rotation")) == ("bridge@2c", 0x2c, 180)
    assert DisplayChain(tree, "b154pw02").source(bridge).name == "dsi@110000"
    assert not next(node for node in tree.walk() if node.name == "dsi@128000").enabled


@pytest.mark.full
def test_nodes_validate(work, bases):
    trees = [boot(work, model, "cm4") for model in RELEASED_MODELS]
    output = schema_errors(gather_bindings(bases, work / "bindings"), trees)
    assert [line for lines in output.values() for line in lines
            if re.match(r"\S*(auo|bridge@|backlight@)", line)] == []


def test_manual_lists_every_parameter(work):
    page = (TOP / "Documentation/raspberry-pi-overlays.md").read_text()
    cells = "".join(re.findall(r"^\| (`.*?) \|", page, re.M))
    assert set(re.findall(r"`([\w-]+)", cells)) == {
        name for overlay in ("auo-lvds", "auo-lvds-dpi", "auo-lvds-pwm")
        for name in fdt.read(work / f"{overlay}.dtbo").at("__overrides__")}


@pytest.mark.parametrize("board, parameters, kind, values", [
    ("pi4", "b154sw01", "lanes", [4, 2]),
    ("pi4", "b154ew02,four-lanes", "lanes", [4, 2]),
    ("vendor-cm4", "b154ew02,dsi0,four-lanes", "lanes", [4, 2]),
    ("pi4", "b154ew02,vdd-gpio=99", "gpio", [99, "/soc/gpio@7e200000", 57]),
    ("pi4", "b154ew02,vdd-gpio=2", "gpio", [2, "/soc/i2c@7e804000"]),
    ("pi5", "b154ew02,vdd-gpio=2", "gpio", [2, "i2c@74000"])])
def test_unsupported_configuration_is_an_error(work, board, parameters, kind, values):
    found = tool_json("check", boot(work, parameters, board), status=1)["findings"]
    assert any(item["id"] == kind and has_values(item["problem"], *values) for item in found)


@pytest.mark.parametrize("parameters, gpio", [
    ("b154pw02,vdd-gpio=2", "GPIO 2"), ("b154ew02,backlight-gpio=14", "GPIO 14")])
def test_switch_that_nothing_can_hold_off_is_a_warning(work, parameters, gpio):
    found = tool_json("check", boot(work, parameters, "pi4", "auo-lvds-dsi-i2c"), status=1)
    assert reported(found) == ["gpio"] and has_values(found["findings"][0]["problem"], gpio)


@pytest.mark.parametrize("board, overlay, findings", [
    ("vendor-cm4", "auo-lvds", ["host"]), ("vendor-cm4", "auo-lvds-dpi", ["host"]),
    ("pi5", "auo-lvds", [])])
def test_idle_dsi_host_blocks_vc4_but_not_rp1(work, board, overlay, findings):
    tree = fdt.read(path := boot(work, "b154pw02,bridge-gpio=25", board, overlay))
    pi_firmware.labelled(tree, "dsi0").put({"status": "okay"})
    fdt.write(tree, path)
    assert reported(tool_json("check", path, status=len(findings))) == findings


@pytest.mark.parametrize("parameters, width, edge, smbus", [
    ("padded", 24, [], [10, 11]), ("smbus-sda=18,padded", 24, [], [18, 11]),
    ("padded,smbus-scl=19,rising-edge", 24, [0], [10, 19]),
    ("padded=off,rising-edge=off", 18, [], [23, 24]), ("smbus=i2c3", 18, [], None)])
def test_dpi_parameters_in_any_order(work, parameters, width, edge, smbus):
    tree = fdt.read(boot(work, f"b154ew02,{parameters}", "pi4", "auo-lvds-dpi"))
    panel, bus = tree.at("panel-auo"), tree.at("i2c-auo")
    assert panel.peer(0).cell("bus-width") == width
    assert panel.at("panel-timing").cells("pixelclk-active") == edge
    assert smbus == ([bus.cells(f"{name}-gpios")[1] for name in ("sda", "scl")]
                     if bus.enabled else None)
    assert "transmitter-enable-gpios" not in panel


@pytest.mark.parametrize("parameter", ["four-lanes=i2c3", "vdd-gpio=08", "padded",
                                       "compatible=" + "00" * 33])
def test_model_of_the_firmware_rejects_what_dtmerge_rejects(work, parameter):
    with pytest.raises(GuestError):
        boot(work, f"b154ew02,{parameter}", "pi4")


@both_cm4s
def test_four_lanes_can_be_turned_off(work, board):
    assert panel_of(boot(work, "b154ew02,four-lanes=off", board))[2].endpoint(0).cells(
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
    backlight = panel_of(both)[1].follow("backlight")
    assert backlight.is_a("pwm-backlight") and backlight.cells("pwms")[1:] == [channel, 5000000, 0]
    assert tool_json("check", both)["findings"] == []


def test_pwm_can_be_inverted(work):
    output = tool("overlay", "b154pw02", pi_dtbs() / f"{VENDOR['pi4']}.dtb", "--pwm", "gpio:18:low")
    [parameters] = re.findall(r"dtoverlay=auo-lvds-pwm,(.*)", output)
    first = boot(work, "b154pw02", "pi4")
    both = pi_firmware.apply(first, work / "auo-lvds-pwm.dtbo", parameters, first)
    assert panel_of(both)[1].follow("backlight").cells("pwms")[1:] == [0, 5000000, 1]


def test_overlay_prints_the_lines_for_config_txt():
    pi4 = pi_dtbs() / f"{VENDOR['pi4']}.dtb"
    output = tool("overlay", "b154ew02", pi4, "--enable-gpio", "gpio:17")
    assert "dtoverlay=auo-lvds,b154ew02,vdd-gpio=17\n" in output and "1.8 V" in output
    assert "B154SW01" in tool("overlay", "b154sw01", pi4, status=1)
    assert "GPIO 2" in tool("overlay", "b154pw04", pi4, "--enable-gpio", "gpio:2", status=1)


@pytest.mark.parametrize("board, options, khz", [
    ("pi4", [], 62500), ("pi5", [], 69300), ("vendor-cm4", ["--lanes", "4"], 71428),
    ("pi5", DATASHEET, 69300)])
def test_generic_panel(work, board, options, khz):
    (work / "dump").write_bytes(LED_PANEL)
    output = tool("overlay", "--edid", work / "dump", "--generic", *options,
                  pi_dtbs() / f"{VENDOR[board]}.dtb")
    lines = re.findall(r"(?m)^(?:dtoverlay=auo-lvds,|dtparam=)(.*)", output)
    assert has_values(output, "62.500", "54.1") == (board == "pi4")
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
    words = ["overlay", "--edid", work / "dump", pi_dtbs() / f"{VENDOR['pi5']}.dtb"]
    assert "--lanes 4" in tool(*words, status=1)
    assert "clock=131500000" in tool(*words, "--lanes", "4")


@both_cm4s
@pytest.mark.parametrize("release", "234")
@pytest.mark.parametrize("model", RELEASED_MODELS)
def test_released_overlay_still_applies(work, model, release, board):
    path = boot(work, model, board, directory=RELEASED / release)
    assert tool_json("check", path)["findings"] == []
