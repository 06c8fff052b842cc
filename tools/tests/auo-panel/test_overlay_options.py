# SPDX-License-Identifier: GPL-2.0-only
"""The options of auo-panel overlay and dts, on the kernel's own boards."""

import shutil

import pytest

from board import fdt
from board.board_dtbs import board_tree
from edids import DATASHEET, LED_PANEL
from host import has_values, reported, run, tool, tool_json, warnings_of

pytestmark = pytest.mark.full

SABRESD = "imx6q-sabresd"


def test_overlay_with_numeric_phandles_warns_and_is_detected_when_stale(tmp_path):
    old, overlay = board_tree(SABRESD, kernel="6.12"), tmp_path / "x.dtbo"
    assert "auo-panel install" in tool("overlay", "b154ew02", old, "--output", overlay)
    assert "auo-panel install" not in tool("overlay", "b154ew02", board_tree(SABRESD, symbols=True))
    for base, stale in ((old, False), (board_tree(SABRESD, symbols=True), True)):
        run("fdtoverlay", "-i", base, "-o", tmp_path / "x.dtb", overlay)
        assert ('"id": "stale"' in tool("check", "--json", tmp_path / "x.dtb",
                                        status=None)) == stale


@pytest.mark.parametrize("symbols, node", [(True, "gpio@20a4000"), (False, "gpio@20a8000")])
def test_name_that_could_mean_two_nodes(tmp_path, symbols, node):
    words = ["overlay", "b154ew02", board_tree(SABRESD, symbols=symbols), "--output",
             tmp_path / "x.dtb", "--enable-gpio"]
    output = tool(*words, "gpio3:1").splitlines()
    assert has_values(output[1], "--enable-gpio gpio3", f"/soc/bus@2000000/{node}")
    assert any("CHECK" in line and has_values(line, "gpio3", f"--enable-gpio {node}")
               for line in output[4:6])
    assert "alias" not in tool(*words, f"{node}:1")
    assert "is 32, must be 0 to 31" in tool(*words, f"{node}:32", status=1)
    assert "line 22 of /soc/bus@2000000/gpio@20a4000" in tool(*words, "gpio@20a4000:22", status=1)


def test_supply_over_4_volts(tmp_path):
    base, out = board_tree("imx6dl-b105v2"), tmp_path / "x.dtb"
    output = tool("overlay", "b154ew02", base, "--output", out, status=1)
    assert has_values(output, "5 V", "--converter", "/regulator-3v3") and not out.exists()
    tool("overlay", "b154ew02", base, "--output", out, "--converter")
    supply = fdt.read(out).at("panel-auo").follow("power-supply")
    assert [node.cell("regulator-max-microvolt") for node in (
        supply, supply.follow("vin-supply"))] == [3_300_000, 5_000_000]


def test_output_is_never_the_input(tmp_path):
    base = shutil.copy(board_tree(SABRESD), tmp_path / "x.dtb")
    (tmp_path / "link.dtb").symlink_to(base)
    assert "link.dtb" in tool("overlay", "b154ew02", base, "--output", tmp_path / "link.dtb",
                              status=2)
    assert base.read_bytes() == board_tree(SABRESD).read_bytes()


def test_links_that_a_board_crosses_on_purpose(tmp_path):
    name = "imx8mp-tx8p-ml81-moduline-display-106"
    tree = fdt.read(board_tree(name, f"{name}-av123z7m-n17"))
    tree.find("boe,av123z7m-n17")[0].put({"compatible": "auo,b154pw02"})
    fdt.write(tree, tmp_path / "x.dtb")
    found = tool_json("check", tmp_path / "x.dtb", status=1)
    assert "swapped" in reported(found, "notes")
    assert "swapped" not in reported(found)


def test_generic_panel(tmp_path):
    dump, out = tmp_path / "dump", tmp_path / "x.dtb"
    dump.write_bytes(LED_PANEL)
    assert tool("dts", "--edid", dump) == tool("dts", "--edid", dump, "--generic")
    for board, khz, warnings in (("imx8mp-evk", 69300, "backlight,supply"),
                                 ("tegra20-paz00", 72000, "")):
        tool("overlay", "--edid", dump, "--generic", board_tree(board), "--output", out)
        panel = fdt.read(out).at("panel-auo")
        times = panel.at("panel-timing")
        assert panel.strings("compatible") == ["panel-lvds-notebook"]
        assert times.cell("clock-frequency") == pytest.approx(1000 * khz, rel=0.002)
        assert sum(times.cell(f"h{part}") for part in (
            "active", "front-porch", "sync-len", "back-porch")) == 1456
        assert "limits" in reported(tool_json("check", "--errors-only", out), "unchecked")
        assert warnings_of(out) == warnings
    koelsch = ["overlay", "--edid", dump, "--generic", board_tree("r8a7791-koelsch")]
    assert "65.000 MHz" in tool(*koelsch)
    assert "66.00 to 72.00 MHz" in tool(*koelsch, "--clock-range", "66-72", status=1)
    assert tool("pattern", "--edid", dump, "--output", "-").startswith("P6\n1366 768")


def test_options_add_datasheet_values_to_an_edid(tmp_path):
    dump, out = tmp_path / "dump", tmp_path / "x.dtb"
    dump.write_bytes(LED_PANEL)
    words = ["--edid", dump, "--generic", *DATASHEET]
    output = tool("overlay", *words, board_tree("imx6q-sabrelite"), "--output", out)
    assert "--links" not in output and "--mapping" not in output
    tree = fdt.read(out)
    wanted = {"link-count": 2, "width-mm": 344, "height-mm": 194, "backlight-on-delay-ms": 400,
              "power-on-delay-ms": 60}
    assert {name: tree.at("panel-auo").cell(name) for name in wanted} == wanted
    assert tree.at("panel-auo").strings("data-mapping") == ["vesa-24"]
    assert "fsl,dual-channel" in tree.at("ldb")
    assert reported(tool_json("check", out, status=1)) == ["supply-unswitched"]
    node = tool("dts", *words)
    assert all(f"{name} = <{value}>;" in node for name, value in wanted.items())
    assert "dual-lvds-even-pixels" in node
    run("fdtput", out, "/panel-auo", "power-cycle-delay-ms", "500000")
    assert "power-cycle-delay-ms is 500000, must be 0 to 5000" in tool("check", out, status=1)


@pytest.mark.parametrize("words, output", [
    ("--links 3", "1 to 2"), ("--mapping vesa-18", "must be jeida-18, jeida-24 or vesa-24"),
    ("--size 15.6", "344x194"), ("--size 344x0", "1 to 1000"),
    ("--generic --waits T7=1", "T2 to T6"), ("--generic --waits T5=0.5", "0 to 5000"),
    ("--generic --waits T5=1,t5=2", "T5 twice")])
def test_invalid_datasheet_options(tmp_path, words, output):
    (tmp_path / "dump").write_bytes(LED_PANEL)
    assert output in tool("dts", "--edid", tmp_path / "dump", *words.split(), status=2)
    if "--waits" not in words:
        assert "B154EW02" in tool("dts", "b154ew02", *words.split(), status=2)


def test_delays_of_a_model_can_be_lengthened(tmp_path):
    words, out = ["b154ew02", "--waits", "T4=500,T5=250,T6=200"], tmp_path / "x.dtb"
    wanted = {"power-cycle-delay-ms": 500, "backlight-on-delay-ms": 250,
              "backlight-off-delay-ms": 200}
    assert all(f"{name} = <{value}>;" in tool("dts", *words) for name, value in wanted.items())
    tool("overlay", *words, board_tree("imx6q-sabrelite"), "--output", out)
    assert {name: fdt.read(out).at("panel-auo").cell(name) for name in wanted} == wanted
    assert "ignored" not in warnings_of(out)
    run("fdtput", out, "/panel-auo", "backlight-on-delay-ms", "199")
    run("fdtput", out, "/panel-auo", "power-on-delay-ms", "20")
    assert warnings_of(out).count("ignored") == 2
    assert has_values(tool("check", out, status=1), "backlight-on-delay-ms", 199, 200, 5000)


@pytest.mark.parametrize("delays, output", [
    ("T5=199", "200 to 5000"), ("T4=399", "400 to 5000"), ("T6=5001", "200 to 5000"),
    ("T2=20", "only T4, T5 and T6"), ("T3=1", "only T4, T5 and T6")])
def test_delays_of_a_model_cannot_be_shortened(delays, output):
    assert output in tool("dts", "b154ew02", "--waits", delays, status=2)


@pytest.mark.parametrize("typed", ["b156xw02", "LP154WX4-TLC1", "N154I2-L02", "B154EW08 V1"])
def test_another_panel_is_not_taken_for_a_typo(typed):
    output = tool("show", typed, status=2)
    assert "--generic" in output and "B154EW02" not in output
