# SPDX-License-Identifier: GPL-2.0-only
"""auo-panel overlay and check on the kernel's own board trees."""

import re
import shutil
from pathlib import Path

import pytest

from board import fdt
from board.board_dtbs import board_tree, listed_boards, sources
from board.datasheets import DATASHEETS
from host import checked, has_values, reported, run, tool, tool_json, warnings_of
from host_rules import DisplayChain
from trees import contents, gather_bindings, new_schema_errors

pytestmark = pytest.mark.full

BOARDS = listed_boards()
PARALLEL_IMX93 = "imx93-tqma9352-mba91xxca+imx93-tqma9352-mba91xxca-lvds-tm070jvhg33"
# Two DSI lanes cannot carry the largest panel.
TOO_SLOW = {("imx8mm-kontron-dl", "b154sw01"),
            ("stm32mp157a-icore-stm32mp1-ctouch2-of10", "b154sw01")}


def assert_all_forms_agree(words, base, merged, work):
    (work / "x.dts").unlink(missing_ok=True)
    output = tool("overlay", *words, base, "--output", work / "x.dts", status=None)
    if not (work / "x.dts").exists() and "--output FILE.dtb" in output:
        return
    run("dtc", "-@", "-q", "-o", work / "source.dtbo", work / "x.dts")
    tool("overlay", *words, base, "--output", work / "direct.dtbo")
    # Only the complete tree can cut the link from the old panel.
    wanted = contents(merged, with_disabled_links=False)
    for overlay in ("source.dtbo", "direct.dtbo"):
        run("fdtoverlay", "-i", base, "-o", work / "applied.dtb", work / overlay)
        assert contents(work / "applied.dtb", with_disabled_links=False) == wanted


def test_nearly_all_of_the_boards_are_still_in_the_kernel():
    assert sum(set(board.names) <= set(sources("newest"))
               for board in BOARDS) > 0.9 * len(BOARDS)


@pytest.mark.parametrize("index", range(len(BOARDS)),
                         ids=lambda index: BOARDS[index].names[-1])
def test_overlay_is_valid_for_every_supported_panel(index, tmp_path):
    links, proven, warnings, options, names, _ = BOARDS[index]
    if not set(names) <= set(sources("newest")):
        pytest.skip("the newest kernel no longer has this board")
    base, merged, working = board_tree(*names), tmp_path / "merged.dtb", []
    choice = list(options)
    if "destroys the panel" in tool("overlay", "b154ew02", base, *choice, status=None):
        choice.append("--converter")
    for model, sheet in DATASHEETS.items():
        if sheet.links > links or (names[-1], model) in TOO_SLOW:
            output = tool("overlay", model, base, *choice, status=1)
            assert ("auo-panel dts" if links == 0 else ": B150XG02") in output
            continue
        output = tool("overlay", model, base, *choice, "--output", merged)
        chain = DisplayChain(fdt.read(merged), model)
        if model in proven:
            assert (re.findall(r"The clock is ([\d.]+)", output) or ["?"]) == [proven[model]]
            assert proven[model] in ("?", f"{chain.khz / 1000:.3f}")
        assert (chain.khz * 1000 / chain.htotal / chain.vtotal == pytest.approx(60, abs=0.7)
                or chain.host.is_a("ti,sn65dsi8.")), "only a bridge's lanes excuse another rate"
        assert (warnings_of(merged) or "-") == warnings
        working.append(model)
    if working:
        model = working[index % len(working)]
        tool("overlay", model, base, *choice, "--output", merged)
        assert_all_forms_agree([model, *choice], base, merged, tmp_path)


@pytest.mark.parametrize("name, model, path, words", [
    ("imx6q-sabresd", "b150xg02", "/panel", "PLL3"),
    ("imx8mp-skov-revb-mi1010ait-1cp1", "b154ew02", "/panel", "VIDEO_PLL1"),
    ("tegra20-harmony", "b150xg02", "/panel", "PLL_P"),
    ("stm32mp157a-icore-stm32mp1-ctouch2-of10", "b154ew02", "/panel", "1.2")])
def test_changing_only_the_compatible_gives_a_clock_error(tmp_path, name, model, path, words):
    tree = shutil.copy(board_tree(name), tmp_path)
    run("fdtput", "-ts", tree, path, "compatible", f"auo,{model}")
    assert any((finding["id"], finding["severity"]) == ("clock", "error") and
               words in finding["problem"]
               for finding in tool_json("check", tree, status=1)["findings"])


@pytest.mark.parametrize("name, words", [
    ("rk3568-rock-3a", "Rockchip"), ("sun4i-a10-cubieboard", "TCON"),
    ("sun8i-t113s-mangopi-mq-r-t113", "TCON"), ("am335x-boneblack", "encoder"),
    ("bcm2837-rpi-3-b", "raspberry-pi.md"), ("bcm2711-rpi-4-b", "raspberry-pi.md"),
    ("rk3399-rockpro64", "SN65DSI83")])
def test_board_without_a_transmitter_gets_advice_for_its_soc(name, words):
    assert words in tool("overlay", "b154ew02", board_tree(name), status=1)


@pytest.mark.parametrize("path, name, found", [
    ("/soc", "compatible", "compatible"), ("/ldb", "gpr", "property"),
    ("/soc/ipu@2800000", "resets", "property"), ("/display-subsystem", "ports", "property"),
    ("/regulator-3p3v", "regulator-max-microvolt", "property"),
    ("/backlight-lvds", "compatible", "compatible")])
def test_device_that_cannot_probe(tmp_path, path, name, found):
    tool("overlay", "b154ew02", board_tree("imx6q-sabrelite"), "--output", tmp_path / "x.dtb")
    run("fdtput", "-d", tmp_path / "x.dtb", path, name)
    assert [(finding["id"], finding["node"]) for finding in tool_json(
        "check", tmp_path / "x.dtb", status=1)["findings"] if finding["severity"] == "error"] == [
        (found, path)]


def test_pins_that_nothing_muxes_are_named(tmp_path):
    tool("overlay", "b154ew02", board_tree("imx6q-sabresd"), "--enable-gpio", "gpio@20a4000:1",
         "--output", tmp_path / "x.dtb")
    assert [(item["id"], item["node"]) for item in checked(
        tmp_path / "x.dtb")["unchecked"]] == [("pins", "/panel-auo")]


def test_with_symbols_it_survives_a_rebuilt_tree(tmp_path):
    base = board_tree("imx8mp-tqma8mpql-mba8mpxl", symbols=True)
    words = ["b154pw04", "--like", "display", "--smbus", "&i2c2"]
    assert not re.search(r"<0x(?!2c>)", tool("overlay", *words, base))
    tool("overlay", *words, base, "--output", tmp_path / "merged.dtb")
    assert_all_forms_agree(words, base, tmp_path / "merged.dtb", tmp_path)


def test_merged_trees_have_no_new_schema_error(bases, tmp_path):
    pairs = {}
    for name, model, *more in (
            ("imx6q-sabresd", "b154pw02"), ("imx8mp-evk", "b154sw01"),
            ("imx93-11x11-evk", "b154ew02"),
            ("imx8mm-tqma8mqml-mba8mx", "b154pw04", "--smbus", "i2c1"), ("px30-evb", "b150xg02"),
            ("tegra30-asus-tf300t", "b154ew02"), ("sun8i-a83t-tbs-a711", "b154ew02"),
            ("r8a774c0-ek874-idk-2121wr", "b154pw02")):
        base = Path(shutil.copy(board_tree(name), tmp_path))
        pairs[base] = tmp_path / f"merged-{name}.dtb"
        tool("overlay", model, base, *more, "--output", pairs[base])
    # A property that no binding has shows that the changed nodes are validated.
    wrong = shutil.copy(pairs[base], tmp_path / "wrong.dtb")
    run("fdtput", wrong, "/panel-auo", "colour", "1")
    *others, last = pairs.items()
    output = new_schema_errors(gather_bindings(bases, tmp_path / "bindings"),
                               [*others, (*last, wrong)])
    assert "'colour'" in str(output.pop(wrong)) and not any(output.values()), output


@pytest.mark.parametrize("board, node, name, value, values", [
    *(("imx8mm-kontron-bl+imx8mm-kontron-dl", "fsl,imx8mm-lcdif", "assigned-clock-parents", parent,
       [107, 24])
      for parent in ([0], ["clock-osc-24m"], ["soc@0/bus@30000000/clock-controller@30380000", 2])),
    ("imx8mp-tx8p-ml81-moduline-display-106+imx8mp-tx8p-ml81-moduline-display-106-av123z7m-n17",
     "fsl,imx8mp-mipi-dsim", "samsung,pll-clock-frequency", [27_000_000],
     [27000000, 24000000])])
def test_clocks_behind_a_dsi_host(tmp_path, board, node, name, value, values):
    path = tmp_path / "x.dtb"
    tool("overlay", "b154ew02", board_tree(*board.split("+")), "--output", path)
    assert "clock" in reported(tool_json("check", path, status=1), "unchecked")
    tree = fdt.read(path)
    tree.find(node)[0].put({name: [
        tree.at(cell).cell("phandle") if isinstance(cell, str) else cell for cell in value]})
    fdt.write(tree, path)
    [error] = [finding for finding in tool_json("check", path, status=1)["findings"]
               if finding["severity"] == "error"]
    assert error["id"] == "clock" and has_values(error["problem"], *values)


@pytest.mark.parametrize("board, node", [
    ("tegra30-asus-tf300t", "nvidia,tegra30-dc"), (PARALLEL_IMX93, "nxp,imx93-pdfc")])
def test_display_device_without_a_compatible(tmp_path, board, node):
    path = tmp_path / "x.dtb"
    tool("overlay", "b154ew02", board_tree(*board.split("+")), "--output", path)
    run("fdtput", "-d", path, fdt.read(path).find(node)[0].path, "compatible")
    assert warnings_of(path) == "compatible"
