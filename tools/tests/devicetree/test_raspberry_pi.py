# SPDX-License-Identifier: GPL-2.0-only
"""dtoverlay=auo-lvds: each parameter yields the tree that it should."""

import re
from fractions import Fraction

import pytest

import fdt
import pi_firmware
from datasheets import SHEETS
from guest import TOP
from host import run, tool_json
from hostrules import Verdict
from kernel_trees import board_tree
from trees import complaints, gather_bindings

pytestmark = pytest.mark.kernel

# Mainline has no display for the Pi 5, so this stands in for Raspberry Pi's own tree.
PI_5 = """/dts-v1/; / { compatible = "raspberrypi,5-model-b", "brcm,bcm2712";
    rp1 { compatible = "simple-bus";
        gpio: gpio { compatible = "raspberrypi,rp1-gpio"; gpio-controller; #gpio-cells = <2>; };
        i2c1: i2c { compatible = "snps,designware-i2c"; status = "disabled"; };
        dsi0: dsi@110000 { compatible = "raspberrypi,rp1dsi"; status = "disabled"; };
        dsi1: dsi@128000 { compatible = "raspberrypi,rp1dsi"; status = "disabled"; }; }; };"""


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pi")
    run(TOP / "dts/build.sh", folder)
    run("dtc", "-@", "-q", "-o", folder / "pi5.dtb", "-", input=PI_5)
    return folder


def boot(work, parameters, board="cm4"):
    base = work / "pi5.dtb" if board == "pi5" else board_tree("bcm2711-rpi-cm4-io", symbols=True)
    return pi_firmware.apply(base, work / "auo-lvds.dtbo", parameters, work / f"{parameters}.dtb")


def panel_of(path):
    tree = fdt.read(path)
    return tree, tree.at("panel-auo"), tree.find("ti,sn65dsi8.")[0]


@pytest.mark.parametrize("board", ["cm4", "pi5"])
@pytest.mark.parametrize("form", ["{}", "{},four-lanes", "four-lanes,{}"])
@pytest.mark.parametrize("model", SHEETS)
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
    assert not tree.at("rp1/dsi@128000").enabled


def test_nodes_validate(work, bases):
    trees = [boot(work, model) for model in SHEETS]
    said = complaints(gather_bindings(bases, work / "bindings"), trees)
    assert [line for lines in said.values() for line in lines
            if re.match(r"\S*(auo|bridge@|backlight@)", line)] == []


def test_manual_lists_every_parameter(work):
    page = (TOP / "Documentation/raspberry-pi.md").read_text()
    cells = "".join(re.findall(r"^\| (`.*?) \|", page, re.M))
    assert set(re.findall(r"`([\w-]+)", cells)) == set(
        fdt.read(work / "auo-lvds.dtbo").at("__overrides__"))
